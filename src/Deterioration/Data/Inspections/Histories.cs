using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Inspections sorted by asset and time, with repeats merged and conflicts settled. <see cref="SiteStarts"/> adds the build dates.</summary>
internal sealed record Histories(Visit[] Visits, IReadOnlyList<string> AssetNames, bool AreDates, string? DateOrder = null)
{
    /// <summary>Reads histories. Rows are left out before any are paired, so a gap joins the inspections on either side of it.</summary>
    /// <param name="records">The table.</param>
    /// <param name="asset">The assets' column; with none, each row is an asset, named by its place.</param>
    /// <param name="time">The times of inspection.</param>
    /// <param name="rating">The ratings' column, for messages.</param>
    /// <param name="ratings">Each row's rating, from <see cref="RatingScale.Read"/>.</param>
    /// <param name="tally">Takes the rows left out, and the warnings.</param>
    /// <param name="given">The times, if they are not to be read as a calendar's.</param>
    public static Histories Read(Records records, Column? asset, Column time, Column rating, int[] ratings, Tally tally, Times? given = null)
    {
        var (assets, names) = asset is not null ? Identifiers.Read(records, asset, "asset", tally)
            : ([.. Enumerable.Range(0, records.Count)], [.. Enumerable.Range(1, records.Count).Select(number => NumberText.Write(number))]);
        var times = given ?? records.Times(time, calendar: true);
        tally.Warn(times.Warning);
        var visits = new List<Visit>(records.Count);
        for (var row = 0; row < records.Count; row++)
        {
            if (assets[row] < 0)
            {
                tally.Add("no asset", row, asset);
            }
            else if (RatingScale.Accept(ratings[row], row, rating, tally) && tally.Accept(times[row], times.AreDates ? "date" : "time", row, time))
            {
                visits.Add(new(assets[row], times[row], ratings[row], row, false));
            }
        }

        tally.Warn(times.AreDates ? FarDate(visits, records, time) : null);
        visits.Sort((a, b) => (a.Asset, a.Time, a.Row).CompareTo((b.Asset, b.Time, b.Row)));
        tally.Warn(times.AreDates ? null : GapsAsTimes.InHistories(visits, time));
        Merge(visits, records, rating, tally);

        // Assets with no usable row are dropped, so that the names are those of the histories.
        var kept = new List<string>();
        for (var (i, previous) = (0, -1); i < visits.Count; i++)
        {
            kept.AddRange(visits[i].Asset == previous ? [] : [names[visits[i].Asset]]);
            (previous, visits[i]) = (visits[i].Asset, visits[i] with { Asset = kept.Count - 1 });
        }

        return new([.. visits], kept, times.AreDates, times.Order);
    }

    /// <summary>Whether a visit has the same asset as the one before.</summary>
    public bool Follows(int visit) => visit > 0 && visit < Visits.Length && Visits[visit].Asset == Visits[visit - 1].Asset;

    /// <summary>Whether a visit is an inspection that comes some time after the one before, or after a start.</summary>
    public bool EndsPair(int visit) => Follows(visit) && !Visits[visit].IsBuilt && Visits[visit].Time > Visits[visit - 1].Time;

    public IEnumerable<Pair> Pairs() => Enumerable.Range(0, Visits.Length).Where(EndsPair).Select(i => Pair.Of(Visits[i - 1], Visits[i]));

