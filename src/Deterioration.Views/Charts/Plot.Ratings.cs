using Deterioration.Ratings;
using Plotly.NET;
using Plotly.NET.TraceObjects;
using static Deterioration.Views.PlotlyObjects;

namespace Deterioration.Views;

// Forecasts of ratings, as series and side by side.
public sealed partial class Plot
{
    /// <summary>Named expected paths over each other, with their bands. For one without bands, add each to a plot with <see cref="Path"/>.</summary>
    public static GenericChart Compare(params IEnumerable<(string Name, ExpectedPath Path)> paths) =>
        Named(paths).Aggregate(new Plot(title: "Expected paths"), (plot, named) => plot.Path(named.Item, named.Name)).ToChart();

    /// <summary>Named times to reach a rating over each other, each as the share of assets that have reached it.</summary>
    public static GenericChart Compare(params IEnumerable<(string Name, TimeToRating Time)> times) => RatingCharts.Reached([.. Named(times)], "Time to reach a rating");

    /// <summary>The distributions of named forecasts' expected lives, from the best rating to the worst, over each other.</summary>
    public static GenericChart CompareLives(params IEnumerable<(string Name, RatingForecast Forecast)> forecasts) =>
        RatingCharts.Lives([.. Named(forecasts)], "Expected life").ToChart();

    /// <summary>Adds an expected path: ratings from the top down, against the age at which each is entered, with the ages' intervals as a band.</summary>
    public Plot Path(ExpectedPath path, string? name = null, int? color = null, bool dashed = false, bool band = true)
    {
        RatingAxis(path.Fit);
        var ages = path.Ages;
        var bounded = band && !ages.All(age => age.IsExact) ? ages.Index().TakeWhile(point => double.IsFinite(point.Item.Upper)).ToList() : [];
        var outline = bounded.Select(point => (X: point.Item.Lower, Y: point.Index))
            .Concat(Enumerable.Reverse(bounded).Select(point => (X: point.Item.Upper, Y: point.Index))).ToList();
        return Add(name, color, index =>
        {
            var line = Scatter("lines+markers", Finite(ages.Select(age => age.Value)), Enumerable.Range(0, ages.Count).ToArray()).Set(
                ("line", Stroke(Palette.Series(index), 2, dashed ? "dash" : null)),
                ("marker", new Marker().Set(("size", 5))),
                ("cliponaxis", false),
                ("text", Escape(ages.Select((age, rating) => $"Rating {path.Scale.Labels[rating]} at {age}"))),
                ("hoverinfo", name is null ? "text" : "text+name"));
            return outline.Count == 0 ? [line] : [Band(outline.Select(point => point.X).ToArray(), outline.Select(point => point.Y).ToArray(), index), line];
        });
    }

    /// <summary>Adds a rating distribution as stacked shares, the best rating at the bottom.</summary>
    public Plot Shares(RatingDistribution distribution)
    {
        ShareAxes(distribution.Fit, "Share of assets");
        return StackedAreas(distribution.Times, distribution.Scale.Labels.Select((label, rating) =>
            ($"Rating {label}", distribution.Shares.Select(shares => shares[rating].Value).ToArray()))).YRange(0, 1);
    }

    /// <summary>Makes the axes those of age and rating.</summary>
    internal Plot RatingAxis(RatingFit fit)
    {
        if (YAxis.GetValueOrDefault("ticktext") is string[] labels && !labels.SequenceEqual(Escape(fit.Scale.Labels)))
        {
            throw new DeteriorationException($"Paths on different scales cannot share an axis, and the scale {fit.Scale} is not that of the first. Give each a panel with Plot.Grid.");
        }

        (XTitle, YTitle, XAxis["rangemode"]) = (XTitle ?? $"Age ({fit.TimeUnit})", YTitle ?? "Rating", "tozero");
        return RowLabels(fit.Scale.Labels, margin: 0.15);
    }

    /// <summary>Makes the axes those of time ahead and a share in per cent.</summary>
    internal Plot ShareAxes(RatingFit fit, string share)
    {
        (XTitle, YTitle) = (XTitle ?? char.ToUpperInvariant(fit.TimeUnit[0]) + fit.TimeUnit[1..], YTitle ?? share);
        (YAxis["tickformat"], YAxis["hoverformat"], YAxis["rangemode"]) = ("~%", ".1%", "tozero");
        return this;
    }
}
