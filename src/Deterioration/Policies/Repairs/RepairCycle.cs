using System.Runtime.CompilerServices;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Policies;

/// <summary>
/// The Markov decision process from one inspection to the next, on the hidden states at one point. With c the cost of a cycle, M the transition
/// matrix under a rule and β the discount factor, g + h = c + β M h with h₀ = 0 serves both criteria: the discounted cost
/// is g / (1 - β) + h, and at β = 1 the cost of a cycle in the long run is g. It has one solution, as every rating leads to the worst.
/// </summary>
internal sealed class RepairCycle(RepairProblem problem, RatingChain chain, double[][] readings, double interval)
{
    // Where an inspection does not show the state, policy iteration does not apply, and every rule is tried.
    private const int MostRules = 20_000;

    private readonly double[][] transition = chain.StateTransition(interval);
    private readonly double discount = Math.Exp(-problem.Force * interval);
    private readonly double[] discountedUse = CostOfUse.Of(chain, problem.YearlyCosts, interval, problem.Force);
    private readonly double[] use = CostOfUse.Of(chain, problem.YearlyCosts, interval, 0);

    /// <summary>The discounted cost from an inspection on, for an asset that has just entered each rating and is found in it.</summary>
    public double[] Discounted(RepairAction[] rule)
    {
        var (values, _) = Solve(rule, discount, discountedUse);
        var ofNew = values[0] / (1 - discount);
        values[0] = 0;
        var costs = new double[rule.Length];
        for (var rating = 0; rating < costs.Length; rating++)
        {
            var after = problem.After(chain.States.First(rating), rule[rating]);
            costs[rating] = problem.Costs.Inspection + rule[rating].Cost + discountedUse[after] + (discount * (ofNew + Vectors.Dot(transition[after], values)));
        }

        return costs;
    }

    /// <summary>The long-run cost per year, and the share of inspections that find the worst rating.</summary>
    public (double Cost, double WorstShare) LongRun(RepairAction[] rule)
    {
        var (values, worstShare) = Solve(rule, 1, use);
        return (values[0] / interval, Math.Clamp(worstShare, 0, 1));
    }

    /// <summary>The cost by a criterion (if discounted, of a new asset), and the long-run share found in the worst rating.</summary>
    public (double Cost, double WorstShare) Judge(RepairAction[] rule, CostCriterion criterion) =>
        LongRun(rule) is var longRun && criterion == CostCriterion.Discounted ? (Discounted(rule)[0], longRun.WorstShare) : longRun;

    /// <summary>The rule with the least cost.</summary>
    public RepairAction[] Optimum(CostCriterion criterion)
    {
        if (!problem.Fit.Layout.Readings.HidesStates)
        {
            return Iterate(criterion);
        }

        return problem.Choices.Aggregate(1.0, (product, actions) => product * actions.Length) <= MostRules
            ? problem.Rules().MinBy(rule => criterion == CostCriterion.Discounted ? Discounted(rule)[0] : LongRun(rule).Cost)!
            : throw new DeteriorationException("With phases or misreading every policy must be tried, and these repairs make too many. Give fewer.");
    }

    // Howard's policy iteration. Of equally good actions, the one held is kept, so it ends.
    private RepairAction[] Iterate(CostCriterion criterion)
    {
        var (factor, running) = criterion == CostCriterion.Discounted ? (discount, discountedUse) : (1, use);
        var rule = Array.ConvertAll(problem.Choices, choices => choices[0]);
        for (var round = 0; round < 1000; round++)
        {
            var (values, _) = Solve(rule, factor, running);
            values[0] = 0;
            var (ahead, changed) = (Vectors.Step(running, factor, Matrices.Times(transition, values)), false);
            for (var rating = 0; rating < rule.Length; rating++)
            {
                foreach (var action in problem.Choices[rating])
                {
                    var held = rule[rating].Cost + ahead[rule[rating].To];
                    if (action.Cost + ahead[action.To] < held - (1e-11 * (rule[rating].Cost + Math.Abs(ahead[rule[rating].To]))))
                    {
                        (rule[rating], changed) = (action, true);
                    }
                }
            }

            if (!changed)
            {
                return rule;
            }
        }

        throw new DeteriorationException("The best repairs cannot be computed for some plausible values of the parameters. Check the fit's warnings.");
    }

    // One state's equation, averaged over the ratings that an inspection may find there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteEquation(Span<double> row, int state, RepairAction[] rule, double factor, double[] running)
    {
        var (found, size) = (readings[chain.States.RatingOf[state]], transition.Length);
        row.Clear();
        for (var rating = 0; rating < found.Length; rating++)
        {
            if (found[rating] > 0)
            {
                var after = problem.After(state, rule[rating]);
                Vectors.AddScaled(row, -factor * found[rating], transition[after]);
                row[size] += found[rating] * (problem.Costs.Inspection + rule[rating].Cost + running[after]);
            }
        }

        // 1 - β Mᵢᵢ is summed from the other entries, which keeps its digits when a rating is hardly ever left.
        row[state] = 0;
        row[state] = 1 - factor - Vectors.Sum(row[..size]);
        (row[0], row[size + 1]) = (1, found[^1]);
    }

    // Gaussian elimination for (g, h₁, h₂, …). A second right-hand side, a cost of 1 in the worst rating, gives that rating's share as its g.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Values, double WorstShare) Solve(RepairAction[] rule, double factor, double[] running)
    {
        var (size, width) = (transition.Length, transition.Length + 2);
        Span<double> system = stackalloc double[size * width];
        for (var i = 0; i < size; i++)
        {
            WriteEquation(system.Slice(i * width, width), i, rule, factor, running);
        }

        // From the last unknown to the first, so that g comes out with no back substitution.
        for (var k = size - 1; k > 0; k--)
        {
            var largest = k;
            for (var i = 0; i < k; i++)
            {
                largest = Math.Abs(system[(i * width) + k]) > Math.Abs(system[(largest * width) + k]) ? i : largest;
            }

            var pivot = system.Slice(k * width, width);
            for (var j = 0; j < width && largest != k; j++)
            {
                (pivot[j], system[(largest * width) + j]) = (system[(largest * width) + j], pivot[j]);
            }

            for (var i = 0; i < k; i++)
            {
                Vectors.AddScaled(system.Slice(i * width, width), -system[(i * width) + k] / pivot[k], pivot);
            }
        }

        var values = new double[size];
        for (var k = 0; k < size; k++)
        {
            var row = system.Slice(k * width, width);
            values[k] = (row[size] - Vectors.Dot(row[..k], values)) / row[k];
        }

        return (values, system[size + 1] / system[0]);
    }
}
