using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A piece of time in each row of a <see cref="PairBlock"/>.</summary>
/// <param name="Lengths">Its lengths; for a route by steps alone, their logarithms.</param>
/// <param name="Values">Each term's values on it.</param>
internal sealed record Piece(Vector512<double>[] Lengths, Vector512<double>[][] Values)
{
    /// <summary>A rate's year's effect in the rows of one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> YearEffects(YearLane lane, int vector, ReadOnlySpan<double> point)
    {
        var years = Values[lane.Term][vector];
        if (years == Vector512.Create(years[0]))
        {
            return Vector512.Create(lane.At(point, years[0]));
        }

        var effects = Vector512<double>.Zero;
        for (var row = 0; row < Vector512<double>.Count; row++)
        {
            effects = effects.WithElement(row, lane.At(point, years[row]));
        }

        return effects;
    }
}

/// <summary>
/// Rows with the same two states and as many pieces of time, laid out for vector instructions. Spare lanes repeat the last row with no weight.
/// </summary>
/// <param name="Route">The two states, and the rates between them.</param>
/// <param name="Groups">The group of pairs that each row stands for.</param>
/// <param name="Weights">How many pairs that is.</param>
/// <param name="Pieces">The pieces, in order.</param>
internal sealed record PairBlock(Route Route, int[] Groups, Vector512<double>[] Weights, Piece[] Pieces)
{
    // Small enough that a block and its scratch space stay in the first-level cache.
    public const int MostRows = 256;

    public static int MostVectors => MostRows / Vector512<double>.Count;

    public static Span<double> Lanes(Span<Vector512<double>> vectors) => MemoryMarshal.Cast<Vector512<double>, double>(vectors);

    /// <summary>One row for each group, weighted by its size.</summary>
    /// <param name="layout">The model.</param>
    /// <param name="set">Pairs of hidden states.</param>
    /// <param name="groups">Their groups.</param>
    /// <param name="joinStays">Whether a group with no change of rating becomes one long stay, which by steps alone has the same likelihood.</param>
    public static PairBlock[] Of(RatingLayout layout, PairSet set, Groups groups, bool joinStays)
    {
        Memory.Reclaim(groups.Count);
        return new Builder(layout, set, groups, joinStays).Blocks();
    }

    private sealed class Builder
    {
        private readonly RatingLayout layout;
        private readonly PairSet set;
        private readonly int[] first;
        private readonly double[] weights, intervals, terms, values;
        private readonly List<double> ends = [];

        // With age, each step of the mesh is the two halves of a MagnusStep.
        private readonly int piecesInStep;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Builder(RatingLayout layout, PairSet set, Groups groups, bool joinStays)
        {
            (this.layout, this.set, first) = (layout, set, groups.First);
            piecesInStep = layout.Design.HasAge ? 2 : 1;
            (weights, intervals) = (new double[groups.Count], new double[groups.Count]);
            (terms, values) = (new double[set.Columns.Length], new double[set.Columns.Length]);
            for (var i = 0; i < set.Pairs.Length; i++)
            {
                var (pair, group) = (set.Pairs[i], groups.Of[i]);
                var joins = joinStays && pair.From == pair.To;
                (weights[group], intervals[group]) = joins ? (1, intervals[group] + pair.Interval) : (weights[group] + 1, pair.Interval);
            }
        }

