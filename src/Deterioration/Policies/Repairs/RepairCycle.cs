using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Policies;

/// <summary>
/// The Markov decision process from one inspection to the next, at one set of hazards. With c the cost of a cycle, M the transition
/// matrix under a rule and β the discount factor, g + h = c + β M h with h₀ = 0 serves both criteria: the discounted cost
/// is g / (1 - β) + h, and at β = 1 the cost of a cycle in the long run is g. It has one solution, as every rating leads to the worst.
/// </summary>
internal sealed class RepairCycle(RepairProblem problem, double[] hazards, double interval)
{
    private readonly double[][] transition = PureBirth.Transition(hazards, interval);
    private readonly double discount = Math.Exp(-problem.Force * interval);
    private readonly double[] discountedUse = CostOfUse(hazards, problem.YearlyCosts, interval, problem.Force);
    private readonly double[] use = CostOfUse(hazards, problem.YearlyCosts, interval, 0);

    /// <summary>From each rating, the yearly costs that run up within a time: ∫ exp(-ρ t) P(t) u dt.</summary>
    public static double[] CostOfUse(double[] hazards, double[] yearlyCosts, double time, double force)
    {
        var costs = new double[yearlyCosts.Length];
        if (Vectors.Sum(yearlyCosts) == 0)
        {
            return costs;
        }

        // Discounting is one more way out of every rating. The time spent in a rating is then the chance of having
        // left it over the rate of leaving, which needs no subtraction. The floor keeps that rate positive in the worst rating.
        force = Math.Max(force, 1e-15 / time);
        double[] rates = [.. hazards.Select(hazard => Math.Min(hazard, 1e100) + force), force];
        foreach (var (from, row) in PureBirth.Transition(rates, time)[..^1].Index())
        {
            var undiscounted = 1.0;
            for (var rating = from; rating < costs.Length; rating++)
            {
                costs[from] += yearlyCosts[rating] * undiscounted * Vectors.Sum(row.AsSpan(rating + 1)) / rates[rating];
                undiscounted *= 1 - (force / rates[rating]);
            }
        }

        return costs;
    }

    /// <summary>The discounted cost from an inspection on, for each rating that it may find.</summary>
    public double[] Discounted(RepairAction[] rule)
    {
        var (values, _) = Solve(rule, discount, discountedUse);
        var ofNew = values[0] / (1 - discount);
        values[0] = 0;
        for (var rating = 0; rating < values.Length; rating++)
        {
            values[rating] += ofNew;
        }

        return values;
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

    /// <summary>Howard's policy iteration. Of equally good actions, the one held is kept, so it ends.</summary>
    public RepairAction[] Optimum(CostCriterion criterion)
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

    // Gaussian elimination for (g, h₁, h₂, …). A second right-hand side, a cost of 1 in the worst rating, gives that rating's share as its g.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Values, double WorstShare) Solve(RepairAction[] rule, double factor, double[] running)
    {
        var (size, width) = (rule.Length, rule.Length + 2);
        Span<double> system = stackalloc double[size * width];
        for (var i = 0; i < size; i++)
        {
            // 1 - β Mᵢᵢ is summed from the other entries, which keeps its digits when a rating is hardly ever left.
            var row = system.Slice(i * width, width);
            var (moves, leaving) = (transition[rule[i].To], 1 - factor);
            for (var j = 0; j < size; j++)
            {
                row[j] = j == i ? 0 : -factor * moves[j];
                leaving -= row[j];
            }

            row[i] = leaving;
            (row[0], row[size], row[size + 1]) = (1, problem.Costs.Inspection + rule[i].Cost + running[rule[i].To], i == size - 1 ? 1 : 0);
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
