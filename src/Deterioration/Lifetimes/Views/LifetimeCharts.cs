using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Policies;
using MathNet.Numerics;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of the Weibull model. Where no types are named, the six with the most failures are drawn.</summary>
public static class LifetimeCharts
{
    private const int UsualPanels = 6;
    private const int MostMarks = 400;

    /// <summary>The fitted survival curve with its band, over Kaplan and Meier's or Turnbull's estimate.</summary>
    public static GenericChart SurvivalPlot(this DeviceType type) => Survival(type).ToChart();

    /// <summary>Fitted survival curves with their bands, over the estimates with no model: a panel for each type.</summary>
    public static GenericChart SurvivalPlot(this DeviceTypes types, params string[] names) => Panels(types, names, Survival);

    /// <summary>The hazard against age, with its band.</summary>
    public static GenericChart HazardPlot(this DeviceType type) => Hazard(type).ToChart();

    /// <summary>The hazard against age, with its band: a panel for each type.</summary>
    public static GenericChart HazardPlot(this DeviceTypes types, params string[] names) => Panels(types, names, Hazard);

    /// <summary>The data on Weibull paper, with limits and no model. Weibull lives lie along a straight line whose slope is their shape.</summary>
    public static GenericChart ProbabilityPlot(this LifetimeData data) => data.EstimateSurvival().ProbabilityPlot();

    /// <summary>An estimate with its limits, on Weibull paper.</summary>
    public static GenericChart ProbabilityPlot(this SurvivalEstimate estimate) => estimate.ProbabilityPlot(LifeDistribution.Weibull);

    /// <summary>An estimate with its limits, on the paper on which the given distribution is a straight line.</summary>
    public static GenericChart ProbabilityPlot(this SurvivalEstimate estimate, LifeDistribution paper) =>
        new ProbabilityPaper(paper, $"Probability plot: {estimate.Name}").Marks(estimate, estimate.Method, withLimits: true).ToChart();

    /// <summary>The fitted line with its band, over Kaplan and Meier's or Turnbull's estimate with its limits, on the distribution's own paper.</summary>
    public static GenericChart ProbabilityPlot(this DeviceType type) => Probability([type], $"Probability plot: {type.Name}");

    /// <summary>Several types on one sheet of Weibull paper. Lines that are not parallel differ in acceleration.</summary>
    public static GenericChart ProbabilityPlot(this DeviceTypes types, params string[] names) => Probability(Chosen(types, names), "Probability plot");

    /// <summary>Several fits to the same lifetimes on Weibull paper, carried on to three times the greatest age to show where they part.</summary>
    public static GenericChart ProbabilityPlot(this ModelComparison comparison)
    {
        DeviceType[] types = [.. comparison.Models.Select(model => model.Fit is WeibullFit { Fleet: not null, Layout.PerType: 0 } fit ? fit.At()
            : throw new DeteriorationException($"A probability plot compares fits to lifetimes with no heterogeneity, and '{model.Name}' is not one."))];
        var (estimate, paper) = (Empirical(types[0]), new ProbabilityPaper(LifeDistribution.Weibull, "Distributions compared"));
        var (from, to) = Span(types[0], estimate);
        foreach (var (type, model) in types.Zip(comparison.Models))
        {
            paper.Line(type, from, 3 * to, model.Name, withBand: false);
        }

        return paper.Marks(estimate, estimate.Method, withLimits: true, Palette.Grey).ToChart();
    }

    /// <summary>The paper's Figure 1: each type at its ρ and ε, over the contours of their joint density. Types right of the line wear out.</summary>
    public static GenericChart PlanePlot(this DeviceTypes types) => new TypePlane(types).Draw(null);

    /// <summary>The paper's Figure 1, with the regions in which each policy is the better one, and each type marked by its own decision.</summary>
    public static GenericChart PlanePlot(this FleetDecisions decisions) => new TypePlane(decisions.Types).Draw(decisions);

    /// <summary>The failures expected in each period under both policies, and the devices to have in store.</summary>
    public static GenericChart ToChart(this SparesForecast forecast) => Plot.Grid(
        [
            new Plot("End of period", "Failures in the period", "Failures").Line(forecast.Times, forecast.OneByOne, "one by one").Line(forecast.Times, forecast.Batch, "batch"),
            new Plot("End of period", "Devices installed in the period", "Spares, with the batches")
                .Line(forecast.Times, forecast.OneByOne, "one by one").Bars(forecast.Times, forecast.BatchSpares.Select(spares => spares.Value), "batch"),
        ],
        title: $"Expected failures: {forecast.Name}",
        rowHeight: 340);