        public PairBlock[] Blocks()
        {
            var (blocks, states) = (new List<PairBlock>(), layout.States.Count);
            foreach (var (pieces, buckets) in Buckets().Index())
            {
                for (var cell = 0; cell < buckets?.Length; cell++)
                {
                    foreach (var (years, bucket) in Batches(buckets[cell]))
                    {
                        Add(blocks, new Route(layout, cell / states, cell % states, isSteady: pieces == 1, years), bucket, pieces);
                    }
                }
            }

            return [.. blocks];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static Vector512<double>[] Gather(double[] source, int[] groups, int[]? rows)
        {
            var vectors = new Vector512<double>[(groups.Length + Vector512<double>.Count - 1) / Vector512<double>.Count];
            var target = Lanes(vectors);
            for (var lane = 0; lane < target.Length; lane++)
            {
                var group = groups[Math.Min(lane, groups.Length - 1)];
                target[lane] = source[rows is null ? group : rows[group]];
            }

            return vectors;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void TakeLogs(Span<double> values)
        {
            foreach (ref var value in values)
            {
                value = Math.Log(value);
            }
        }

        // The groups, by their number of pieces and then by their two states.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private List<List<int>?[]?> Buckets()
        {
            var (all, states) = (new List<List<int>?[]?>(), layout.States.Count);
            for (var group = 0; group < first.Length; group++)
            {
                var pieces = layout.Design.Clocks.Length == 0 ? 1 : Cut(group).Count * piecesInStep;
                while (all.Count <= pieces)
                {
                    all.Add(null);
                }

                ref var pair = ref set.Pairs[first[group]];
                var buckets = all[pieces] ??= new List<int>?[states * states];
                (buckets[(pair.From * states) + pair.To] ??= []).Add(group);
            }

            return all;
        }

        private Batch[] Batches(List<int>? bucket) => bucket is null ? [] : layout.Design.Years is { } span ? ByYears(bucket, span) : [new([], [.. bucket])];

        // Rows that start in one year share a block, so that a block depends on few years' effects. But a year's few rows
        // would leave most of a vector idle, so then all years share one.
        private Batch[] ByYears(List<int> bucket, YearSpan span)
        {
            var (starts, areFew) = (set.Columns[^1], bucket.Count < span.Count * Vector512<double>.Count / 2);
            return [.. bucket.GroupBy(group => areFew ? 0 : span.YearAt(starts[first[group]])).Select(same =>
            {
                var earliest = (int)span.YearAt(same.Min(group => starts[first[group]]));
                var last = (int)Math.Min(span.Count, span.YearAt(same.Max(group => starts[first[group]] + intervals[group])));
                return new Batch([.. Enumerable.Range(earliest, Math.Max(0, last - earliest + 1))], [.. same]);
            })];
        }

        private void Add(List<PairBlock> blocks, Route route, int[] bucket, int pieces)
        {
            // A vector's series is as long as its longest row needs.
            if (route.Passage is not null)
            {
                SortByInterval(bucket);
            }

            var rows = Vector512<double>.Count * Math.Max(1, MostVectors / pieces);
            for (var start = 0; start < bucket.Length; start += rows)
            {
                blocks.Add(Block(route, bucket[start..Math.Min(start + rows, bucket.Length)], pieces));
            }
        }

        private void SortByInterval(int[] bucket) => Array.Sort(Array.ConvertAll(bucket, group => intervals[group]), bucket);

        private PairBlock Block(Route route, int[] groups, int count)
        {
            var block = new PairBlock(route, groups, Gather(weights, groups, null), new Piece[count]);
            Lanes(block.Weights)[groups.Length..].Clear();
            var covariates = Array.ConvertAll(set.Columns[..layout.Design.FirstClock], column => Gather(column, groups, first));
            for (var piece = 0; piece < count; piece++)
            {
                var clocks = Array.ConvertAll(layout.Design.Clocks, _ => new Vector512<double>[block.Weights.Length]);
                block.Pieces[piece] = new(Gather(intervals, groups, null), [.. covariates, .. clocks]);
            }

            if (layout.Design.Clocks.Length > 0)
            {
                FillPieces(block);
            }

            TakeLogs(route.Passage is null ? Lanes(block.Pieces[0].Lengths) : []);
            return block;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FillPieces(PairBlock block)
        {
            for (var lane = 0; lane < Lanes(block.Weights).Length; lane++)
            {
                Cut(block.Groups[Math.Min(lane, block.Groups.Length - 1)]);
                for (var piece = 0; piece < block.Pieces.Length; piece++)
                {
                    var (step, half) = Math.DivRem(piece, piecesInStep);
                    var start = step == 0 ? 0 : ends[step - 1];
                    var length = ends[step] - start;
                    Lanes(block.Pieces[piece].Lengths)[lane] = length / piecesInStep;
                    layout.Design.ValuesOver(terms, start + (length * (piecesInStep == 1 ? 0.5 : MagnusStep.Node(half))), 0, values);
                    for (var term = layout.Design.FirstClock; term < values.Length; term++)
                    {
                        Lanes(block.Pieces[piece].Values[term])[lane] = values[term];
                    }
                }
            }
        }

        private List<double> Cut(int group)
        {
            for (var term = 0; term < terms.Length; term++)
            {
                terms[term] = set.Columns[term][first[group]];
            }

            layout.Mesh.Cut(layout.Design, terms, 0, intervals[group], ends);
            return ends;
        }

        /// <summary>Groups with the same two states, and the places of the years that they lie in.</summary>
        private sealed record Batch(int[] Years, int[] Groups);
    }
}
