using Deterioration.Policies;
using Deterioration.Repairable;
using Deterioration.Reporting;
using MathNet.Numerics;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of failure logs, trend-renewal fits and the cost of periodic replacement.</summary>
public static class RepairableCharts
{
    private const int MostSystems = 60;
    private const int MostPoints = 2000;

    /// <summary>One line for each system, over the ages at which it was observed, with a cross at each recorded age of failure.</summary>
    public static GenericChart EventPlot(this FailureLog log)
    {
        var shown = Thin([.. log.Systems.OrderByDescending(system => system.End)], MostSystems);
        var failures = shown.SelectMany((system, row) => system.Groups.Select(group => (group.Age, Row: (double)row))).ToList();
        var lines = shown.SelectMany((system, row) => system.Windows
            .SelectMany(window => new[] { window.From, window.To, double.NaN }).Select(age => (Age: age, Row: (double)row))).ToList();
        var title = shown.Count < log.Systems.Count ? $"Failures of {shown.Count} of the {Format.Count(log.Systems.Count)} systems" : "Failures";
        return new Plot("age", "system", title) { Height = 150 + (14 * shown.Count) }
            .Curve(lines.Select(point => point.Age), lines.Select(point => point.Row), color: Palette.Grey, width: 1)
            .Markers(failures.Select(failure => failure.Age), failures.Select(failure => failure.Row), color: 1, symbol: "x")
            .RowLabels([.. shown.Select(system => system.Name)], margin: 1)
            .ToChart();
    }

    /// <summary>The observed mean cumulative number of failures, and the fitted E N(t) with its band if there is a fit.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this MeanCumulativeFunction function)
    {
        var steps = Thin([(0, default), .. function.Ages.Zip(function.Observed), (function.End, function.Observed is [.., var last] ? last : default)], MostPoints);
        var plot = new Plot("age", "failures per system", "Mean cumulative number of failures");
        if (function.FittedCurve() is var (ages, values))
        {
            plot.Line(ages, values, "fitted", color: 0);
        }

        Draw(estimate => estimate.Value, "observed", 2, null);
        if (!function.Observed.All(estimate => estimate.IsExact))
        {
            Draw(estimate => estimate.Lower, "its limits", 1, "dot");
            Draw(estimate => estimate.Upper, "its limits", 1, "dot");
        }

        return plot.ToChart();

        void Draw(Func<Estimate, double> part, string name, double width, string? dash) =>
            plot.Curve(steps.Select(step => step.Item1), steps.Select(step => part(step.Item2)), name, color: 1, width, dash: dash, shape: "hv");
    }

    /// <summary>The residuals' cumulative hazard, which should follow the diagonal, and failures less those expected by age, which should stay near 0.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this RenewalResiduals residuals)
    {
        var hazard = Thin([.. residuals.CumulativeHazard()], MostPoints);
        var distribution = new Plot("residual", "cumulative hazard", "The diagonal, if the gaps' distribution is right")
            .Line(hazard.Select(point => point.Residual), hazard.Select(point => point.Hazard), color: 0)
            .Line([0, hazard[^1].Residual], [0, hazard[^1].Residual], color: Palette.Grey, dashed: true);
        var counts = residuals.ByAge();
        var drift = new Plot("age", "failures less those expected", "Within the band, if the trend is right")
            .Line(counts.Select(at => at.Age), counts.Select(at => new Estimate(0, -1.96 * Math.Sqrt(at.Expected), 1.96 * Math.Sqrt(at.Expected))), color: Palette.Grey, dashed: true)
            .Line(counts.Select(at => at.Age), counts.Select(at => at.Observed - at.Expected), color: 0);
        return Plot.Grid([distribution, drift], title: "Residuals on the transformed time scale", rowHeight: 330);
    }

    /// <summary>The cost per unit time by replacement interval, with the optimum marked.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this CostCurve curve)
    {
        var plot = new Plot("replacement interval", "cost per unit time", "Cost of periodic replacement").Line(curve.Intervals, curve.Costs);
        var (best, cost) = (curve.Optimum.Interval.Value, curve.Optimum.Cost.Value);
        return (curve.Optimum.NeverReplace ? plot.HorizontalLine(cost, "never replace")
            : best >= curve.Intervals[0] && best <= curve.Intervals[^1] ? plot.VerticalLine(best, $"optimum {Format.Significant(best)}") : plot).ToChart();
    }

    /// <summary>The conditional intensity along one system's history, beside λ(t) / μ, the rate that it averages in the long run.</summary>
    public static GenericChart IntensityPlot(this TrendRenewalProcess process, SystemHistory history)
    {
        if (!history.IsObservedThroughout && !process.Renewal.IsExponential)
        {
            throw new DeteriorationException($"System {history.Name} was observed in windows, so its intensity is known only for a Poisson process.");
        }

        var failures = Marked(history);
        double[] edges = [0, .. failures, history.End];
        var each = Math.Clamp(MostPoints / edges.Length, 3, 60);

        // Just inside each gap, since the intensity can be infinite where it starts.
        var points = edges.Zip(edges.Skip(1)).Where(gap => gap.Second > gap.First).SelectMany(gap => Generate.LinearSpaced(each, 0.01, 1)
            .Select(share => gap.First + (share * (gap.Second - gap.First))).Select(age => (Age: age, Rate: process.ConditionalIntensity(age, gap.First)))).ToList();
        return new Plot("age", "failures per unit time", "Conditional intensity")
            .Line(points.Select(point => point.Age), points.Select(point => point.Rate), "given the history")
            .Line(age => process.Trend.Intensity(age) / process.Renewal.Mean, history.End / 200, history.End, "λ(t) / μ", Palette.Grey, dashed: true)
            .Markers(failures, failures.Select(_ => 0.0), "failure", color: 1, symbol: "x")
            .ToChart();
    }

    // Large counts are marked once, at their recorded age.
    private static IReadOnlyList<double> Marked(SystemHistory system) =>
        system.Failures.Count - system.Groups.Length < 100 ? system.Failures : [.. system.Groups.Select(group => group.Age)];

    // Evenly spread, with the first and the last.
    private static IReadOnlyList<T> Thin<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? items : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];
}
