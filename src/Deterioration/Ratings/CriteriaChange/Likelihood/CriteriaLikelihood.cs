using System.Runtime.CompilerServices;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The log-likelihood of histories, summed over their hidden ratings. Its gradient is that of the likelihood with the
/// hidden ratings known, at their expected counts (Fisher's identity).
/// </summary>
/// <param name="design">The hazards' coefficients.</param>
/// <param name="trellis">The histories.</param>
/// <param name="priorWeight">The multiple of the shares' log prior to add: 1 for a posterior, and less for a barrier at their bounds.</param>
internal sealed class CriteriaLikelihood(HazardDesign design, Trellis trellis, double priorWeight = 0) : ILogDensity
{
    private const int AssetsInBlock = 256;

    private readonly ForwardBackward pass = new(design, trellis);

    public int Dimension => trellis.Layout.Dimension;

    /// <summary>The likelihood asset by asset. Assets with the same segments share a unit.</summary>
    public static PointwiseLikelihood Pointwise(HazardDesign design, ShareLayout layout, HistorySet set)
    {
        var assets = new Trellis(set, layout).ByAsset().Select(asset => (Asset: asset.Key, Name: string.Join(' ', asset))).ToList();
        var units = assets.DistinctBy(asset => asset.Name).Index().ToList();
        var numbers = units.ToDictionary(unit => unit.Item.Name, unit => unit.Index);
        var visits = Enumerable.Range(0, set.Visits.Length).ToLookup(visit => set.Visits[visit].Asset);
        return new([.. assets.Select(asset => numbers[asset.Name])], [.. units.Chunk(AssetsInBlock).Select(block => new PointwiseBlock([.. block.Select(unit => unit.Index)], () =>
        {
            var part = new Trellis(set, layout, block.SelectMany(unit => visits[unit.Item.Asset]));
            var (own, segmentsOf) = (new ForwardBackward(design, part), part.ByAsset().Select(asset => asset.ToArray()).ToArray());
            return (point, values) =>
            {
                own.MoveTo(point, withScores: false);
                for (var unit = 0; unit < segmentsOf.Length; unit++)
                {
                    values[unit] = 0;
                    foreach (var segment in segmentsOf[unit])
                    {
                        values[unit] += own.Forward(part.Segments[segment]);
                    }
                }
            };
        }))]);
    }

    public double Value(ReadOnlySpan<double> point) => Evaluate(point, []);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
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

        value += priorWeight > 0 ? trellis.Layout.AddPrior(priorWeight, point, pass.Shares, pass.ByShare, gradient) : 0;
        if (!gradient.IsEmpty)
        {
            pass.Cells.AddGradient(gradient);
            trellis.Layout.AddGradient(point, pass.Shares, pass.ByShare, gradient);
        }

        return value;
    }

    public ILogDensity Fork() => new CriteriaLikelihood(design, trellis, priorWeight);

    /// <summary>For each asset that has a step, the gradient of its own log-likelihood.</summary>
    public IEnumerable<double[]> AssetScores(double[] point)
    {
        pass.MoveTo(point, withScores: true);
        var scores = Array.ConvertAll(trellis.Segments, segment =>
        {
            var score = new double[Dimension];
            pass.Forward(segment);
            pass.Backward(segment, 1);
            foreach (var edge in trellis.Edges.AsSpan(trellis.Layers[segment.FirstLayer].FirstEdge..trellis.Layers[segment.EndLayer - 1].EndEdge))
            {
                pass.Cells.MoveToGradient(edge.Cell, score);
            }

            trellis.Layout.AddGradient(point, pass.Shares, pass.ByShare, score);
            Array.Clear(pass.ByShare);
            return score;
        });
        return trellis.ByAsset().Select(asset => asset.Aggregate(new double[Dimension], (sum, segment) =>
        {
            Vectors.AddScaled(sum, 1, scores[segment]);
            return sum;
        }));
    }
}
