using System.Numerics;
using System.Runtime.CompilerServices;
using Deterioration.Numerics;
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

    public StockProjection(RepairProblem problem, (double[] Terms, double[] Start)[] kinds, int count, RepairPolicy policy, int years, double? budget)
    {
        var whole = policy.Interval >= 1 ? policy.Interval : 1 / policy.Interval;
        if (Math.Abs(whole - Math.Round(whole)) > 1e-9 || whole > 100)
        {
            throw new DeteriorationException($"A yearly forecast needs an interval of 1, 2, 3 … 100 years, or of 1/2, 1/3 … 1/100 of a year, "
                + $"and '{policy.Name}' has {Format.Plain(policy.Interval)}.");
        }

        (cohorts, RoundsPerYear) = policy.Interval >= 1 ? ((int)Math.Round(whole), 1) : (1, (int)Math.Round(whole));
        (this.problem, this.count, this.years, rule) = (problem, count, years, problem.Rule(policy));
        start = Matrices.Create(problem.Size, kinds.Length, (rating, kind) => kinds[kind].Start[rating] / cohorts);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StockFuture Run(Step step)
    {
        var (size, discounted) = (problem.Size, 0.0);
        var (spending, deferred, shares) = (new double[years], new double[years], new double[(years + 1) * size]);
        var stock = Enumerable.Range(0, cohorts).Select(_ => Array.ConvertAll(start, row => (double[])row.Clone())).ToArray();
        var ones = Array.ConvertAll(start[0], _ => 1.0);
        for (var round = 0; ; round++)
        {
            var (year, within) = Math.DivRem(round, RoundsPerYear);
            for (var rating = 0; rating < size && within == 0; rating++)
            {
                foreach (var cohort in stock)
                {
                    shares[(year * size) + rating] += Vectors.Dot(cohort[rating], ones);
                }
            }

            if (year == years)
            {
                return new(spending, deferred, shares, discounted);
            }

            var (paid, unpaid) = Repair(stock[round % cohorts], ones);
            var cost = inspections + paid;
            (spending[year], deferred[year]) = (spending[year] + cost, deferred[year] + unpaid);
            foreach (var cohort in stock)
            {
                for (var rating = 0; rating < step.CostOfUse.Length; rating++)
                {
                    cost += count * Vectors.Dot(cohort[rating], step.CostOfUse[rating]);
                }

                Age(cohort, step.Transition);
            }

            discounted += cost * Math.Exp(-problem.Force * round / RoundsPerYear);
        }
    }

    // Worst first, so that what arrives in a rating is not moved on again.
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
    private (double Paid, double Unpaid) Repair(double[][] cohort, double[] ones)
    {
        Span<double> funded = stackalloc double[cohort.Length];
        var (paid, unpaid) = (0.0, 0.0);
        foreach (var rating in priority)
        {
            var need = count * rule[rating].Cost * Vectors.Dot(cohort[rating], ones);
            var spent = Math.Clamp(allowance - paid, 0, need);
            (funded[rating], paid, unpaid) = (need > 0 ? spent / need : 1, paid + spent, unpaid + (need - spent));
        }

        // Best first, so that an asset is not repaired twice.
        for (var rating = 1; rating < cohort.Length; rating++)
        {
            if (funded[rating] > 0)
            {
                Vectors.AddScaled(cohort[rule[rating].To], funded[rating], cohort[rating]);
                Vectors.AddScaled(cohort[rating], -funded[rating], cohort[rating]);
            }
        }

        return (paid, unpaid);
    }

    /// <summary>What happens between two rounds of inspections.</summary>
    /// <param name="Transition">By the rating after, the rating before, and the kind.</param>
    /// <param name="CostOfUse">By the rating before, and the kind. Empty if no rating has a yearly cost.</param>
    internal sealed record Step(double[][][] Transition, double[][] CostOfUse)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Step Of(RepairProblem problem, (double[] Terms, double[] Start)[] kinds, double[] point, double time)
        {
            var step = new Step(
                [.. Enumerable.Range(1, problem.Size).Select(sources => Matrices.Zero(sources, kinds.Length))],
                Matrices.Zero(Vectors.Sum(problem.YearlyCosts) > 0 ? problem.Size : 0, kinds.Length));
            for (var kind = 0; kind < kinds.Length; kind++)
            {
                var hazards = problem.Fit.Design.Hazards(point, kinds[kind].Terms);
                var (matrix, use) = (PureBirth.Transition(hazards, time), RepairCycle.CostOfUse(hazards, problem.YearlyCosts, time, problem.Force));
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
