using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The probability of each rating after an interval, given the rating before it.</summary>
public sealed class TransitionMatrix : Result
{
    private readonly IReadOnlyList<Block> notes;

    internal TransitionMatrix(string title, RatingScale scale, IReadOnlyList<IReadOnlyList<Estimate>> rows, IEnumerable<Block> notes) =>
        (Title, Scale, Rows, this.notes) = (title, scale, rows, [.. notes]);

    /// <summary>The ratings of the rows and columns.</summary>
    public RatingScale Scale { get; }

    /// <summary>A row for each rating before. A counted matrix has an empty row for a rating in which no pair starts.</summary>
    public IReadOnlyList<IReadOnlyList<Estimate>> Rows { get; }

    internal string Title { get; }

    /// <summary>What the rows and columns are.</summary>
    internal string Corner { get; init; } = "from \\ to";

    /// <summary>One probability.</summary>
    public Estimate this[Rating from, Rating to] => Rows[from.On(Scale)] is { Count: > 0 } row
        ? row[to.On(Scale)]
        : throw new DeteriorationException($"No counted pair starts in rating {from}.");

    internal static TransitionMatrix Of(RatingFit fit, string title, double years, Func<double[], double[][]> matrix, int mostDraws = Fit.IntervalDraws)
    {
        RequireTime(years);
        var entries = fit.Map(point => [.. matrix(point).SelectMany(row => row)], average: true, Math.Min(mostDraws, fit.MostDraws));
        var span = years == 1 ? fit.TimeUnit[..^1] : fit.TimeUnit;
        return new($"{title}, over {Format.Plain(years)} {span}", fit.Scale, [.. entries.Chunk(fit.Scale.Count)], fit.Footnotes(average: true));
    }

    internal static double RequireTime(double years) =>
        years >= 0 && double.IsFinite(years) ? years : throw new DeteriorationException($"A time must be zero or more, not {Format.Plain(years)}.");

    internal override Report Describe() => new(Title, [
        new Table([Corner, .. Scale.Labels], [.. Rows.Select((row, from) => (Cell[])[Scale.Labels[from], .. Scale.Labels.Select((_, to) => Show(row, from, to))])]),
        .. notes]);

    // What cannot happen is a plain 0, and a probability too small to show has no interval.
    private static Cell Show(IReadOnlyList<Estimate> row, int from, int to) => row.Count == 0 ? Cell.Empty
        : to < from && row[to].Upper == 0 ? new Cell("0", row[to])
        : row[to].Upper < 5e-5 || row[to].Lower > 1 - 5e-5 ? Cell.Of(row[to], 4) with { Interval = null }
        : Cell.Of(row[to], 4);
}
