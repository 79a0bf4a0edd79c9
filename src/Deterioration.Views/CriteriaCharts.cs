using Deterioration.Ratings;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of a change of rating criteria, and of the true ratings behind any records.</summary>
public static class CriteriaCharts
{
    /// <summary>The conversion as a heat map. What the pattern rules out, or the data say nothing of, is left empty.</summary>
    public static GenericChart ToChart(this ConversionMatrix matrix) => new Plot("Old rating", "New rating", "The probability that a new rating appears as each old one")
        .HeatMap(matrix.OldScale.Labels, matrix.Scale.Labels, (rating, old) => matrix.Shows(rating, old) ? matrix.Rows[rating][old].Value : double.NaN, decimals: 3)
        .ToChart();

    /// <summary>
    /// For one asset, the probability of each new rating at each inspection, and the likeliest history: this is how it shows
    /// in a cell. For a whole archive, the shares of the new ratings behind each old one.
    /// </summary>
    public static GenericChart ToChart(this TranslatedInspections translated) => (translated.Asset is null ? Archive(translated) : History(translated)).ToChart();

    [DefaultChart(Sometimes = true)]
    internal static GenericChart? OfOneAsset(TranslatedInspections translated) => translated.Asset is null ? null : translated.ToChart();

    private static Plot History(TranslatedInspections history)
    {
        var (rows, source) = (history.Rows, history.Source);
        var path = rows.Index().Where(each => each.Item.Chances is not null).ToList();
        var plot = new Plot("Inspection, and the rating recorded", Truth(history), $"Hidden history of asset {history.Asset}: the probability of each rating").HeatMap(
            rows.Select(row => $"{source.When(row.Visit)}: {source.Label(row.Visit)}"),
            history.Scale.Labels,
            (rating, column) => rows[column].Chances?[rating] is > 0 and var chance ? chance : double.NaN);

        // Low in each cell, clear of its number.
        plot.Curve(path.Select(each => (double)each.Index), path.Select(each => each.Item.Likeliest + 0.3), "Likeliest history", color: 1, shape: "hvh")
            .Markers(path.Select(each => (double)each.Index), path.Select(each => each.Item.Likeliest + 0.3), color: 1);
        return Array.FindIndex(rows, row => !source.IsOld(row.Visit)) is > 0 and var first ? plot.VerticalLine(first - 0.5, "new criteria") : plot;
    }

    private static Plot Archive(TranslatedInspections archive)
    {
        var byRecord = archive.InDoubt.Where(row => row.Chances is not null).ToLookup(row => row.Visit.Rating);
        var (plot, records) = archive.Fit.Layout.Readings.HidesStates
            ? (new Plot("True rating", "Rating recorded", "The share of each recorded rating's inspections in each true rating"), archive.Source.RecordedScale)
            : (new Plot("New rating", "Old rating recorded", "The share of each old rating's inspections in each new rating"), archive.Source.OldScale!);
        return plot.HeatMap(
            archive.Scale.Labels,
            records.Labels,
            (record, rating) => byRecord[record].Select(row => row.Chances![rating]).DefaultIfEmpty().Average() is > 0 and var share ? share : double.NaN,
            decimals: 3);
    }

    private static string Truth(TranslatedInspections history) => history.Fit.Layout.Readings.HidesStates ? "True rating" : "New rating";
}
