using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>
/// A <see cref="RatingModel"/> with parameters: estimated, sampled or stated. Its forecasts are of the true rating, on the present
/// scale, and take repairs to go on as before; <see cref="WithoutRepairs"/> stops them.
/// </summary>
public sealed class RatingModelFit : RatingFit
{
    internal RatingModelFit(BoundModel bound, Estimation estimation)
        : base(bound, estimation) => Model = new(bound.Parts);

    /// <summary>The model.</summary>
    public RatingModel Model { get; }

    /// <inheritdoc/>
    public override int ObservationCount => Pairs?.Pairs.Length ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Pairs?.LeftOut ?? [];

    /// <summary>The repairs and jumps that changes in the data suggested and the likelihood did not support, by the names that their rates would have had.</summary>
    public IReadOnlyList<string> DroppedMoves => [.. Bound.Dropped.Select(Layout.Rates.NameOf)];

    internal override string ModelName => "ratings";

    internal override string Title => RatingModel.Name;

    /// <summary>The same estimates, with forecasts in which nothing is repaired or replaced from now on. It is not a fit that ignores past repairs.</summary>
    public RatingModelFit WithoutRepairs() => LikeThis(new RatingModelFit(Bound with { WithRepairs = false }, Estimation));

    /// <summary>Each group's or asset's factor, with its interval and its chance of being among the fastest tenth.</summary>
    /// <param name="inspections">Those that tell of the factors. Default: those that were fitted.</param>
    /// <exception cref="DeteriorationException">The model has no factors.</exception>
    public GroupFactors Factors(Observations? inspections = null) => new(RequireFactors(), Past(inspections));

    /// <summary>Each year's factor on the rates of worsening and of repair. It shows as a chart.</summary>
    public YearEffects Years() => new(this);

    /// <summary>The probability that each new rating appears as each old one.</summary>
    public ConversionMatrix Conversion() => new(this);

    /// <summary>The probability that each true rating is recorded as each rating.</summary>
    public TransitionMatrix Misreading()
    {
        if (Layout.Readings.Misreading.Length == 0)
        {
            throw new DeteriorationException("The model has no misreading: it takes every rating as recorded. Add it with WithMisreading, or --misread.");
        }

        return new("Misreading: the probability that a true rating is recorded as each", Scale, ShareRows.Of(this, RowKind.Misreading, Scale.Count), Footnotes(average: true))
        {
            Corner = "true \\ recorded",
        };
    }

    /// <summary>For each inspection, the probability of each true rating given the asset's whole history, and the likeliest history.</summary>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TranslatedInspections Translate(Observations? inspections = null) => new(this, Past(inspections), asset: null);

    /// <summary>One asset's hidden history. It shows as a chart.</summary>
    /// <param name="asset">Its name.</param>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TranslatedInspections HistoryOf(string asset, Observations? inspections = null) => new(this, Past(inspections), asset ?? "");

    /// <inheritdoc cref="CriteriaChangeFit.Stock(CriteriaInspections)"/>
    public StockForecast Stock(CriteriaInspections inspections) => StockOf(inspections);

    /// <inheritdoc cref="CriteriaChangeFit.CheckTransitions(CriteriaInspections)"/>
    public TransitionCheck CheckTransitions(CriteriaInspections inspections) => new(this, Predict(inspections));

    /// <inheritdoc cref="CriteriaChangeFit.Surprises(CriteriaInspections)"/>
    public SurprisingInspections Surprises(CriteriaInspections inspections) => new(this, Predict(inspections));

    /// <inheritdoc cref="CriteriaChangeFit.SimulateChange(int, IReadOnlyList{double}, double, int)"/>
    public CriteriaInspections SimulateChange(int assets, IReadOnlyList<double> times, double changed, int seed = 1) =>
        Simulate(ChangeSchedule.Of(this, assets, times, changed), seed);

    /// <inheritdoc cref="CriteriaChangeFit.SimulateChange(DataFrame, Changeover, int)"/>
    public CriteriaInspections SimulateChange(DataFrame schedule, Changeover changed, int seed = 1) =>
        Simulate(ChangeSchedule.Of(this, Records.From(schedule), changed), seed);

    /// <inheritdoc cref="CriteriaChangeFit.Simulate(CriteriaInspections, int)"/>
    public CriteriaInspections Simulate(CriteriaInspections like, int seed = 1) => (CriteriaInspections)new RatingSimulator(this, seed).Like(like);

    /// <summary>The fit after more inspections, which may continue the same assets' histories: the pooled data, fitted again by the same method under the first prior.</summary>
    public RatingModelFit Update(Observations more, CancellationToken cancellationToken = default)
    {
        var pooled = Pairs?.Archive.Source is Inspections { Visits.Length: > 0 } own && more is Inspections { Visits.Length: > 0 } later ? own.Continue(later) : Pooled(more);
        var fit = this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, ReplacementPriors.AsStated(prior), options, cancellationToken));
        return Bound.WithRepairs ? fit : fit.WithoutRepairs();
    }

    /// <summary>The log-likelihood of inspections at this fit's estimates (for a posterior, the mean coefficients, log rates and logits).</summary>
    public double LogLikelihoodOf(Observations data) => LogLikelihoodOfAny(data);

    internal override IEnumerable<Block> DescribeModel() => PartWords.Of(Bound);

    internal override IEnumerable<Block> DescribeMore() => PartWords.Below(this);
}
