using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A <see cref="MarkovHazardModel"/> with coefficients: estimated, sampled or stated.</summary>
public sealed class MarkovHazardFit : RatingFit
{
    internal MarkovHazardFit(MarkovHazardModel model, HazardDesign design, Estimation estimation, PairSet? pairs)
        : base(design, estimation, design.Definitions) => (Model, Pairs) = (model, pairs);

    /// <summary>The model.</summary>
    public MarkovHazardModel Model { get; }

    /// <inheritdoc/>
    public override int ObservationCount => Pairs?.Pairs.Length ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Pairs?.LeftOut ?? [];

    internal override PairSet? Pairs { get; }

    internal override string ModelName => "markov";

    internal override string Title => MarkovHazardModel.Name;

    internal override string ObservationNoun => "inspection pair";

    internal override long? DataFingerprint => Pairs?.Fingerprint();

    /// <summary>
    /// The fit after more inspections: the pooled data, fitted again by the same method under the first prior. No
    /// approximation of this posterior is involved, so the order in which data arrive makes no difference.
    /// </summary>
    public MarkovHazardFit Update(Inspections more, CancellationToken cancellationToken = default)
    {
        var pooled = Pairs?.Source.Append(more) ?? PairSet.RequireScale(more, Scale);
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>The log-likelihood of inspections at this fit's estimates (for a posterior, the mean coefficients).</summary>
    public double LogLikelihoodOf(Inspections data) => new MarkovLikelihood(Design, PairSet.Bind(data, Design)).Value(Estimation.Point);

    internal override ILogDensity? Likelihood() => Pairs is null ? null : new MarkovLikelihood(Design, Pairs);

    internal override PointwiseLikelihood? Pointwise() => Pairs is null ? null : PairTerms.Pointwise(Design, Pairs);

    internal override IEnumerable<Block> DescribeModel() => [Design.Describe()];
}
