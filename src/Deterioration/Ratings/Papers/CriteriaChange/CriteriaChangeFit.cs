using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>A <see cref="CriteriaChangeModel"/> with parameters: estimated, sampled or stated. Its forecasts are on the new scale.</summary>
public sealed class CriteriaChangeFit : RatingFit
{
    internal CriteriaChangeFit(BoundModel bound, Estimation estimation)
        : base(bound, estimation) => Model = new(bound.Parts.Conversion!, bound.Parts.Covariates);

    /// <summary>The model.</summary>
    public CriteriaChangeModel Model { get; }

    /// <summary>The old ratings, best first.</summary>
    public RatingScale OldScale => Layout.Readings.OldScale!;

    /// <inheritdoc/>
    public override int ObservationCount => Pairs?.Pairs.Length ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Pairs?.LeftOut ?? [];

    internal override string ModelName => "criteria-change";

    internal override string Title => CriteriaChangeModel.Name;

    /// <summary>The probability that each new rating appears as each old one.</summary>
    public ConversionMatrix Conversion() => new(this);

    /// <summary>The archive, translated: for each inspection, the probability of each new rating given the asset's whole history, and the likeliest history.</summary>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TranslatedInspections Translate(CriteriaInspections? inspections = null) => new(this, Past(inspections), asset: null);

    /// <summary>One asset's hidden history. It shows as a chart.</summary>
    /// <param name="asset">Its name.</param>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TranslatedInspections HistoryOf(string asset, CriteriaInspections? inspections = null) => new(this, Past(inspections), asset ?? "");

    /// <summary>The forecast for a stock. An asset last seen under the old criteria starts from the probabilities of its hidden rating.</summary>
    public StockForecast Stock(CriteriaInspections inspections) => StockOf(inspections);

    /// <summary>The successive ratings observed, old and new, beside the numbers that the fit expects from each asset's history until then.</summary>
    public TransitionCheck CheckTransitions(CriteriaInspections inspections) => new(this, Predict(inspections));

    /// <summary>The inspections whose rating is outside the range that the fit predicts from the asset's history until then.</summary>
    public SurprisingInspections Surprises(CriteriaInspections inspections) => new(this, Predict(inspections));

    /// <summary>Simulates histories at the fit's estimates, for a model with no covariates. Each asset is new at time 0.</summary>
    /// <param name="assets">The number of assets.</param>
    /// <param name="times">The ages at which each is inspected.</param>
    /// <param name="changed">The age from which the new criteria apply.</param>
    /// <param name="seed">The seed.</param>
    public CriteriaInspections SimulateChange(int assets, IReadOnlyList<double> times, double changed, int seed = 1) =>
        Simulate(ChangeSchedule.Of(this, assets, times, changed), seed);

    /// <summary>Simulates histories at the fit's estimates, on any schedule.</summary>
    /// <param name="schedule">A row for each inspection, with the columns asset, time and built, and the covariates.</param>
    /// <param name="changed">When the new criteria began, or the column that says.</param>
    /// <param name="seed">The seed.</param>
    public CriteriaInspections SimulateChange(DataFrame schedule, Changeover changed, int seed = 1) =>
        Simulate(ChangeSchedule.Of(this, Records.From(schedule), changed), seed);

    /// <summary>Simulates these inspections' assets, times and covariates again, at the fit's estimates. A history with no build date keeps its first rating.</summary>
    public CriteriaInspections Simulate(CriteriaInspections like, int seed = 1) => (CriteriaInspections)new RatingSimulator(this, seed).Like(like);

    /// <summary>The fit after more inspections, which may continue the same assets' histories: the pooled data, fitted again by the same method under the first prior.</summary>
    public CriteriaChangeFit Update(CriteriaInspections more, CancellationToken cancellationToken = default)
    {
        var pooled = (CriteriaInspections)Pooled(more);
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>The log-likelihood of inspections at this fit's estimates (for a posterior, the mean coefficients and logits).</summary>
    public double LogLikelihoodOf(CriteriaInspections data) => LogLikelihoodOfAny(data);

    internal override IEnumerable<Block> DescribeModel() => PartWords.Of(Bound);

    internal override IEnumerable<Block> DescribeMore() => PartWords.Below(this);
}
