using Deterioration.Data;

namespace Deterioration.Ratings;

/// <summary>A visit that no hidden history can reach from those before.</summary>
/// <param name="Pair">The pair that it ends.</param>
/// <param name="Visit">Its place among the visits, or -1 for a loose pair.</param>
/// <param name="Words">Which it is, for a message.</param>
internal sealed record ForbiddenVisit(Pair Pair, int Visit, string Words);

/// <summary>For each pair that a model allows, the sets of hidden states that its whole history leaves possible at its two ends.</summary>
/// <param name="Kept">The places of these pairs among those that were offered.</param>
/// <param name="Openings">How each starts.</param>
/// <param name="Before">The states at its start.</param>
/// <param name="After">The states at its end.</param>
/// <param name="Forbidden">The pairs that are not allowed. The history starts afresh after each.</param>
internal sealed record HiddenPaths(int[] Kept, Opening[] Openings, ulong[] Before, ulong[] After, List<ForbiddenVisit> Forbidden)
{
    public static HiddenPaths Of(PairSet set, MovePlan plan, ReadingPattern readings)
    {
        var (reach, starts) = (plan.Reach(), Array.ConvertAll(readings.Start, row => HiddenStates.SetOf(row.Columns)));
        var (kept, openings, forbidden) = (new List<int>(), new List<Opening>(), new List<ForbiddenVisit>());
        var (before, after) = (new List<ulong>(), new List<ulong>());
        for (var i = 0; i < set.Pairs.Length; i++)
        {
            var pair = set.Pairs[i];
            var opening = OpeningOf(set, i, kept.Count == 0 ? -1 : kept[^1]);
            var from = opening switch { Opening.Built => 1UL, Opening.Continued => after[^1], _ => starts[pair.From + set.CodeShift] };
            var to = Onward(from, pair.Interval, reach) & readings.Behind(pair.To + set.CodeShift);
            if (to == 0)
            {
                forbidden.Add(Forbid(set, i));
                continue;
            }

            kept.Add(i);
            openings.Add(opening);
            before.Add(from);
            after.Add(to);
        }

        for (var k = kept.Count - 1; k >= 0; k--)
        {
            after[k] = k + 1 < kept.Count && openings[k + 1] == Opening.Continued ? before[k + 1] : after[k];
            before[k] = Leading(before[k], after[k], set.Pairs[kept[k]].Interval, reach);
        }

        return new([.. kept], [.. openings], [.. before], [.. after], forbidden);
    }

    private static Opening OpeningOf(PairSet set, int pair, int previous)
    {
        if (set.Ends is not { } ends)
        {
            return Opening.Fresh;
        }

        // An inspection on the build date that finds the best rating is that date itself, and is in no pair as an end.
        var (visits, first) = (set.Archive.Visits, ends[pair] - 1);
        if (visits[first].IsBuilt || PairBinding.RepeatsBuild(set.Archive, first))
        {
            return Opening.Built;
        }

        return previous >= 0 && ends[previous] == first ? Opening.Continued : Opening.Fresh;
    }

    private static ulong Onward(ulong states, double interval, ulong[] reach)
    {
        var onward = states;
        for (var rest = states; rest != 0 && interval > 0; rest &= rest - 1)
        {
            onward |= reach[System.Numerics.BitOperations.TrailingZeroCount(rest)];
        }

        return onward;
    }

    // Those of some states that can lead to any of others.
    private static ulong Leading(ulong states, ulong ends, double interval, ulong[] reach)
    {
        var leading = 0UL;
        for (var rest = states; rest != 0; rest &= rest - 1)
        {
            var one = rest & ~(rest - 1);
            leading |= (Onward(one, interval, reach) & ends) == 0 ? 0 : one;
        }

        return leading;
    }

    private static ForbiddenVisit Forbid(PairSet set, int place)
    {
        var (archive, pair) = (set.Archive, set.Pairs[place]);
        return set.Ends is { } ends
            ? new(pair, ends[place], archive.Explain(ends[place]))
            : new(pair, -1, $"{archive.Scale.Labels[pair.To]} after {archive.Scale.Labels[pair.From]}");
    }
}
