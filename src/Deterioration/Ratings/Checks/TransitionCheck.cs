using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The number of pairs observed for each two ratings, beside the number that a fit expects at their intervals and covariates.</summary>
public sealed class TransitionCheck : Result
{
    private const double LargeResidual = 3;

    private readonly double[][] observed, expected, variance;
    private readonly IReadOnlyList<LeftOutRows> leftOut;

    internal TransitionCheck(RatingFit fit, PairPredictions predictions)
    {
        (Scale, leftOut) = (predictions.Scale, predictions.Set == fit.Pairs ? [] : predictions.Set.LeftOut);
        (observed, expected, variance) = (Square(), Square(), Square());
        foreach (var (i, pair) in predictions.Set.Pairs.Index())
        {
            observed[pair.From][pair.To]++;
            foreach (var (to, probability) in predictions[i].Index())
            {
                expected[pair.From][to] += probability;
                variance[pair.From][to] += probability * (1 - probability);
            }
        }

        double[][] Square() => Matrices.Zero(Scale.Count, Scale.Count);
    }

    /// <summary>The ratings.</summary>
    public RatingScale Scale { get; }

    /// <summary>The cells in which something was seen or could have been, with ratings counted from 0.</summary>
    internal IEnumerable<(int From, int To, double Observed, double Expected, double Residual)> Cells =>
        from first in Enumerable.Range(0, Scale.Count)
        from second in Enumerable.Range(0, Scale.Count)
        where variance[first][second] > 1e-12 || observed[first][second] - expected[first][second] > 0.5
        select (first, second, observed[first][second], expected[first][second], Residual(observed[first][second], expected[first][second], variance[first][second]));

    /// <summary>The counts for one transition.</summary>
    public (int Observed, double Expected) this[Rating from, Rating to] => ((int)observed[from.On(Scale)][to.On(Scale)], expected[from.On(Scale)][to.On(Scale)]);

    /// <summary>A row for each transition, with its residual in standard deviations.</summary>
    public override Microsoft.Data.Analysis.DataFrame ToDataFrame() => new Table(
        ["from", "to", "observed", "expected", "residual"],
        [.. Cells.Select(cell => new Cell[] { Scale.Labels[cell.From], Scale.Labels[cell.To], cell.Observed, cell.Expected, cell.Residual })]).ToDataFrame();

    internal override Report Describe()
    {
        var cells = Cells.ToDictionary(cell => (cell.From, cell.To));
        var far = cells.Values.Where(cell => Math.Abs(cell.Residual) > LargeResidual).OrderByDescending(cell => Math.Abs(cell.Residual))
            .Select(cell => $"{Scale.Labels[cell.From]} → {Scale.Labels[cell.To]} ({Format.Count((long)cell.Observed)} against {Format.Fixed(cell.Expected, 1)})").ToList();
        var rows = cells.Keys.Select(key => key.From).Distinct().Select(from => (Cell[])[Scale.Labels[from], .. Scale.Labels.Select((_, to) =>
            cells.TryGetValue((from, to), out var cell) ? new Cell(Format.Count((long)cell.Observed), cell.Observed, Format.Fixed(cell.Expected, 1)) : Cell.Empty)]);
        return new("Observed (and expected) transitions", [
            new Table(["from \\ to", .. Scale.Labels], [.. rows]),
            far.Count == 0
                ? new Paragraph("Every count is within 3 standard deviations of what the fit expects.")
                : new Warning($"The model misses these counts by more than 3 standard deviations: {Format.List(far, 6)}."),
            new Note("The deviations take the pairs to be independent."),
            .. Tally.Describe(leftOut)]);
    }

    // The signed root of the binomial deviance with the same mean and variance. Pearson's residual would flag any one rare jump.
    private static double Residual(double count, double mean, double spread)
    {
        var trials = Math.Min(1e9, mean * mean / Math.Max(mean - spread, 1e-300));
        var deviance = 2 * (Term(count, Math.Max(mean, 1e-300)) + Term(trials - count, Math.Max(trials - mean, 1e-300)));
        return Math.Sign(count - mean) * Math.Sqrt(Math.Max(0, deviance));

        static double Term(double seen, double due) => (seen > 0 ? (seen * Math.Log(seen / due)) - seen : 0) + due;
    }
}