    /// <summary>These histories and more. An asset of the same name continues its history, and a visit that is in both counts once.</summary>
    /// <param name="more">The others.</param>
    /// <param name="rows">The number of rows in this table, which the others' follow.</param>
    /// <param name="olds">The number of ratings under old criteria. One inspection may have a rating under each.</param>
    /// <param name="label">A visit's rating in words.</param>
    /// <param name="tally">Takes the repeats.</param>
    public Histories Continued(Histories more, int rows, int olds, Func<Visit, string> label, Tally tally)
    {
        var names = AssetNames.Union(more.AssetNames).ToList();
        var places = names.Index().ToDictionary(name => name.Item, name => name.Index);
        var later = more.Visits.Select(visit => visit with { Asset = places[more.AssetNames[visit.Asset]], Row = visit.Row + rows });
        var (visits, areDates) = (new List<Visit>(), AreDates || more.AreDates);
        foreach (var same in Visits.Concat(later).GroupBy(visit => (visit.Asset, visit.Time, visit.IsBuilt, visit.Rating < olds)))
        {
            var first = same.First();
            visits.Add(first);
            foreach (var repeat in same.Skip(1).Where(visit => !visit.IsBuilt))
            {
                tally.AddHarmless(repeat.Rating == first.Rating ? "repeats an inspection" : throw new DeteriorationException(
                    $"Asset {names[first.Asset]} is rated {label(first)} in one set and {label(repeat)} in the other, both at {Times.Show(first.Time, areDates)}. " +
                    "Different assets need different names."), repeat.Row);
            }
        }

        // A start at the very time of an inspection came first only if that found the best rating.
        var ordered = visits.OrderBy(visit => (visit.Asset, visit.Time, visit.IsBuilt ? 0 : visit.Rating == 0 || visit.Rating == olds ? 1 : -1, visit.Rating));
        return new([.. ordered], names, areDates);
    }

    // A mistyped year, or 1900-01-01 for "unknown", makes one interval that outweighs all the others.
    private static string? FarDate(List<Visit> visits, Records records, Column time)
    {
        const double FarYears = 75;
        var some = visits.Where((_, i) => i % (1 + (visits.Count / 1000)) == 0).Select(visit => visit.Time).Order().ToList();
        var far = visits.FindAll(visit => Math.Abs(visit.Time - some[some.Count / 2]) > FarYears);
        return far.Count == 0 ? null
            : $"Check {Format.Count(far.Count, "inspection date")} more than {Format.Plain(FarYears)} years from the middle one (first: {records.Quote(far[0].Row, time)}). "
            + "Such a date is used as it stands, and weighs heavily.";
    }

    private static void Merge(List<Visit> visits, Records records, Column rating, Tally tally)
    {
        var policy = records.Options.Conflicts;
        var option = ReadOptions.Mention(nameof(ReadOptions.Conflicts));
        var conflict = $"another rating at the same time; {(policy == ConflictPolicy.LeaveOut ? "none" : "the " + policy.ToString().ToLowerInvariant())} is kept";
        var count = 0;
        for (int start = 0, end; start < visits.Count; start = end)
        {
            var (chosen, agree) = (visits[start], true);
            for (end = start + 1; end < visits.Count && (visits[end].Asset, visits[end].Time) == (chosen.Asset, chosen.Time); end++)
            {
                var other = visits[end];
                if (other.Rating == chosen.Rating)
                {
                    continue;
                }

                if (policy == ConflictPolicy.Refuse || records.Options.Strict)
                {
                    throw new DeteriorationException(
                        $"{records.Quote(other.Row, rating)} conflicts with {records.Quote(chosen.Row, rating)}: one asset has two ratings at one time. "
                        + $"Correct one, or read without being strict and settle it with {option}.");
                }

                agree = false;
                chosen = policy == ConflictPolicy.Last || policy == (other.Rating > chosen.Rating ? ConflictPolicy.Worst : ConflictPolicy.Best) ? other : chosen;
            }

            var keep = agree || policy != ConflictPolicy.LeaveOut;
            for (var i = start; i < end; i++)
            {
                if (!keep || visits[i].Row != chosen.Row)
                {
                    tally.AddHarmless(keep && visits[i].Rating == chosen.Rating ? "repeats an inspection" : conflict, visits[i].Row, rating);
                }
            }

            if (keep)
            {
                visits[count++] = chosen;
            }

            tally.Warn(agree ? null : $"Some assets have different ratings at one time. {option} chooses which of them counts.");
        }

        visits.RemoveRange(count, visits.Count - count);
    }
}
