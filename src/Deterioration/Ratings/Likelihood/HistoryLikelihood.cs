using System.Runtime.CompilerServices;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The log-likelihood of histories, summed over their hidden states. Its gradient is that of the likelihood with the
/// hidden states known, at their expected counts (Fisher's identity).
/// </summary>
internal sealed class HistoryLikelihood(RatingLayout layout, Trellis trellis) : RatingLikelihood(layout)
{
    private const int AssetsInBlock = 256;

    private readonly ForwardBackward pass = new(trellis);

    public Trellis Trellis => trellis;

    /// <summary>The likelihood asset by asset. Assets with the same segments share a unit.</summary>
    public static PointwiseLikelihood ByAsset(RatingLayout layout, PairSet set)
    {
        // In the assets' own order, which is the same for every model.
        var assets = new Trellis(layout, set).ByAsset()
            .OrderBy(asset => asset.Key >= 0 ? asset.Key : set.Pairs[~asset.Key].EndRow)
            .Select(asset => (Uses: asset.ToArray(), Name: string.Join(' ', asset.Select(use => use.Segment)))).ToList();
        var units = assets.DistinctBy(asset => asset.Name).Index().ToList();
        var numbers = units.ToDictionary(unit => unit.Item.Name, unit => unit.Index);
        var blocks = units.Chunk(AssetsInBlock).Select(block => new PointwiseBlock(
            [.. block.Select(unit => unit.Index)], () => Evaluator(layout, set, block.SelectMany(unit => unit.Item.Uses))));
        return new([.. assets.Select(asset => numbers[asset.Name])], [.. blocks]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var (segments, weights, value, lost) = (trellis.Segments, trellis.Weights, 0.0, 0.0);
        pass.MoveTo(point, !gradient.IsEmpty);
        gradient.Clear();
        for (var s = 0; s < segments.Length; s++)
        {
            // Kahan's summation: a plain sum's rounding hides the last gains from the optimiser, which then searches in vain.
            var term = (weights[s] * pass.Forward(segments[s])) - lost;
            var sum = value + term;
            (value, lost) = (sum, double.IsFinite(sum) ? sum - value - term : 0);
            if (!gradient.IsEmpty)
            {
                pass.Backward(segments[s], weights[s]);
            }
        }

        if (!gradient.IsEmpty)
        {
            pass.Cells.AddGradient(gradient);
            Layout.Shares.AddGradient(point, pass.Shares, pass.ByShare, gradient);
        }

        return value;
    }

    public override ILogDensity Fork() => new HistoryLikelihood(Layout, trellis);

    public override Slope SlopeAt(double[] point)
    {
        var (value, gradient, information) = (0.0, new double[Dimension], Matrices.Zero(Dimension, Dimension));
        var score = new double[Dimension];
        var ofShares = MoveWithScores(point);
        foreach (var (segment, weight) in trellis.Segments.Zip(trellis.Weights))
        {
            Array.Clear(score);
            value += weight * AddScore(segment, ofShares, score);
            Vectors.AddScaled(gradient, weight, score);
            Matrices.AddOuter(information, weight, score);
        }

        return new(value, gradient, information);
    }

    public override IEnumerable<double[]> AssetScores(double[] point)
    {
        var bySegment = Matrices.Zero(trellis.Segments.Length, Dimension);
        WriteScores(point, bySegment);
        var scores = new double[]?[trellis.Set.Archive.AssetNames.Count];
        foreach (var use in scores.Length > 0 ? trellis.Uses : [])
        {
            Vectors.AddScaled(scores[trellis.Set.Pairs[use.FirstPair].Asset] ??= new double[Dimension], 1, bySegment[use.Segment]);
        }

        return scores.OfType<double[]>();
    }

    /// <summary>Writes each segment's gradient.</summary>
    public void WriteScores(double[] point, double[][] scores)
    {
        var ofShares = MoveWithScores(point);
        for (var s = 0; s < scores.Length; s++)
        {
            Array.Clear(scores[s]);
            AddScore(trellis.Segments[s], ofShares, scores[s]);
        }
    }

    private static Action<double[], double[]> Evaluator(RatingLayout layout, PairSet set, IEnumerable<SegmentUse> uses)
    {
        var part = new Trellis(layout, set.Select([.. uses.SelectMany(use => Enumerable.Range(use.FirstPair, use.LastPair - use.FirstPair + 1))]));
        var (own, assets) = (new ForwardBackward(part), part.ByAsset().Select(asset => asset.ToArray()).ToArray());
        return (point, values) =>
        {
            own.MoveTo(point, withScores: false);
            for (var unit = 0; unit < assets.Length; unit++)
            {
                values[unit] = 0;
                foreach (var use in assets[unit])
                {
                    values[unit] += own.Forward(part.Segments[use.Segment]);
                }
            }
        };
    }

    // Returns each share's gradient, which is the same for every segment.
    private double[][] MoveWithScores(double[] point)
    {
        pass.MoveTo(point, withScores: true);
        var gradients = Matrices.Zero(pass.Shares.Length, Dimension);
        for (var share = 0; share < gradients.Length; share++)
        {
            pass.ByShare[share] = 1;
            Layout.Shares.AddGradient(point, pass.Shares, pass.ByShare, gradients[share]);
            Array.Clear(pass.ByShare);
        }

        return gradients;
    }

    // Returns one segment's log-likelihood, and adds its gradient.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddScore(Segment segment, double[][] ofShares, double[] score)
    {
        var value = pass.Forward(segment);
        pass.Backward(segment, 1);
        foreach (var edge in trellis.Edges.AsSpan(trellis.Layers[segment.FirstLayer].FirstEdge..trellis.Layers[segment.EndLayer - 1].EndEdge))
        {
            pass.Cells.MoveToGradient(edge.Cell, score);
        }

        for (var share = 0; share < ofShares.Length; share++)
        {
            if (pass.ByShare[share] != 0)
            {
                Vectors.AddScaled(score, pass.ByShare[share], ofShares[share]);
                pass.ByShare[share] = 0;
            }
        }

        return value;
    }
}