    /// <summary>The failures to come, in each period and in all, with limits for the counts that will be seen.</summary>
    public static GenericChart ToChart(this FailureForecast forecast) => Plot.Grid(
        [
            new Plot("End of period", "Failures", "In each period").Bars(forecast.Times.Select(Reporting.Format.Plain), forecast.Failures),
            new Plot("Time from now", "Failures", "In all").Line([0, .. forecast.Times], [Estimate.Exact(0), .. forecast.Totals]),
        ],
        title: forecast.Title,
        rowHeight: 340);

    /// <summary>Labels a logarithmic axis with plain numbers: at 1, 2 and 5 over a few decades, and at powers of ten over more.</summary>
    internal static void LogTicks(Dictionary<string, object?> axis, double from, double to)
    {
        // So short a range may hold only one round number, and Plotly's own ticks are evenly spaced there.
        if (to / from < 2)
        {
            return;
        }

        var (first, last) = ((int)Math.Floor(Math.Log10(from)), (int)Math.Ceiling(Math.Log10(to)));
        double[] digits = to / from < 4 ? [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9] : last - first <= 4 ? [1, 2, 5] : [1];
        double[] ticks = [.. Enumerable.Range(first, last - first + 1).Where(power => power % (1 + ((last - first) / 10)) == 0)
            .SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))];
        (axis["tickvals"], axis["ticktext"]) = (ticks, Array.ConvertAll(ticks, Reporting.Format.Plain));
    }

    /// <summary>The first, the last, and a few hundred between.</summary>
    internal static IEnumerable<T> Thinned<T>(IReadOnlyList<T> all) => all.Where((_, i) => i < 50 || i == all.Count - 1 || i % (1 + (all.Count / MostMarks)) == 0);

    private static DeviceType[] Chosen(DeviceTypes types, string[] names) =>
        names.Length > 0 ? [.. names.Select(name => types[name])] : [.. types.OrderByDescending(type => type.FailureCount).Take(UsualPanels)];

    private static GenericChart Panels(DeviceTypes types, string[] names, Func<DeviceType, Plot> draw) =>
        Chosen(types, names) is var chosen && chosen.Length == 1 ? draw(chosen[0]).ToChart() : Plot.Grid(chosen.Select(draw), chosen.Length == 4 ? 2 : 3);

    // Without heterogeneity the benchmark type stands for all devices.
    private static Device[] Observed(DeviceType type) => type is { Index: null, Fit: { Fleet: { } fleet, Layout.PerType: 0 } } ? [.. fleet.Devices] : type.Observed;

    private static double[] Ages(DeviceType type) => Generate.LinearSpaced(
        61, 0, Observed(type) is [_, ..] own ? own.Max(device => device.Time) : type.Fit.Fleet?.Devices.Max(device => device.Time) ?? Math.Min(1e300, type.Life(0.99).Value));

    private static SurvivalEstimate Empirical(DeviceType type) => new(Observed(type), type.Fit.Level, type.Name, []);

    private static Plot Survival(DeviceType type)
    {
        var (ages, devices) = (Ages(type), Observed(type));
        var plot = new Plot("Age", "Share surviving", type.Index is null ? type.Name : $"{type.Name}: {type.FailureCount} of {type.DeviceCount} failed")
            .Line(ages, ages.Select(type.Survival), "model");
        var estimate = Empirical(type);
        List<(double Age, double Survival)> steps = [(0, 1), .. Thinned(estimate.Steps).Select(step => (step.To, step.Survival.Value))];
        steps.Add((ages[^1], steps[^1].Survival));
        return devices.Length == 0 ? plot : plot.Steps(steps.Select(step => step.Age), steps.Select(step => step.Survival), estimate.Method);
    }

    private static Plot Hazard(DeviceType type)
    {
        var ages = Ages(type)[1..];
        return new Plot("Age", "Hazard", type.Name).Line(ages, ages.Select(type.Hazard));
    }

    private static (double From, double To) Span(DeviceType type, SurvivalEstimate estimate)
    {
        var last = Ages(type)[^1];
        return (estimate.Steps is [var first, ..] ? Math.Min(first.To, last / 2) : last / 10, last);
    }

    private static GenericChart Probability(DeviceType[] types, string title)
    {
        var (paper, alone) = (new ProbabilityPaper(types[0].Fit.Model.Distribution, title), types.Length == 1);
        foreach (var type in types)
        {
            var estimate = Empirical(type);
            var (from, to) = Span(type, estimate);
            paper.Line(type, from, to, alone ? "model" : type.Name, withBand: alone)
                .Marks(estimate, alone ? estimate.Method : type.Name, withLimits: alone, alone ? Palette.Grey : null);
        }

        return paper.ToChart();
    }
}
