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
    private readonly FailureLog log;
    private readonly List<int> watched = [];
    private readonly double level;

    internal MeanCumulativeFunction(FailureLog log, TrendRenewalFit? fit)
    {
        (this.log, this.fit, level) = (log, fit, fit?.Level ?? 0.95);
        var (ages, values, mean) = (new List<double>(), new List<Estimate>(), 0.0);
        var (changes, influences) = (new Queue<WindowEdge>(WindowEdge.Of(log)), new Influences(log.Systems.Count));
        foreach (var failures in log.Gaps.Where(gap => !gap.IsOpen).OrderBy(gap => gap.To).GroupBy(gap => gap.To))
        {
            while (changes.Peek().Age < failures.Key)
            {
                influences.Pass(changes.Dequeue());
            }

            foreach (var gap in failures)
            {
                mean += influences.Fail(gap.System, gap.Count);
            }

            var factor = IsSingle ? 1 : Math.Exp(Samples.NormalWidth(level) * Math.Sqrt(influences.Variance) / mean);
            ages.Add(failures.Key);
            values.Add(new Estimate(mean, mean / factor, mean * factor));
            watched.Add(influences.Watched);
        }

        (Ages, Observed) = (ages, values);
    }

    /// <summary>The ages at which failures occurred, in rising order.</summary>
    public IReadOnlyList<double> Ages { get; }

    /// <summary>The estimate at each of <see cref="Ages"/>. One system alone gives no interval.</summary>
    public IReadOnlyList<Estimate> Observed { get; }

    internal double End => log.OldestAge;

    private bool IsSingle => log.Systems.Count == 1;

    /// <summary>What the fit expects the estimate to be, on an even grid of ages; null without a fit.</summary>
    internal (double[] Ages, Estimate[] Values)? FittedCurve()
    {
        var grid = Generate.LinearSpaced(PointsInCurve, 0, End);
        return fit is null ? null : (grid, new FittedMeanCumulative(fit).At(grid));
    }

    internal override Report Describe()
    {
        // A long log is thinned where it is set beside a fit, whose every value costs thousands of draws.
        var stride = fit is null ? 1 : 1 + (Ages.Count / (fit.Model.Covariates.Count > 0 || fit.Model.HasSystemFactors ? PointsInCurve : 500));
        var rows = Enumerable.Range(0, Ages.Count).Where(i => (Ages.Count - 1 - i) % stride == 0).ToArray();
        var fitted = fit is null ? null : new FittedMeanCumulative(fit).At(Array.ConvertAll(rows, i => Ages[i]));
        return new("Mean cumulative number of failures", [
            new Table(
                fit is null ? ["age", "systems observed", "observed"] : ["age", "systems observed", "observed", "fitted"],
                [.. rows.Select((i, row) => (Cell[])[Ages[i], watched[i], Observed[i], .. fitted is null ? [] : new Cell[] { fitted[row] }])]),
            new Note((IsSingle ? "One system gives the observed count no interval." : $"Observed means have {Format.Percent(level)} confidence intervals.") +
                (stride > 1 ? $" One age in {stride} is listed." : "")),
            .. Unobserved(),
            .. fit?.Footnotes() ?? [],
        ]);
    }

    private IEnumerable<Block> Unobserved()
    {
        var (count, last, time) = (0, 0.0, 0.0);
        foreach (var edge in WindowEdge.Of(log))
        {
            time += count == 0 ? edge.Age - last : 0;
            (count, last) = (count + edge.Change, edge.Age);
        }

        if (time > 0)
        {
            yield return new Warning($"No system was observed at {Format.Percent(time / End)} of the ages up to {Format.Significant(End)}. " +
                $"Failures at those ages are not counted{(fit is null ? "" : ", in the observed curve or the fitted one")}.");
        }
    }

    /// <summary>
    /// Each system's influence on the estimate: its own share of the sum, less the share expected of it while it was observed. The latter grows
    /// alike for all that are being observed, so it is kept once, and their values stand above their influences by that much.
    /// </summary>
    private sealed class Influences(int systems)
    {
        private readonly double[] values = new double[systems];
        private double expected, sum, squares, restingSquares;

        public int Watched { get; private set; }

        public double Variance => Math.Max(0, restingSquares + squares - (expected * ((2 * sum) - (Watched * expected))));

        public void Pass(WindowEdge edge)
        {
            var influence = edge.Change > 0 ? values[edge.System] : values[edge.System] - expected;
            var raised = influence + expected;
            values[edge.System] = edge.Change > 0 ? raised : influence;
            Watched += edge.Change;
            sum += edge.Change * raised;
            squares += edge.Change * raised * raised;
            restingSquares -= edge.Change * influence * influence;
        }

        /// <summary>Counts some failures of a system, and returns what they add to the estimate.</summary>
        public double Fail(int system, int count)
        {
            var step = (double)count / Watched;
            expected += step / Watched;
            sum += step;
            squares += step * ((2 * values[system]) + step);
            values[system] += step;
            return step;
        }
    }
}
