using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The log-likelihood where every record shows the state: Σ log P(from, to) over the pairs, with identical rows merged.</summary>
internal sealed class PairLikelihood : RatingLikelihood, IConditionalDensity
{
    // Handing work to another thread costs as much as some thousands of rows, so only large data are split. The split
    // does not depend on the number of threads, and so neither does the rounding of the sum.
    private const int BlocksInPart = 128;

    private readonly PairSet set;
    private readonly PairBlock[] blocks;
    private readonly Part[] parts;
    private readonly double[] shared;
    private readonly Action<int> evaluatePart;
    private (int? Coordinate, bool WithGradient) request;

    public PairLikelihood(RatingLayout layout, PairSet set)
        : this(layout, set, Blocks(layout, set, joinStays: layout.Rates.IsPureBirth && layout.Design.Clocks.Length == 0))
    {
    }

    private PairLikelihood(RatingLayout layout, PairSet set, PairBlock[] blocks)
        : base(layout)
    {
        (this.set, this.blocks, shared, evaluatePart) = (set, blocks, new double[layout.Dimension], EvaluatePart);
        parts = [.. blocks.Chunk(Math.Max(BlocksInPart, blocks.Length / 64)).Select(chunk => new Part(chunk, new(layout), new double[Dimension]))];
    }

    public static PointwiseLikelihood ByPair(RatingLayout layout, PairSet set)
    {
        var groups = set.Distinct();
        return new(groups.Of, [.. PairBlock.Of(layout, set, groups, joinStays: false).Select(block => new PointwiseBlock(block.Groups, () =>
        {
            var evaluator = new BlockEvaluator(layout);
            return (point, values) =>
            {
                evaluator.Evaluate(block, point, withScores: false);
                evaluator.Values[..values.Length].CopyTo(values);
            };
        }))]);
    }

    public override double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => Sum(point, gradient, null);

    public double Conditional(ReadOnlySpan<double> point, int coordinate) => Sum(point, [], coordinate);

    public override ILogDensity Fork() => new PairLikelihood(Layout, set, blocks);

    public override Slope SlopeAt(double[] point)
    {
        var slopes = Workers.Map(parts.Length, number => SlopeOf(parts[number], point));
        var (gradient, information) = (new double[Dimension], Matrices.Zero(Dimension, Dimension));
        foreach (var slope in slopes)
        {
            Vectors.AddScaled(gradient, 1, slope.Gradient);
            for (var i = 0; i < Dimension; i++)
            {
                Vectors.AddScaled(information[i], 1, slope.Information[i]);
            }
        }

        return new(slopes.Sum(slope => slope.Value), gradient, information);
    }

    public override IEnumerable<double[]> AssetScores(double[] point)
    {
        Data.Memory.Reclaim(set.Pairs.Length);
        var (scores, evaluator) = (new double[]?[set.Archive.AssetNames.Count], new BlockEvaluator(Layout));
        var byRow = new Vector512<double>[Dimension * PairBlock.MostVectors];

        // A slice at a time, small enough to be collected young, so that large data are not laid out in memory a second time.
        const int Slice = 2048;
        int[] each = [.. Enumerable.Range(0, Math.Min(Slice, set.Pairs.Length))];
        for (var start = 0; start < set.Pairs.Length && scores.Length > 0; start += Slice)
        {
            var range = start..Math.Min(start + Slice, set.Pairs.Length);
            var slice = set with { Pairs = set.Pairs[range], Columns = Array.ConvertAll(set.Columns, column => column[range]) };
            each = slice.Pairs.Length < each.Length ? each[..slice.Pairs.Length] : each;
            foreach (var block in PairBlock.Of(Layout, slice, new Groups(each, each), joinStays: false))
            {
                evaluator.Evaluate(block, point, withScores: true);
                evaluator.WriteScores(block, byRow);
                AddByAsset(scores, slice, block, PairBlock.Lanes(byRow));
            }
        }

        return scores.OfType<double[]>();
    }

    private static PairBlock[] Blocks(RatingLayout layout, PairSet set, bool joinStays) => PairBlock.Of(layout, set, set.Distinct(joinStays), joinStays);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddByAsset(double[]?[] scores, PairSet slice, PairBlock block, ReadOnlySpan<double> byRow)
    {
        var (coordinates, lanes) = (block.Route.Coordinates, PairBlock.Lanes(block.Weights).Length);
        for (var row = 0; row < block.Groups.Length; row++)
        {
            var own = scores[slice.Pairs[block.Groups[row]].Asset] ??= new double[Dimension];
            for (var k = 0; k < coordinates.Length; k++)
            {
                own[coordinates[k]] += byRow[(k * lanes) + row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Slope SlopeOf(Part part, double[] point)
    {
        var (value, gradient, information) = (0.0, new double[Dimension], Matrices.Zero(Dimension, Dimension));
        var (scores, weighted) = (new Vector512<double>[Dimension * PairBlock.MostVectors], new Vector512<double>[PairBlock.MostVectors]);
        foreach (var block in part.Blocks)
        {
            value += part.Evaluator.Evaluate(block, point, withScores: true);
            part.Evaluator.WriteScores(block, scores);
            var (coordinates, vectors) = (block.Route.Coordinates, block.Weights.Length);
            for (var k = 0; k < coordinates.Length; k++)
            {
                var own = scores.AsSpan(k * vectors, vectors);
                gradient[coordinates[k]] += BlockEvaluator.Dot(own, block.Weights);
                for (var v = 0; v < vectors; v++)
                {
                    weighted[v] = own[v] * block.Weights[v];
                }

                for (var j = 0; j <= k; j++)
                {
                    var product = BlockEvaluator.Dot(scores.AsSpan(j * vectors, vectors), weighted);
                    information[coordinates[j]][coordinates[k]] = information[coordinates[k]][coordinates[j]] += product;
                }
            }
        }

        return new(value, gradient, information);
    }

    private double Sum(ReadOnlySpan<double> point, Span<double> gradient, int? coordinate)
    {
        point.CopyTo(shared);
        request = (coordinate, !gradient.IsEmpty);
        Workers.For(parts.Length, evaluatePart);
        gradient.Clear();
        var value = 0.0;
        foreach (var part in parts)
        {
            value += part.Value;
            Vectors.AddScaled(gradient, 1, part.Gradient.AsSpan(0, gradient.Length));
        }

        return value;
    }

    private void EvaluatePart(int number)
    {
        var (part, value) = (parts[number], 0.0);
        Array.Clear(part.Gradient);
        foreach (var block in part.Blocks)
        {
            if (request.Coordinate is { } coordinate && !block.Route.Feels(coordinate))
            {
                continue;
            }

            value += part.Evaluator.Evaluate(block, shared, request.WithGradient);
            if (request.WithGradient)
            {
                part.Evaluator.AddGradient(block, part.Gradient);
            }
        }

        // A spare lane of an impossible row gives 0 × -∞.
        part.Value = double.IsNaN(value) ? double.NegativeInfinity : value;
    }

    private sealed record Part(PairBlock[] Blocks, BlockEvaluator Evaluator, double[] Gradient)
    {
        public double Value { get; set; }
    }
}
