using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>A fit of any model of condition ratings, and the questions that all of them answer. Times are in years, or in the data's own unit.</summary>
public abstract class RatingFit : Fit
{
    private protected RatingFit(HazardDesign design, Estimation estimation, IReadOnlyList<ParameterDefinition> definitions)
        : base(estimation, definitions) => Design = design;

    /// <summary>The ratings, best first.</summary>
    public RatingScale Scale => Design.Scale;

    internal HazardDesign Design { get; }

    /// <summary>The pairs that were fitted, if any: the default data of checks, of the stock and of the mean covariates.</summary>
    internal abstract PairSet? Pairs { get; }

    internal override IReadOnlyList<Anchor> Anchors => Pairs is { } pairs ? Design.Anchors(pairs) : [];

    /// <summary>The word for the unit of time. Numbers carry no unit, but an interval above 200 is not years.</summary>
    internal virtual string TimeUnit => Pairs is { Source.AreDates: false } set && set.Pairs.Take(100).Any(pair => pair.Interval > 200) ? "time units" : "years";

    /// <summary>The forecast for an asset with these covariates: <c>fit.At(("traffic", 0.8), ("material", "steel"))</c>.</summary>
    public RatingForecast At(params (string Name, object Value)[] covariates) => new(
        this,
        Data.Design.Encode(Design.Covariates, covariates),
        covariates.Length == 0 ? null : Format.List(covariates.Select(each => $"{each.Name} {(each.Value is double number ? Format.Plain(number) : Frames.Text(each.Value))}")));

    /// <summary>The forecast at the mean of each covariate in the data; for a category, at each level's share.</summary>
    public RatingForecast AtMeans()
    {
        var means = Design.Terms.Count == 0 ? [] : Array.ConvertAll(Bind(null).Columns, column => Samples.Mean(column));
        return new(this, means, means.Length == 0 ? null : "the means: " + Format.List(Design.Terms.Zip(means, (term, mean) => $"{term} {Format.Significant(mean)}")));
    }

    /// <summary>The factor by which each term multiplies a hazard.</summary>
    /// <param name="changes">The rise in a covariate to show the effect of. Default: 1, or a power of ten near its spread where 1 is out of scale.</param>
    public HazardRatios HazardRatios(params (string Name, double Change)[] changes) => new(this, changes);

    /// <summary>The forecast for a whole stock, each asset with its own covariates and from its latest rating.</summary>
    /// <param name="inspections">The stock's inspections. Default: those that were fitted.</param>
    public StockForecast Stock(Inspections? inspections = null) => new(this, inspections is null ? OwnStock() : StockAssets.Of(inspections, Design));

    /// <summary>The transitions observed, beside the numbers that the fit expects.</summary>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TransitionCheck CheckTransitions(Inspections? inspections = null) => new(this, Predict(inspections));

    /// <summary>The inspections whose rating is outside the range that the fit predicts from the one before, at the fit's <see cref="Fit.Level"/>.</summary>
    /// <param name="inspections">Default: those that were fitted.</param>
    public SurprisingInspections Surprises(Inspections? inspections = null) => new(this, Predict(inspections));

    /// <summary>Simulates histories at the fit's estimates, for a model with no covariates. Each asset is new at time 0.</summary>
    /// <param name="assets">The number of assets.</param>
    /// <param name="times">The ages at which each is inspected.</param>
    /// <param name="seed">The seed.</param>
    public Inspections Simulate(int assets, IReadOnlyList<double> times, int seed = 1) => InspectionSimulator.Histories(this, assets, times, seed);

    /// <summary>Simulates histories at the fit's estimates. Each asset is new at time 0.</summary>
    /// <param name="assets">A row for each asset, with its covariates.</param>
    /// <param name="times">The ages at which each is inspected.</param>
    /// <param name="seed">The seed.</param>
    public Inspections Simulate(DataFrame assets, IReadOnlyList<double> times, int seed = 1) => InspectionSimulator.Histories(this, Records.From(assets), times, seed);

    /// <summary>Simulates pairs at the fit's estimates: these inspections' first ratings, intervals and covariates, with new second ratings.</summary>
    public Inspections Simulate(Inspections like, int seed = 1) => InspectionSimulator.Pairs(this, Bind(like), seed);

    /// <summary>How an asset with these terms moves, at a point.</summary>
    internal virtual RatingChain Chain(double[] point, double[] terms) => new(Design.Hazards(point, terms));

    /// <summary>The assets that were fitted, as last seen.</summary>
    internal virtual StockAssets OwnStock() => StockAssets.Of(Bind(null).Source, Design);

    /// <summary>The chance of each second rating in other inspections, or else in the fit's own.</summary>
    internal virtual PairPredictions Predict(Inspections? inspections) => new(this, Bind(inspections));

    /// <summary>The pairs of other inspections that this fit can predict, or else its own.</summary>
    internal virtual PairSet Bind(Inspections? inspections) => inspections is not null
        ? PairSet.Bind(inspections, Design)
        : Pairs ?? throw new DeteriorationException("This fit holds no inspections. Give some, or state the covariates with At.");
}
