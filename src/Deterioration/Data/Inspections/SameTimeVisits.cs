using System.Runtime.CompilerServices;

namespace Deterioration.Data;

/// <summary>Keeps one of an asset's inspections at any one time: repeats are merged, and different ratings are settled by the policy.</summary>
/// <param name="records">The table.</param>
/// <param name="rating">The ratings' column, for messages.</param>
/// <param name="tally">Takes the rows that are not kept.</param>
internal sealed class SameTimeVisits(Records records, Column rating, Tally tally)
{
    private static readonly string Option = ReadOptions.Mention(nameof(ReadOptions.Conflicts));

    private readonly ConflictPolicy policy = records.Options.Conflicts;

    /// <summary>Merges visits that are sorted by asset, time and row. The array is reused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Visit[] Merge(Visit[] visits)
    {
        var count = 0;
        for (int start = 0, end; start < visits.Length; start = end)
        {
            end = start + 1;
            while (end < visits.Length && visits[end].Time == visits[start].Time && visits[end].Asset == visits[start].Asset)
            {
                end++;
            }

            if (end == start + 1)
            {
                visits[count++] = visits[start];
            }
            else if (Settle(visits[start..end]) is { } kept)
            {
                visits[count++] = kept;
            }
        }

        Array.Resize(ref visits, count);
        return visits;
    }

    private Visit? Settle(Visit[] same)
    {
        var differing = Array.FindIndex(same, visit => visit.Rating != same[0].Rating);
        var kept = differing < 0 ? same[0] : Choose(same, same[differing]);
        foreach (var visit in same.Where(visit => visit != kept))
        {
            tally.AddHarmless(visit.Rating == kept?.Rating ? "repeats an inspection" : ConflictReason(), visit.Row, rating);
        }

        return kept;
    }

    private Visit? Choose(Visit[] same, Visit differing)
    {
        if (policy == ConflictPolicy.Refuse || records.Options.Strict)
        {
            throw new DeteriorationException(
                $"{records.Quote(differing.Row, rating)} conflicts with {records.Quote(same[0].Row, rating)}: one asset has two ratings at one time. "
                + $"Correct one, or read without being strict and settle it with {Option}.");
        }

        tally.Warn($"Some assets have different ratings at one time. {Option} chooses which of them counts.");
        return policy switch
        {
            ConflictPolicy.Worst => same.MaxBy(visit => visit.Rating),
            ConflictPolicy.Best => same.MinBy(visit => visit.Rating),
            ConflictPolicy.First => same[0],

            // Of the last rows that agree, the first stands for the others, as with any repeat.
            ConflictPolicy.Last => same[Array.FindLastIndex(same, visit => visit.Rating != same[^1].Rating) + 1],
            _ => null,
        };
    }

    private string ConflictReason()
    {
        var kept = policy == ConflictPolicy.LeaveOut ? "none" : $"the {policy.ToString().ToLowerInvariant()}";
        return $"another rating at the same time; {kept} is kept";
    }
}
