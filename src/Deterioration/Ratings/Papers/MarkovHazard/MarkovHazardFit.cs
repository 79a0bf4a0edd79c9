using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A <see cref="MarkovHazardModel"/> with coefficients: estimated, sampled or stated.</summary>
public sealed class MarkovHazardFit : RatingFit
{
    internal MarkovHazardFit(BoundModel bound, Estimation estimation)
        : base(bound, estimation) => Model = new(bound.Parts.Covariates);

    /// <summary>The model.</summary>
    public MarkovHazardModel Model { get; }

    /// <inheritdoc/>
    public override int ObservationCount => Pairs?.Pairs.Length ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Pairs?.LeftOut ?? [];

    internal override string ModelName => "markov";

    internal override string Title => MarkovHazardModel.Name;

    /// <summary>
    /// The fit after more inspections: the pooled data, fitted again by the same method under the first prior. No
    /// approximation of this posterior is involved, so the order in which data arrive makes no difference.
    /// </summary>
    public MarkovHazardFit Update(Inspections more, CancellationToken cancellationToken = default)
    {
        var pooled = (Inspections)Pooled(more);
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>The log-likelihood of inspections at this fit's estimates (for a posterior, the mean coefficients).</summary>
    public double LogLikelihoodOf(Inspections data) => LogLikelihoodOfAny(data);

    internal override IEnumerable<Block> DescribeModel() => [Design.Describe()];
}
