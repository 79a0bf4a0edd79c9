using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The probability that an asset in each new rating was given each old one.</summary>
public sealed class ConversionMatrix : Result
{
    internal ConversionMatrix(CriteriaChangeFit fit)
    {
        (Fit, var layout) = (fit, fit.Layout);

        // Rounding, so that a share that is certainly 1 has no interval.
        var shares = fit.Map(point => Array.ConvertAll(layout.Shares(point), share => share > 1 - 1e-14 ? 1 : share), average: true);
        Rows = [.. layout.Rows.Take(Scale.Count).Select(row => fit.Knows(row)
            ? OldScale.Labels.Select((_, old) => layout.Conversion(row.Row.Rating, old) is >= 0 and var place ? shares[place] : Estimate.Exact(0)).ToArray()
            : [])];
    }

    /// <summary>The new ratings, of the rows.</summary>
    public RatingScale Scale => Fit.Scale;

    /// <summary>The old ratings, of the columns.</summary>
    public RatingScale OldScale => Fit.OldScale;

    /// <summary>A row for each new rating. It is empty if the data say nothing of it.</summary>
    public IReadOnlyList<IReadOnlyList<Estimate>> Rows { get; }

    internal CriteriaChangeFit Fit { get; }

    /// <summary>One probability.</summary>
    public Estimate this[Rating rating, Rating old] => Rows[rating.On(Scale)] is { Count: > 0 } row
        ? row[old.On(OldScale)]
        : throw new DeteriorationException($"The fit says nothing of how {rating} appears under the old criteria.");

    /// <summary>Whether a probability was estimated or stated, and not ruled out by the pattern.</summary>
    internal bool Shows(int rating, int old) => Rows[rating].Count > 0 && Fit.Layout.Conversion(rating, old) >= 0;

    internal Table ToTable() => new(["new \\ old", .. OldScale.Labels], [.. Rows.Select((row, rating) => (Cell[])[
        Scale.Labels[rating],
        .. OldScale.Labels.Select((_, old) => Shows(rating, old) ? Cell.Of(row[old], 3) : row.Count == 0 ? new Cell("?", null) : new Cell("", row[old]))])]);

    internal override Report Describe() => new("Conversion: the probability that a new rating appears as each old one", [ToTable(), .. Fit.Footnotes(average: true)]);
}
