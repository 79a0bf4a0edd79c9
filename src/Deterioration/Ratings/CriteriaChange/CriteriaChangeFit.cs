using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>A <see cref="CriteriaChangeModel"/> with parameters: estimated, sampled or stated. Its forecasts are on the new scale.</summary>
public sealed class CriteriaChangeFit : RatingFit
{
    private readonly Lazy<PairSet?> pairs;

    internal CriteriaChangeFit(CriteriaChangeModel model, HazardDesign design, ShareLayout layout, Estimation estimation, HistorySet? histories)
        : base(design, estimation, [.. design.Definitions, .. Enumerable.Range(layout.First, layout.Free.Length).Where(i => IsKnown(layout, estimation, i)).Select(layout.Definition)]) =>
        (Model, Layout, Histories, pairs) = (model, layout, histories, new(() => histories?.Guess()));

    /// <summary>The model.</summary>
    public CriteriaChangeModel Model { get; }

    /// <summary>The old ratings, best first.</summary>
    public RatingScale OldScale => Layout.Pattern.OldScale;

    /// <inheritdoc/>
    public override int ObservationCount => Histories?.Steps.Length ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Histories?.LeftOut ?? [];

    internal ShareLayout Layout { get; }

    internal HistorySet? Histories { get; }

    /// <summary>The steps, for their intervals and covariates. Their ratings are guesses, which checks and the stock do not use.</summary>
    internal override PairSet? Pairs => pairs.Value;

    internal override string ModelName => "criteria-change";

    internal override string Title => CriteriaChangeModel.Name;

    internal override string ObservationNoun => "inspection pair";

    internal override int FreeParameters => Definitions.Count;

    internal override long? DataFingerprint => Histories?.Fingerprint();

    /// <summary>The probability that each new rating appears as each old one.</summary>
    public ConversionMatrix Conversion() => new(this);

    /// <summary>The archive, translated: for each inspection, the probability of each new rating given the asset's whole history, and the likeliest history.</summary>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TranslatedInspections Translate(CriteriaInspections? inspections = null) => new(this, BindHistories(inspections), asset: null);

    /// <summary>One asset's hidden history. It shows as a chart.</summary>
    /// <param name="asset">Its name.</param>
    /// <param name="inspections">Default: those that were fitted.</param>
    public TranslatedInspections HistoryOf(string asset, CriteriaInspections? inspections = null) => new(this, BindHistories(inspections), asset ?? "");

    /// <summary>The forecast for a stock. An asset last seen under the old criteria starts from the probabilities of its hidden rating.</summary>
    public StockForecast Stock(CriteriaInspections inspections) => new(this, Translate(inspections).Latest());

    /// <summary>The successive ratings observed, old and new, beside the numbers that the fit expects from each asset's history until then.</summary>
    public TransitionCheck CheckTransitions(CriteriaInspections inspections) => new(this, CriteriaPredictions.Of(this, BindHistories(inspections)));

    /// <summary>The inspections whose rating is outside the range that the fit predicts from the asset's history until then.</summary>
    public SurprisingInspections Surprises(CriteriaInspections inspections) => new(this, CriteriaPredictions.Of(this, BindHistories(inspections)));

    /// <summary>Simulates histories at the fit's estimates, for a model with no covariates. Each asset is new at time 0.</summary>
    /// <param name="assets">The number of assets.</param>
    /// <param name="times">The ages at which each is inspected.</param>
    /// <param name="changed">The age from which the new criteria apply.</param>
    /// <param name="seed">The seed.</param>
    public CriteriaInspections SimulateChange(int assets, IReadOnlyList<double> times, double changed, int seed = 1) =>
        Simulate(CriteriaSimulator.Schedule(this, assets, times, changed), seed);

    /// <summary>Simulates histories at the fit's estimates, on any schedule.</summary>
    /// <param name="schedule">A row for each inspection, with the columns asset, time and built, and the covariates.</param>
    /// <param name="changed">When the new criteria began, or the column that says.</param>
    /// <param name="seed">The seed.</param>
    public CriteriaInspections SimulateChange(DataFrame schedule, Changeover changed, int seed = 1) =>
        Simulate(CriteriaSimulator.Schedule(this, Records.From(schedule), changed), seed);

