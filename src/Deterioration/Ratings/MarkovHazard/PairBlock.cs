using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Rows with the same two ratings, laid out for vector instructions. Spare lanes repeat the last row with no weight.</summary>
internal sealed class PairBlock
{
    // Small enough that a block and its scratch space stay in the first-level cache.
    public const int MostRows = 256;

    private PairBlock(PairSet set, int[] groups, int[] first, double[] weights, double[] intervals)
    {
        (From, To, Groups) = (set.Pairs[first[groups[0]]].From, set.Pairs[first[groups[0]]].To, groups);
        var vectors = (groups.Length + Vector512<double>.Count - 1) / Vector512<double>.Count;
        (Weights, LogIntervals, Terms) = (new Vector512<double>[vectors], new Vector512<double>[vectors], new Vector512<double>[set.Columns.Length][]);
        for (var term = 0; term < Terms.Length; term++)
        {
            Terms[term] = new Vector512<double>[vectors];
            Gather(Lanes(Terms[term]), set.Columns[term], groups, first);
        }

        Gather(Lanes(Weights)[..groups.Length], weights, groups, null);
        Gather(Lanes(LogIntervals), intervals, groups, null);
        foreach (ref var interval in Lanes(LogIntervals))
        {
            interval = Math.Log(interval);
        }
    }

    public int From { get; }

    public int To { get; }

    /// <summary>The group of pairs that each row stands for.</summary>
    public int[] Groups { get; }

    public Vector512<double>[] Weights { get; }

    public Vector512<double>[] LogIntervals { get; }

    public Vector512<double>[][] Terms { get; }

    public static Span<double> Lanes(Vector512<double>[] vectors) => MemoryMarshal.Cast<Vector512<double>, double>(vectors.AsSpan());

    /// <summary>One row for each group, weighted by its size.</summary>
    /// <param name="set">The pairs.</param>
    /// <param name="groups">Their groups.</param>
    /// <param name="joinStays">Whether a group with no change of rating becomes one long stay, which has the same likelihood.</param>
    public static PairBlock[] Of(PairSet set, Groups groups, bool joinStays)
    {
        Data.Memory.Reclaim(groups.Count);
        var (weights, intervals, ratings) = (new double[groups.Count], new double[groups.Count], set.Source.Scale.Count);
        var buckets = new List<int>?[ratings * ratings];
        for (var i = 0; i < set.Pairs.Length; i++)
        {
            var (pair, group) = (set.Pairs[i], groups.Of[i]);
            if (weights[group] == 0)
            {
                (buckets[(pair.From * ratings) + pair.To] ??= []).Add(group);
            }

            (weights[group], intervals[group]) = joinStays && pair.From == pair.To ? (1, intervals[group] + pair.Interval) : (weights[group] + 1, pair.Interval);
        }

        var blocks = new List<PairBlock>();
        foreach (var bucket in buckets)
        {
            for (var start = 0; start < bucket?.Count; start += MostRows)
            {
                blocks.Add(new PairBlock(set, bucket.Slice(start, Math.Min(MostRows, bucket.Count - start)).ToArray(), groups.First, weights, intervals));
            }
        }

        return [.. blocks];
    }

    private static void Gather(Span<double> target, double[] source, int[] groups, int[]? rows)
    {
        for (var lane = 0; lane < target.Length; lane++)
        {
            var group = groups[Math.Min(lane, groups.Length - 1)];
            target[lane] = source[rows is null ? group : rows[group]];
        }
    }
}
