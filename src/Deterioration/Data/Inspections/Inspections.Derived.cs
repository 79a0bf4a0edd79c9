namespace Deterioration.Data;

public sealed partial class Inspections
{
    /// <summary>Pairs that a model made from histories of its own, taken as they are.</summary>
    internal static Inspections OfPairs(Records records, RatingScale scale, Pair[] pairs, IReadOnlyList<string> assetNames, bool areDates) =>
        new(records, scale, [], []) { Pairs = pairs, AssetNames = assetNames, AreDates = areDates };

    /// <summary>The pairs of some histories, with improvements left out and counted.</summary>
    internal static Inspections OfHistories(Records records, RatingScale scale, Histories histories, Column rating, Tally tally, string[] usedColumns)
    {
        var pairs = histories.Visits.Zip(histories.Visits.Skip(1)).Where(two => two.First.Asset == two.Second.Asset && two.First.Time < two.Second.Time)
            .Select(two => new Pair(two.First.Rating, two.Second.Rating, two.Second.Time - two.First.Time, two.First.Asset, two.First.Row, two.Second.Row));
        return Create(records, scale, pairs, tally, rating, histories, usedColumns);
    }
}