    /// <summary>Simulates these inspections' assets, times and covariates again, at the fit's estimates. A history with no build date keeps its first rating.</summary>
    public CriteriaInspections Simulate(CriteriaInspections like, int seed = 1) => CriteriaSimulator.Simulate(this, like, seed);

    /// <summary>The fit after more inspections, which may continue the same assets' histories: the pooled data, fitted again by the same method under the first prior.</summary>
    public CriteriaChangeFit Update(CriteriaInspections more, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(more);
        more.RequireScales(OldScale, Scale);
        var pooled = Histories?.Source.Append(more) ?? more;
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>The log-likelihood of inspections at this fit's estimates (for a posterior, the mean coefficients and logits).</summary>
    public double LogLikelihoodOf(CriteriaInspections data) => new CriteriaLikelihood(Design, new Trellis(BindHistories(data), Layout)).Value(Estimation.Point);

    /// <summary>Whether the fit says what a row of shares is.</summary>
    internal bool Knows(ShareLayout.Placed row) => Enumerable.Range(row.Coordinate, row.Row.FreeCount).All(coordinate => IsKnown(Layout, Estimation, coordinate));

    /// <summary>Refuses to use, on inspections that were not fitted, shares that the fit holds at arbitrary values.</summary>
    internal void RequireShares(CriteriaInspections inspections)
    {
        if (inspections != Histories?.Source && inspections.Visits.Any(inspections.IsOld) && Layout.Rows.FirstOrDefault(row => !row.Row.IsStart && !Knows(row)) is { } unknown)
        {
            throw new DeteriorationException($"This fit says nothing of how {Scale.Labels[unknown.Row.Rating]} appears under the old criteria. Fit old inspections too, or state it.");
        }
    }

    // A stated row has no parameters, so names alone would not show that two conversions differ.
    internal override bool Nests(Fit smaller) => base.Nests(smaller) && ((CriteriaChangeFit)smaller).Layout.Rows is var rows && rows.Length == Layout.Rows.Length
        && rows.Zip(Layout.Rows).All(two => two.First.Row.Columns.SequenceEqual(two.Second.Row.Columns) && (two.First.Row.Stated ?? []).SequenceEqual(two.Second.Row.Stated ?? []));

    internal override StockAssets OwnStock() => Translate().Latest();

    internal override PairPredictions Predict(Inspections? inspections) => inspections is null ? CriteriaPredictions.Of(this, BindHistories(null)) : base.Predict(inspections);

    internal override ILogDensity? Likelihood() => Histories is null ? null : new CriteriaLikelihood(Design, new Trellis(Histories, Layout));

    internal override PointwiseLikelihood? Pointwise() => Histories is null ? null : CriteriaLikelihood.Pointwise(Design, Layout, Histories);

    internal override IEnumerable<Block> DescribeModel() => [Design.Describe(), .. Model.Conversion.Statements.Select(statement => new Note(statement.ToString()))];

    internal override IEnumerable<Block> DescribeMore() =>
    [
        Conversion().ToTable() with { Caption = "Conversion: the probability that a new rating appears as each old one" },
        .. Layout.Free.Any(free => free.Row.Row.IsStart)
            ? [new Note("'first old m is i' is the probability of the new rating i, for an asset whose history starts with the old rating m and no build date.")] : Array.Empty<Block>(),
        .. Method == FitMethod.Posterior && Layout.Free.Length > 0 ? [new Note("Each row of shares has a Dirichlet prior, uniform unless stated.")] : Array.Empty<Block>(),
    ];

    private static bool IsKnown(ShareLayout layout, Estimation estimation, int coordinate) =>
        estimation.Covariance is not { } covariance || !ConversionEvidence.IsUndetermined(layout, estimation.Point, covariance, coordinate);

    private HistorySet BindHistories(CriteriaInspections? inspections)
    {
        if (inspections is null || inspections == Histories?.Source)
        {
            return Histories ?? throw new DeteriorationException("This fit holds no inspections. Give some.");
        }

        RequireShares(inspections);
        return HistorySet.Bind(inspections, Design, Layout.Pattern);
    }
}
