using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The probability that an asset in each new rating was given each old one.</summary>
public sealed class ConversionMatrix : Result
{
    internal const string Title = "Conversion: the probability that a new rating appears as each old one";

    internal ConversionMatrix(RatingFit fit)
    {
        Fit = fit;
        OldScale = fit.Layout.Readings.OldScale ?? throw new DeteriorationException("The model has no change of criteria, so it has no conversion.");
        Rows = ShareRows.Of(fit, RowKind.Conversion, OldScale.Count);
    }

    /// <summary>The new ratings, of the rows.</summary>
    public RatingScale Scale => Fit.Scale;

    /// <summary>The old ratings, of the columns.</summary>
    public RatingScale OldScale { get; }

    /// <summary>A row for each new rating. It is empty if the data say nothing of it.</summary>
    public IReadOnlyList<IReadOnlyList<Estimate>> Rows { get; }

    internal RatingFit Fit { get; }

    /// <summary>One probability.</summary>
    public Estimate this[Rating rating, Rating old] => Rows[rating.On(Scale)] is { Count: > 0 } row
        ? row[old.On(OldScale)]
        : throw new DeteriorationException($"The fit says nothing of how {rating} appears under the old criteria.");

    /// <summary>Whether a probability was estimated or stated, and not ruled out by the pattern.</summary>
    internal bool Shows(int rating, int old) => Rows[rating].Count > 0 && Fit.Layout.Shares.Place(RowKind.Conversion, rating, old) >= 0;

    internal Table ToTable() => new(["new \\ old", .. OldScale.Labels], [.. Rows.Select((row, rating) => (Cell[])[
        Scale.Labels[rating],
        .. OldScale.Labels.Select((_, old) => Shows(rating, old) ? Cell.Of(row[old], 3) : row.Count == 0 ? new Cell("?", null) : new Cell("", row[old]))])]);

    internal override Report Describe() => new(Title, [ToTable(), .. Fit.Footnotes(average: true)]);
}

/// <summary>A fit's rows of shares, with their intervals.</summary>
internal static class ShareRows
{
    /// <summary>A row for each rating, which is empty if the fit says nothing of it.</summary>
    public static Estimate[][] Of(RatingFit fit, RowKind kind, int columns)
    {
        // Rounding, so that a share that is certainly 1 has no interval.
        var layout = fit.Layout.Shares;
        var rows = Array.FindAll(layout.Rows, row => row.Row.Kind == kind);
        var (first, end) = (rows[0].Offset, rows[^1].Offset + rows[^1].Row.Columns.Length);
        var shares = fit.Map(point => Array.ConvertAll(layout.Shares(point)[first..end], share => share > 1 - 1e-14 ? 1 : share), average: true);
        return Array.ConvertAll(rows, row => !layout.IsKnown(fit.Estimation, row) ? [] : Enumerable.Range(0, columns)
            .Select(column => layout.Place(kind, row.Row.Rating, column) is >= 0 and var place ? shares[place - first] : Estimate.Exact(0)).ToArray());
    }
}
