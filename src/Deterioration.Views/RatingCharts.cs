using Deterioration.Ratings;
using Deterioration.Reporting;
using MathNet.Numerics;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of what any model of condition ratings forecasts. <see cref="Plot"/> lays several over each other.</summary>
public static class RatingCharts
{
    /// <summary>The expected age on entering each rating, with its interval as a band. A path shows as this chart in a cell.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this ExpectedPath path) =>
        new Plot(title: path.Title + Bands(path.Fit, path.Ages)).Path(path).ToChart();

    /// <summary>The shares of the ratings over time, stacked. A distribution shows as this chart in a cell.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this RatingDistribution distribution) => new Plot(title: distribution.Title).Shares(distribution).ToChart();

    /// <summary>The shares of the ratings given, or of all, as lines with their intervals, which a stacked chart cannot show.</summary>
    public static GenericChart SharePlot(this RatingDistribution distribution, params Rating[] ratings)
    {
        var plot = new Plot(title: distribution.Title + Bands(distribution.Fit, distribution.Shares[^1])).ShareAxes(distribution.Fit, "Share of assets");
        foreach (var rating in ratings.Length > 0 ? ratings.Select(each => each.On(distribution.Scale)) : Enumerable.Range(0, distribution.Scale.Count))
        {
            plot.Line(distribution.Times, distribution.Shares.Select(shares => shares[rating]), $"Rating {distribution.Scale.Labels[rating]}");
        }

        return plot.ToChart();
    }

    /// <summary>The transition probabilities as a heat map. Improvements that cannot happen are left empty.</summary>
    public static GenericChart ToChart(this TransitionMatrix matrix) => new Plot("Rating after", "Rating before", matrix.Title).HeatMap(
        matrix.Scale.Labels,
        matrix.Scale.Labels,
        (from, to) => matrix.Rows[from] is { Count: > 0 } row && (to >= from || row[to].Upper > 0) ? row[to].Value : double.NaN,
        decimals: matrix.Scale.Count > 10 ? 2 : 3).ToChart();

    /// <summary>The share of assets that have reached the rating, over time, with its interval as a band.</summary>
    public static GenericChart ToChart(this TimeToRating time) => Reached([(null, time)], time.Title);

    /// <summary>Observed against expected counts, in a panel for each rating before.</summary>
    public static GenericChart ToChart(this TransitionCheck check)
    {
        // Far jumps that were neither seen nor expected would only narrow the bars.
        var panels = check.Cells.Where(cell => cell.Observed > 0 || cell.Expected >= 0.5).GroupBy(cell => cell.From).Select(cells =>
        {
            var labels = cells.Select(cell => check.Scale.Labels[cell.To]).ToList();
            return new Plot("Rating after", "Pairs", $"From rating {check.Scale.Labels[cells.Key]}")
                .Bars(labels, cells.Select(cell => cell.Observed), "Observed").Bars(labels, cells.Select(cell => cell.Expected), "Expected");
        });
        return FitCharts.Grid([.. panels], "Observed and expected transitions");
    }

    /// <summary>What is known of the expected time from the best rating to the worst: its distribution over the fit's draws.</summary>
    public static GenericChart LifePlot(this RatingForecast forecast)
    {
        var plot = Lives([(null, forecast)], forecast.Titled("Expected life")).VerticalLine(forecast.Life.Value, Format.Significant(forecast.Life.Value));
        return (forecast.Life.IsExact ? plot : plot
            .VerticalLine(forecast.Life.Lower, Format.Percent((1 - forecast.Fit.Level) / 2))
            .VerticalLine(forecast.Life.Upper, Format.Percent((1 + forecast.Fit.Level) / 2))).ToChart();
    }

    /// <summary>The courses of simulated assets, each dropping a rating at a time, over the expected path.</summary>
    public static GenericChart SamplePathPlot(this RatingForecast forecast, int assets = 5, int seed = 1)
    {
        if (assets is < 1 or > 200)
        {
            throw new DeteriorationException($"Draw from 1 to 200 assets, not {Format.Count(assets)}.");
        }

        var plot = new Plot(title: forecast.Titled("Simulated assets"));
        var paths = Enumerable.Range(0, assets).Select(asset => forecast.SamplePath(unchecked(seed + asset))).ToList();
        var end = 1.05 * paths.Max(path => path[^1].Age);
        foreach (var (asset, path) in paths.Index())
        {
            plot.Curve(
                path.Select(step => step.Age).Append(end),
                path.Append(path[^1]).Select(step => (double)forecast.Fit.Scale.IndexOf(step.Rating)),
                color: asset, width: 1.5, opacity: assets > 8 ? 0.5 : 0.9, shape: "hv");
        }

        return plot.Path(forecast.ExpectedPath(), "Expected path", Palette.Grey, dashed: true, band: false).ToChart();
    }

    internal static Plot Lives(List<(string? Name, RatingForecast Forecast)> forecasts, string title)
    {
        var plot = Marginals.Panel(title, $"Expected time from the best rating to the worst ({forecasts[0].Forecast.Fit.TimeUnit})");
        foreach (var (name, forecast) in forecasts)
        {
            plot.Density(Densities.Smooth(forecast.LifeDraws()), forecast.Life.Value, name, null);
        }

        return plot;
    }

    internal static GenericChart Reached(List<(string? Name, TimeToRating Time)> times, string title)
    {
        var end = times.Max(named => named.Time.Quantile(0.99).Value);
        var ahead = double.IsFinite(end) ? Generate.LinearSpaced(81, 0, end) : throw new DeteriorationException("The rating is never reached, so there is no time to draw.");
        var curves = times.ConvertAll(named => (named.Name, Shares: named.Time.Probabilities(ahead)));
        var fit = times[0].Time.Forecast.Fit;
        return curves.Aggregate(
            new Plot(title: title + (times.Count == 1 ? Bands(fit, curves[0].Shares) : "")).ShareAxes(fit, "Share that has reached it").YRange(0, 1),
            (plot, curve) => plot.Line(ahead, curve.Shares, curve.Name)).ToChart();
    }

    private static string Bands(Fit fit, IEnumerable<Estimate> values) => values.All(value => value.IsExact) ? "" : $", with {Format.Percent(fit.Level)} intervals";
}
