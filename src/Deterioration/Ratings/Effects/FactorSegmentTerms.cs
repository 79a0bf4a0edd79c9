using System.Runtime.CompilerServices;

namespace Deterioration.Ratings;

/// <summary>The terms where states are hidden: the segments of a <see cref="Trellis"/>, each a batch of its own.</summary>
internal sealed class FactorSegmentTerms(Trellis trellis) : FactorTerms
{
    private readonly ForwardBackward pass = new(trellis);

    public override int[] BatchOf { get; } = [.. Enumerable.Range(0, trellis.Segments.Length)];

    public static (FactorTerms Terms, PairTerm[] Uses) Of(RatingLayout layout, PairSet set)
    {
        var trellis = new Trellis(layout, set);
        return (new FactorSegmentTerms(trellis), [.. trellis.Uses.Select(use => new PairTerm(use.FirstPair, new(use.Segment, 1)))]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<int> users, Span<double> values)
    {
        pass.MoveTo(point, withScores: false);
        for (var segment = 0; segment < values.Length; segment++)
        {
            values[segment] = users[segment] > 0 ? pass.Forward(trellis.Segments[segment]) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddGradient(ReadOnlySpan<double> point, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        pass.MoveTo(point, withScores: true);
        for (var segment = 0; segment < weights.Length; segment++)
        {
            if (weights[segment] != 0)
            {
                pass.Forward(trellis.Segments[segment]);
                pass.Backward(trellis.Segments[segment], weights[segment]);
            }
        }

        pass.Cells.AddGradient(gradient);
        trellis.Layout.Shares.AddGradient(point, pass.Shares, pass.ByShare, gradient);
    }

    public override void WriteScores(double[] point, double[][] scores) => new HistoryLikelihood(trellis.Layout, trellis).WriteScores(point, scores);

    public override FactorTerms Fork() => new FactorSegmentTerms(trellis);
}
