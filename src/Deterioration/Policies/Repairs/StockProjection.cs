using System.Numerics;
using System.Runtime.CompilerServices;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>A stock's future at one parameter vector. Money is for the whole stock.</summary>
/// <param name="Spending">On inspections and repairs, in each year.</param>
/// <param name="Deferred">The cost of the repairs that each year's budget leaves undone.</param>
/// <param name="Shares">The share in each rating at time 0, 1, 2 and so on, before that time's repairs.</param>
/// <param name="DiscountedCost">The present value of the spending and of the ratings' yearly costs.</param>
internal sealed record StockFuture(double[] Spending, double[] Deferred, double[] Shares, double DiscountedCost);

/// <summary>
/// Carries a stock's expected shares forward under a policy. With an interval of n years the stock is n equal cohorts, one inspected at the
/// start of each year. Arrays run over the kinds of asset innermost, since there may be thousands and only a few ratings.
/// </summary>
internal sealed class StockProjection
{
    private readonly RepairProblem problem;
    private readonly RepairAction[] rule;
    private readonly double[][] start;
    private readonly int[] priority;
    private readonly int cohorts, count, years;
    private readonly double inspections, allowance;

    public StockProjection(RepairProblem problem, StockKind[] kinds, int count, RepairPolicy policy, int years, double? budget)
    {
        var whole = policy.Interval >= 1 ? policy.Interval : 1 / policy.Interval;
        if (Math.Abs(whole - Math.Round(whole)) > 1e-9 || whole > 100)
        {
            throw new DeteriorationException($"A yearly forecast needs an interval of 1, 2, 3 … 100 years, or of 1/2, 1/3 … 1/100 of a year, "
                + $"and '{policy.Name}' has {Format.Plain(policy.Interval)}.");
        }

        (cohorts, RoundsPerYear) = policy.Interval >= 1 ? ((int)Math.Round(whole), 1) : (1, (int)Math.Round(whole));
        (this.problem, this.count, this.years, rule) = (problem, count, years, problem.Rule(policy));
        start = Matrices.Create(problem.States.Count, kinds.Length, (state, kind) => kinds[kind].Start[state] / cohorts);
        priority = [.. policy.Priority.Select(rating => rating.On(problem.Fit.Scale)).Union(Enumerable.Range(0, problem.Size).Reverse()).Where(rating => rule[rating].Name is not null)];
        inspections = problem.Costs.Inspection * count / cohorts;
        allowance = ((budget ?? double.PositiveInfinity) / RoundsPerYear) - inspections;
        if (!(allowance >= -1e-12 * inspections))
        {
            throw new DeteriorationException($"A budget of {Format.Plain(budget!.Value)} does not cover the inspections of '{policy.Name}', "
                + $"which cost {Format.Plain(inspections * RoundsPerYear)} a year. The budget is for all {Format.Count(count, "asset")}.");
        }
    }

    public int RoundsPerYear { get; }

    /// <summary>Roughly, the multiplications in one <see cref="Run"/>.</summary>
    public double Work => (start[0].Length + 30.0) * cohorts * RoundsPerYear * years * problem.Size * problem.Size / 2;

    /// <param name="steps">What happens after each round of inspections, in order. If that is always the same, there is only one.</param>
    /// <param name="readings">For each true rating, the chance that an inspection finds each rating.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StockFuture Run(Step[] steps, double[][] readings)
    {
        var (size, discounted) = (problem.Size, 0.0);
        var (spending, deferred, shares) = (new double[years], new double[years], new double[(years + 1) * size]);
        var stock = Enumerable.Range(0, cohorts).Select(_ => Array.ConvertAll(start, row => (double[])row.Clone())).ToArray();
        var ones = Array.ConvertAll(start[0], _ => 1.0);
        for (var round = 0; ; round++)
        {
            var (year, within) = Math.DivRem(round, RoundsPerYear);
            for (var state = 0; state < start.Length && within == 0; state++)
            {
                foreach (var cohort in stock)
                {
                    shares[(year * size) + problem.States.RatingOf[state]] += Vectors.Dot(cohort[state], ones);
                }
            }

            if (year == years)
            {
                return new(spending, deferred, shares, discounted);
            }

            var (paid, unpaid) = Repair(stock[round % cohorts], readings, ones);
            var (cost, step) = (inspections + paid, steps[Math.Min(round, steps.Length - 1)]);
            (spending[year], deferred[year]) = (spending[year] + cost, deferred[year] + unpaid);
            foreach (var cohort in stock)
            {
                for (var state = 0; state < step.CostOfUse.Length; state++)
                {
                    cost += count * Vectors.Dot(cohort[state], step.CostOfUse[state]);
                }

                Age(cohort, step.Transition);
            }

            discounted += cost * Math.Exp(-problem.Force * round / RoundsPerYear);
        }
    }

