using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Ratings;

/// <summary>The terms where every record shows the state: each lane of some <see cref="PairBlock"/>s, which are the batches.</summary>
internal sealed class FactorPairTerms : FactorTerms
{
    private readonly RatingLayout layout;
    private readonly PairBlock[] blocks;
    private readonly BlockEvaluator evaluator;

    private FactorPairTerms(RatingLayout layout, PairBlock[] blocks, int[] batchOf)
    {
        (this.layout, evaluator, BatchOf) = (layout, new(layout), batchOf);

        // The weights are scratch space here.
        this.blocks = Array.ConvertAll(blocks, block => block with { Weights = new Vector512<double>[block.Weights.Length] });
    }

    public override int[] BatchOf { get; }

    public static new (FactorTerms Terms, PairTerm[] Uses) Of(RatingLayout layout, PairSet set, int[] groupOf)
    {
        // Large groups need few factors tried, so blocks that hold only their rows are mostly skipped.
        var sizes = groupOf.CountBy(group => group).ToDictionary();
        int[] order = [.. Enumerable.Range(0, groupOf.Length).OrderBy(pair => sizes[groupOf[pair]])];
        var (sorted, joinStays) = (set.Select(order), layout.Rates.IsPureBirth && layout.Design.Clocks.Length == 0);
        var rows = sorted.Distinct(joinStays);
        var blocks = PairBlock.Of(layout, sorted, rows, joinStays);
        var (termOf, batchOf) = (new int[rows.Count], new List<int>());
        foreach (var (batch, block) in blocks.Index())
        {
            foreach (var (lane, row) in block.Groups.Index())
            {
                termOf[row] = batchOf.Count + lane;
            }

            batchOf.AddRange(Enumerable.Repeat(batch, PairBlock.Lanes(block.Weights).Length));
        }

        // By steps alone a stay's log probability is in proportion to its length, so each is a part of one long stay.
        var lengths = new double[rows.Count];
        foreach (var (pair, row) in sorted.Pairs.Zip(rows.Of))
        {
            lengths[row] += pair.Interval;
        }

        var uses = sorted.Pairs.Select((pair, i) =>
            new PairTerm(order[i], new(termOf[rows.Of[i]], joinStays && pair.From == pair.To ? pair.Interval / lengths[rows.Of[i]] : 1)));
        return (new FactorPairTerms(layout, blocks, [.. batchOf]), [.. uses]);
    }

    // By steps alone, a stay's log probability is minus its hazard times its length.
    public override bool IsProportional(int batch) => blocks[batch].Route is { Passage: null } route && route.From == route.To;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<int> users, Span<double> values)
    {
        for (var batch = 0; batch < blocks.Length; batch++)
        {
            var lanes = PairBlock.Lanes(blocks[batch].Weights).Length;
            if (users[batch] > 0)
            {
                evaluator.Evaluate(blocks[batch], point, withScores: false);
                evaluator.Values[..lanes].CopyTo(values);
            }

            values = values[lanes..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddGradient(ReadOnlySpan<double> point, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        foreach (var block in blocks)
        {
            var own = PairBlock.Lanes(block.Weights);
            weights[..own.Length].CopyTo(own);
            weights = weights[own.Length..];
            if (own.ContainsAnyExcept(0.0))
            {
                evaluator.Evaluate(block, point, withScores: true);
                evaluator.AddGradient(block, gradient);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteScores(double[] point, double[][] scores)
    {
        var (byLane, first) = (new Vector512<double>[layout.Dimension * PairBlock.MostVectors], 0);
        foreach (var block in blocks)
        {
            evaluator.Evaluate(block, point, withScores: true);
            evaluator.WriteScores(block, byLane);
            var (coordinates, lanes) = (block.Route.Coordinates, PairBlock.Lanes(block.Weights).Length);
            for (var k = 0; k < coordinates.Length; k++)
            {
                var own = PairBlock.Lanes(byLane).Slice(k * lanes, lanes);
                for (var lane = 0; lane < lanes; lane++)
                {
                    scores[first + lane][coordinates[k]] = own[lane];
                }
            }

            first += lanes;
        }
    }

    public override FactorTerms Fork() => new FactorPairTerms(layout, blocks, BatchOf);
}
