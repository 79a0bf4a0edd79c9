using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of the model with unrecorded replacements.</summary>
public static class ReplacementCharts
{
    /// <summary>A panel for each rating: its share by age, observed and under both models. The shares show as this chart in a cell.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this SharesByAge shares)
    {
        var ages = shares.Groups.Select(group => group.Age).ToList();
        return Plot.Grid(shares.Fit.Scale.Labels.Select(Panel), columns: 3, "Rating shares by age of site", rowHeight: 340);

        Plot Panel(string label, int rating)
        {
            var plot = new Plot($"Age ({shares.Fit.TimeUnit})", rating % 3 == 0 ? "Share of inspections" : null, $"Rating {label}").YRange(0, 1)
                .Points(ages, shares.Groups.Select(group => group.Observed[rating]), "Observed", Palette.Grey)
                .Line(ages, shares.Groups.Select(group => group.Expected[rating]), "With replacements", 0);
            return shares.Groups[0].Ordinary is null
                ? plot
                : plot.Line(ages, shares.Groups.Select(group => group.Ordinary![rating]), "Ordinary model", 1, dashed: true);
        }
    }

    /// <summary>When one asset may have been replaced, and how many times. A history shows as this chart in a cell.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this AssetHistory history)
    {
        var (times, any, last) = history.Densities();
        var when = new Plot(times[0] == 0 ? $"Age of site ({history.Fit.TimeUnit})" : "Time", "Density", "When")
            .Line(times, any, "Any replacement", 0).Line(times, last, "The last one", 1);
        var count = new Plot("Replacements", "Probability", "How many").Bars(history.CountLabels, history.Counts, color: 0);
        return Plot.Grid([when, count], columns: 2, $"{history.Title}, last seen in rating {history.Fit.Scale.Labels[history.Site.Rating]}", rowHeight: 340);
    }

    /// <summary>The expected replacements a year, with their interval and their long-run level. A forecast shows as this chart in a cell.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this ReplacementForecast forecast) => new Plot($"Time from now ({forecast.Fit.TimeUnit})", $"Expected {forecast.Unit}", forecast.Title)
        .Line(forecast.Times, forecast.PerYear).HorizontalLine(forecast.LongRun.Value, "long run")
        .YRange(0, 1.1 * forecast.PerYear.Append(forecast.LongRun).Max(each => Math.Max(each.Upper, 1e-9))).ToChart();

    /// <summary>The profile likelihood of the replacement rate. The rates above the dotted line form its interval.</summary>
    public static GenericChart ToChart(this ReplacementTest test)
    {
        var points = test.Profile.Points.Where(point => point.Rate > 0).ToList();
        var limit = -Math.Pow(Samples.NormalWidth(test.Level), 2) / 2;
        return new Plot("Replacement rate", "Log-likelihood, less its maximum", "Profile likelihood of the replacement rate").LogX().YRange(2.5 * limit, 0.2)
            .Line(points.Select(point => point.Rate), points.Select(point => point.Value - test.Profile.Best.Value))
            .HorizontalLine(limit, $"{Format.Percent(test.Level)} interval").ToChart();
    }
}
