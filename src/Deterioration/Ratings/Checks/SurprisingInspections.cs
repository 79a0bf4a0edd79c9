using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// The inspections whose rating is outside the range predicted from the one before, the least likely first: candidates for
/// a closer look, or for a mistake in the record.
/// </summary>
public sealed class SurprisingInspections : Result
{
    private const int MostShown = 10;

    private readonly RatingFit fit;
    private readonly PairSet set;
    private readonly RatingScale scale;
    private readonly (Pair Pair, double Chance, bool IsWorse)[] rows;

    internal SurprisingInspections(RatingFit fit, PairPredictions predictions)
    {
        (this.fit, set, scale) = (fit, predictions.Set, predictions.Scale);
        var (limit, found) = ((1 - fit.Level) / 2, new List<(Pair Pair, double Chance, bool IsWorse)>());
        foreach (var (i, pair) in set.Pairs.Index())
        {
            var row = predictions[i];
            for (var to = 0; to < row.Length; to++)
            {
                var (asBad, asGood) = (Vectors.Sum(row.AsSpan(to)), Vectors.Sum(row.AsSpan(0, to + 1)));
                if (Math.Min(asBad, asGood) < limit)
                {
                    ExpectedCount += row[to];
                    found.AddRange(to == pair.To ? [(pair, Math.Min(asBad, asGood), asBad < asGood)] : []);
                }
            }
        }

        rows = [.. found.OrderBy(row => row.Chance)];
    }

    /// <summary>How many are outside their range.</summary>
    public int Count => rows.Length;

    /// <summary>How many would be, on average, if the model were right.</summary>
    public double ExpectedCount { get; }

    /// <summary>All of them.</summary>
    public override Microsoft.Data.Analysis.DataFrame ToDataFrame() => TableOf(Count).ToDataFrame();

    internal override Report Describe() => new($"Inspections outside the predicted {Format.Percent(fit.Level)} range", [
        new Paragraph($"{Format.Count(Count)} of {Format.Count(set.Pairs.Length, "pair")}. If the model were right, about {Format.Fixed(ExpectedCount, 0)} would be."),
        .. Count == 0 ? [] : new[] { TableOf(MostShown) with { Caption = Count > MostShown ? $"The {MostShown} least likely. ToDataFrame() has all." : null } },
        .. Tally.Describe(set == fit.Pairs ? [] : set.LeftOut)]);

    private Table TableOf(int count) => new(
        ["record", "asset", "from", "to", "interval", "deterioration", "chance of this or beyond"],
        [.. rows.Take(count).Select(row => new Cell[]
        {
            set.Archive.Records.Where(row.Pair.EndRow),
            row.Pair.Asset < 0 ? "" : set.Archive.AssetNames[row.Pair.Asset],
            scale.Labels[row.Pair.From],
            scale.Labels[row.Pair.To],
            row.Pair.Interval,
            row.IsWorse ? "faster" : "slower",
            new(Format.Significant(row.Chance, 2), row.Chance),
        })]);
}
