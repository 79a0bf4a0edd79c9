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

    /// <summary>The fitted survival curve with its band, over the Kaplan-Meier estimate.</summary>
    public static GenericChart SurvivalPlot(this DeviceType type) => Survival(type).ToChart();

    /// <summary>Fitted survival curves with their bands, over the Kaplan-Meier estimates: a panel for each type.</summary>
    public static GenericChart SurvivalPlot(this DeviceTypes types, params string[] names) => Panels(types, names, Survival);

    /// <summary>The hazard against age, with its band.</summary>
    public static GenericChart HazardPlot(this DeviceType type) => Hazard(type).ToChart();

    /// <summary>The hazard against age, with its band: a panel for each type.</summary>
    public static GenericChart HazardPlot(this DeviceTypes types, params string[] names) => Panels(types, names, Hazard);

    /// <summary>The Kaplan-Meier estimate on Weibull paper, where a Weibull distribution is a straight line whose slope is its shape.</summary>
    public static GenericChart ProbabilityPlot(this DeviceType type) => Probability([type], type.Name).ToChart();

    /// <summary>Several types on one sheet of Weibull paper. Lines that are not parallel differ in acceleration.</summary>
    public static GenericChart ProbabilityPlot(this DeviceTypes types, params string[] names) => Probability(Chosen(types, names), "Weibull probability plot").ToChart();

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

    /// <summary>Labels a logarithmic axis with plain numbers: at 1, 2 and 5 over a few decades, and at powers of ten over more.</summary>
    internal static void LogTicks(Dictionary<string, object?> axis, double from, double to)
    {
        var (first, last) = ((int)Math.Floor(Math.Log10(from)), (int)Math.Ceiling(Math.Log10(to)));
        double[] digits = to / from < 4 ? [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9] : last - first <= 4 ? [1, 2, 5] : [1];
        double[] ticks = [.. Enumerable.Range(first, last - first + 1).Where(power => power % (1 + ((last - first) / 10)) == 0)
            .SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))];
        (axis["tickvals"], axis["ticktext"]) = (ticks, Array.ConvertAll(ticks, Reporting.Format.Plain));
    }

    private static DeviceType[] Chosen(DeviceTypes types, string[] names) =>
        names.Length > 0 ? [.. names.Select(name => types[name])] : [.. types.OrderByDescending(type => type.FailureCount).Take(UsualPanels)];

    private static GenericChart Panels(DeviceTypes types, string[] names, Func<DeviceType, Plot> draw) =>
        Chosen(types, names) is var chosen && chosen.Length == 1 ? draw(chosen[0]).ToChart() : Plot.Grid(chosen.Select(draw), chosen.Length == 4 ? 2 : 3);

    // Without heterogeneity the benchmark type stands for all devices.
    private static Device[] Observed(DeviceType type) => type is { Index: null, Fit: { Fleet: { } fleet, Layout.PerType: 0 } } ? [.. fleet.Devices] : type.Observed;

    private static double[] Ages(DeviceType type) => Generate.LinearSpaced(
        61, 0, Observed(type) is [_, ..] own ? own.Max(device => device.Time) : type.Fit.Fleet?.Devices.Max(device => device.Time) ?? Math.Min(1e300, type.Life(0.99).Value));

    private static IEnumerable<T> Thinned<T>(List<T> all) => all.Where((_, i) => i < 50 || i == all.Count - 1 || i % (1 + (all.Count / MostMarks)) == 0);

    private static Plot Survival(DeviceType type)
    {
        var (ages, devices) = (Ages(type), Observed(type));
        var plot = new Plot("Age", "Share surviving", type.Index is null ? type.Name : $"{type.Name}: {type.FailureCount} of {type.DeviceCount} failed")
            .Line(ages, ages.Select(type.Survival), "model");
        List<(double Age, double Survival)> steps = [(0, 1), .. Thinned(KaplanMeier.Of(devices))];
        steps.Add((ages[^1], steps[^1].Survival));
        return devices.Length == 0 ? plot : plot.Steps(steps.Select(step => step.Age), steps.Select(step => step.Survival), "Kaplan-Meier");
    }

    private static Plot Hazard(DeviceType type)
    {
        var ages = Ages(type)[1..];
        return new Plot("Age", "Hazard", type.Name).Line(ages, ages.Select(type.Hazard));
    }

    private static Plot Probability(DeviceType[] types, string title)
    {
        static double Height(double survival) => Math.Log(-Math.Log(survival));
        var plot = new Plot("Age", "Share failed", title).LogX();
        double[] shares = [1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999];
        plot.YAxis["tickvals"] = Array.ConvertAll(shares, share => Height(1 - share));
        plot.YAxis["ticktext"] = Array.ConvertAll(shares, share => Reporting.Format.Plain(100 * share) + "%");
        var (youngest, oldest) = (double.PositiveInfinity, 0.0);
        foreach (var type in types)
        {
            // Each mark is halfway up its step, which also keeps the last one on the sheet.
            var steps = KaplanMeier.Of(Observed(type));
            var marks = Thinned([.. steps.Select((step, i) => (step.Age, Height: Height((step.Survival + (i == 0 ? 1 : steps[i - 1].Survival)) / 2)))]).ToList();
            var last = Ages(type)[^1];
            var ages = Generate.LogSpaced(25, Math.Log10(Math.Min(last / 10, marks.Count > 0 ? marks[0].Age : last)), Math.Log10(last));
            (youngest, oldest) = (Math.Min(youngest, ages[0]), Math.Max(oldest, last));
            var line = ages.Select(age => type.Map(curve => curve.LogRate + (curve.Shape * Math.Log(age / curve.ReferenceTime))));
            plot.Line(ages, types.Length == 1 ? line : line.Select(height => Estimate.Exact(height.Value)), type.Name)
                .Markers(marks.Select(mark => mark.Age), marks.Select(mark => mark.Height), type.Name, symbol: "circle-open");
        }

        LogTicks(plot.XAxis, youngest, oldest);
        return plot;
    }
}
