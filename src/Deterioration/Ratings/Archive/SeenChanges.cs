using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The repairs and jumps that the changes in some data suggest: those that the conversion does not explain. Whether misreading does is
/// left to the likelihood, since one repair by one rating looks like a misreading, and many that last do not.
/// </summary>
internal static class SeenChanges
{
    public static List<Move> Of(PairSet offered, RatingParts parts, MovePlan named, ReadingPattern readings)
    {
        var (repairs, jumps) = (parts.Repairs.Seen != SeenMoves.None, parts.Jumps.Seen != SeenMoves.None);
        var moves = new HashSet<Move>();
        foreach (var (from, to) in Changes(offered.Pairs, offered.CodeShift))
        {
            var meanings = Between(readings.AtFaceValue(from), readings.AtFaceValue(to)).ToList();
            var isRepair = meanings.TrueForAll(move => move.To < move.From);
            var isJump = meanings.TrueForAll(move => move.To > move.From + 1);
            if ((repairs && isRepair) || (jumps && isJump))
            {
                moves.UnionWith(meanings);
            }
        }

        // Small changes that each have an explanation can add up to a history that has none.
        if (repairs && (readings.HidesStates || readings.Olds > 0))
        {
            var forbidden = HiddenPaths.Of(offered, named.With([.. moves]), readings).Forbidden;
            foreach (var (from, to) in Changes([.. forbidden.Select(visit => visit.Pair)], offered.CodeShift))
            {
                moves.UnionWith(Between(readings.Ratings(from), readings.AtFaceValue(to)).Where(move => move.To < move.From));
            }
        }

        return [.. moves.Where(move => !named.Has(move)).OrderBy(move => (move.From, move.To))];
    }

    private static HashSet<Move> Changes(Pair[] pairs, int shift)
    {
        var changes = new HashSet<Move>();
        foreach (ref var pair in pairs.AsSpan())
        {
            if (pair.Interval > 0)
            {
                changes.Add(new(pair.From + shift, pair.To + shift));
            }
        }

        return changes;
    }

    private static IEnumerable<Move> Between(int[] firsts, int[] seconds) => firsts.SelectMany(from => seconds.Select(to => new Move(from, to)));
}
