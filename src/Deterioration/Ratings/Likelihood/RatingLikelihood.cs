using Deterioration.Inference;

namespace Deterioration.Ratings;

/// <summary>The log-likelihood of any model of ratings.</summary>
internal abstract class RatingLikelihood(RatingLayout layout) : ILogDensity
{
    public int Dimension => layout.Dimension;

    /// <summary>How far a value may be off, as by quadrature.</summary>
    public virtual double Noise => 0;

    protected RatingLayout Layout => layout;

    public static RatingLikelihood Of(RatingLayout layout, PairSet set) =>
        layout.Rates.Factor is null ? Plain(layout, set) : new FactorLikelihood(layout, set);

    /// <summary>With any factors at 1. Where every record shows the state, a history falls apart into pairs.</summary>
    public static RatingLikelihood Plain(RatingLayout layout, PairSet set) =>
        set.Paths is null ? new PairLikelihood(layout, set) : new HistoryLikelihood(layout, new Trellis(layout, set));

    /// <summary>The likelihood unit by unit, for cross-validation. A hidden state ties an asset's pairs together, so then the units are assets.</summary>
    public static PointwiseLikelihood Pointwise(RatingLayout layout, PairSet set, bool byAsset) =>
        set.Paths is null && !byAsset ? PairLikelihood.ByPair(layout, set) : HistoryLikelihood.ByAsset(layout, set);

    public abstract double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    public double Value(ReadOnlySpan<double> point) => Evaluate(point, []);

    public abstract ILogDensity Fork();

    /// <summary>The value, the gradient, and the sum of the outer products of the independent parts' gradients, which estimates the information.</summary>
    public abstract Slope SlopeAt(double[] point);

    /// <summary>For each named asset that has a pair, the gradient of its own log-likelihood.</summary>
    public abstract IEnumerable<double[]> AssetScores(double[] point);
}

/// <summary>A log-likelihood to second order, about a point.</summary>
internal sealed record Slope(double Value, double[] Gradient, double[][] Information);

/// <summary>A log-likelihood plus a multiple of the shares' log prior: 1 for a posterior, and less for a barrier at their bounds.</summary>
internal sealed class WithSharePrior(ILogDensity likelihood, ShareLayout layout, double multiple) : ILogDensity
{
    private readonly double[] shares = new double[layout.Count], byShare = new double[layout.Count];

    public int Dimension => likelihood.Dimension;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => likelihood.Evaluate(point, gradient) + Add(point, gradient);

    public double Value(ReadOnlySpan<double> point) => likelihood.Value(point) + Add(point, []);

    public ILogDensity Fork() => new WithSharePrior(likelihood.Fork(), layout, multiple);

    private double Add(ReadOnlySpan<double> point, Span<double> gradient)
    {
        layout.Fill(point, shares);
        Array.Clear(byShare);
        var value = layout.AddPrior(multiple, point, shares, byShare, gradient);
        if (!gradient.IsEmpty)
        {
            layout.AddGradient(point, shares, byShare, gradient);
        }

        return value;
    }
}