    // Worst first, so that what arrives in a state is not moved on again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Age(double[][] cohort, double[][][] transition)
    {
        for (var to = cohort.Length - 1; to >= 0; to--)
        {
            var (kind, into) = (0, transition[to]);
            for (; kind + Vector<double>.Count <= cohort[to].Length; kind += Vector<double>.Count)
            {
                var sums = Vector<double>.Zero;
                for (var from = 0; from <= to; from++)
                {
                    sums += new Vector<double>(cohort[from], kind) * new Vector<double>(into[from], kind);
                }

                sums.CopyTo(cohort[to], kind);
            }

            for (; kind < cohort[to].Length; kind++)
            {
                var sum = 0.0;
                for (var from = 0; from <= to; from++)
                {
                    sum += cohort[from][kind] * into[from][kind];
                }

                cohort[to][kind] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Paid, double Unpaid) Repair(double[][] cohort, double[][] readings, double[] ones)
    {
        Span<double> found = stackalloc double[rule.Length];
        Span<double> funded = stackalloc double[rule.Length];
        var (paid, unpaid, ratingOf) = (0.0, 0.0, problem.States.RatingOf);
        for (var state = 0; state < cohort.Length; state++)
        {
            Vectors.AddScaled(found, Vectors.Dot(cohort[state], ones), readings[ratingOf[state]]);
        }

        foreach (var rating in priority)
        {
            var need = count * rule[rating].Cost * found[rating];
            var spent = Math.Clamp(allowance - paid, 0, need);
            (funded[rating], paid, unpaid) = (need > 0 ? spent / need : 1, paid + spent, unpaid + (need - spent));
        }

        // Best first, so that an asset is not repaired twice.
        for (var state = 1; state < cohort.Length; state++)
        {
            var repaired = 0.0;
            foreach (var rating in priority)
            {
                var (share, after) = (funded[rating] * readings[ratingOf[state]][rating], problem.After(state, rule[rating]));
                if (share > 0 && after != state)
                {
                    Vectors.AddScaled(cohort[after], share, cohort[state]);
                    repaired += share;
                }
            }

            if (repaired > 0)
            {
                Vectors.AddScaled(cohort[state], -Math.Min(1, repaired), cohort[state]);
            }
        }

        return (paid, unpaid);
    }

    /// <summary>What happens between two rounds of inspections.</summary>
    /// <param name="Transition">By the hidden state after, that before, and the kind.</param>
    /// <param name="CostOfUse">By the state before, and the kind. Empty if no rating has a yearly cost.</param>
    internal sealed record Step(double[][][] Transition, double[][] CostOfUse)
    {
        /// <summary>One for each round up to the end of a forecast, or just one if the rates stay as they are. Those that change are taken at the middle of a round.</summary>
        public static Step[] Of(RepairProblem problem, StockKind[] kinds, int roundsPerYear, int years)
        {
            var (chains, time) = (Array.ConvertAll(kinds, kind => problem.Chain(kind.Point, kind.Terms)), 1.0 / roundsPerYear);
            var rounds = Array.TrueForAll(chains, chain => chain.IsSteady) ? 1 : roundsPerYear * years;
            return [.. Enumerable.Range(0, rounds).Select(round => Of(problem, Array.ConvertAll(chains, chain => chain.Over(round * time, time)), time))];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static Step Of(RepairProblem problem, RatingChain[] kinds, double time)
        {
            var step = new Step(
                [.. Enumerable.Range(1, problem.States.Count).Select(sources => Matrices.Zero(sources, kinds.Length))],
                Matrices.Zero(Vectors.Sum(problem.YearlyCosts) > 0 ? problem.States.Count : 0, kinds.Length));
            for (var kind = 0; kind < kinds.Length; kind++)
            {
                var (matrix, use) = (kinds[kind].StateTransition(time), Policies.CostOfUse.Of(kinds[kind], problem.YearlyCosts, time, problem.Force));
                for (var from = 0; from < matrix.Length; from++)
                {
                    for (var to = from; to < matrix.Length; to++)
                    {
                        step.Transition[to][from][kind] = matrix[from][to];
                    }
                }

                for (var from = 0; from < step.CostOfUse.Length; from++)
                {
                    step.CostOfUse[from][kind] = use[from];
                }
            }

            return step;
        }
    }
}
