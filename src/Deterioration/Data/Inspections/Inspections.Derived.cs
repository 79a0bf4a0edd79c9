namespace Deterioration.Data;

public sealed partial class Inspections
{
    /// <summary>The pairs of some histories, with improvements left out and counted.</summary>
    internal static Inspections OfHistories(Records records, RatingScale scale, Histories histories, Tally tally, string[] usedColumns, Column? rating = null) =>
        Create(records, scale, histories.Pairs(), tally, rating, histories, usedColumns, mayImprove: true);

    /// <summary>Other visits to the same assets.</summary>
    internal Inspections With(Records records, Visit[] visits) =>
        OfHistories(records, Scale, new(visits, AssetNames, AreDates, DateOrder), new Tally(records, strict: false), [.. UsedColumns]);

    /// <summary>These histories and more. Unlike in <see cref="Append"/>, an asset of the same name continues its history.</summary>
    internal Inspections Continue(Inspections more)
    {
        var pooled = Append(more);
        if (pooled.Visits.Length > 0)
        {
            return pooled;
        }

        var (mine, theirs) = (OnScale(this), OnScale(more));
        var tally = new Tally(pooled.Records, strict: false);
        var joined = OfHistories(pooled.Records, pooled.Scale, mine.Continued(theirs, Records.Count, 0, visit => pooled.Scale.Labels[visit.Rating], tally), tally, []);
        return new(pooled.Records, pooled.Scale, Tally.Sum(pooled.LeftOut.Where(rows => rows.Reason != Improves), joined.LeftOut), pooled.Warnings)
        {
            Pairs = joined.Pairs,
            Improvements = joined.Improvements,
            Visits = joined.Visits,
            AssetNames = joined.AssetNames,
            AreDates = joined.AreDates,
            UsedColumns = pooled.UsedColumns,
        };

        Histories OnScale(Inspections part)
        {
            var shift = pooled.Scale.IndexOf(part.Scale.Labels[0]);
            return new(Array.ConvertAll(part.Visits, visit => visit with { Rating = visit.IsBuilt ? 0 : visit.Rating + shift }), part.AssetNames, part.AreDates);
        }
    }
}
