using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics;

namespace Deterioration.Repairable;

/// <summary>
/// The mean number of failures of a system up to each age, with no model: Nelson's estimate, which adds one over the number of systems under
/// observation at each failure. Its intervals use Lawless and Nadeau's variance, which assumes only that systems are independent.
/// </summary>
public sealed class MeanCumulativeFunction : Result
{
    private const int PointsInCurve = 61;

    private readonly TrendRenewalFit? fit;
    private readonly List<int> watched = [];
    private readonly double level;
    private readonly bool isSingle;

    internal MeanCumulativeFunction(FailureLog log, TrendRenewalFit? fit)
    {
        (this.fit, level, isSingle, End) = (fit, fit?.Level ?? 0.95, log.Systems.Count == 1, log.OldestAge);
        var (ages, values) = (new List<double>(), new List<Estimate>());

        // A system's influence is its own share of the sum less the share expected of it. The latter is common to all that are still observed.
        var own = new double[log.Systems.Count];
        var (count, mean, expected, ownSum, ownSquares, retiredSquares) = (own.Length, 0.0, 0.0, 0.0, 0.0, 0.0);
        var ends = new Queue<(int Index, SystemHistory System)>(log.Systems.Index().OrderBy(each => each.Item.End));
        foreach (var failures in log.Gaps.Where(gap => !gap.IsOpen).OrderBy(gap => gap.To).GroupBy(gap => gap.To))
        {
            for (; ends.Peek().System.End < failures.Key; count--)
            {
                var share = own[ends.Dequeue().Index];
                (ownSum, ownSquares, retiredSquares) = (ownSum - share, ownSquares - (share * share), retiredSquares + ((share - expected) * (share - expected)));
            }

            var step = 1.0 / count;
            foreach (var gap in failures)
            {
                (mean, expected, ownSum, ownSquares) = (mean + step, expected + (step * step), ownSum + step, ownSquares + (step * ((2 * own[gap.System]) + step)));
                own[gap.System] += step;
            }

            var variance = isSingle ? 0 : Math.Max(0, retiredSquares + ownSquares - (expected * ((2 * ownSum) - (count * expected))));
            var factor = Math.Exp(Samples.NormalWidth(level) * Math.Sqrt(variance) / mean);
            ages.Add(failures.Key);
            values.Add(new Estimate(mean, mean / factor, mean * factor));
            watched.Add(count);
        }

        (Ages, Observed) = (ages, values);
    }

    /// <summary>The ages at which failures occurred, in rising order.</summary>
    public IReadOnlyList<double> Ages { get; }

    /// <summary>The estimate at each of <see cref="Ages"/>. One system alone gives no interval.</summary>
    public IReadOnlyList<Estimate> Observed { get; }

    internal double End { get; }

    /// <summary>The fit's E N(t) on an even grid of ages; null without a fit.</summary>
    internal (double[] Ages, Estimate[] Values)? FittedCurve()
    {
        var grid = Generate.LinearSpaced(PointsInCurve, 0, End);
        return fit is null ? null : (grid, fit.MapProcesses(process => Array.ConvertAll(grid, age => process.ExpectedFailures(age))));
    }

    internal override Report Describe()
    {
        // A long log is thinned where it is set beside a fit, whose every value costs thousands of draws.
        var stride = fit is null ? 1 : 1 + (Ages.Count / 500);
        var rows = Enumerable.Range(0, Ages.Count).Where(i => (Ages.Count - 1 - i) % stride == 0).ToArray();
        var fitted = fit?.MapProcesses(process => Array.ConvertAll(rows, i => process.ExpectedFailures(Ages[i])));
        return new("Mean cumulative number of failures", [
            new Table(
                fit is null ? ["age", "systems observed", "observed"] : ["age", "systems observed", "observed", "fitted"],
                [.. rows.Select((i, row) => (Cell[])[Ages[i], watched[i], Observed[i], .. fitted is null ? [] : new Cell[] { fitted[row] }])]),
            new Note((isSingle ? "One system gives the observed count no interval." : $"Observed means have {Format.Percent(level)} confidence intervals.") +
                (stride > 1 ? $" One age in {stride} is listed." : "")),
            .. fit?.Footnotes() ?? [],
        ]);
    }
}
