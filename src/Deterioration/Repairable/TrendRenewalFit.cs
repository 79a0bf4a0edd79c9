using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>A <see cref="TrendRenewalModel"/> with parameters. Give it to a <c>PeriodicReplacement</c> for the optimal interval.</summary>
public sealed class TrendRenewalFit : Fit
{
    // Each draw can need its own solution of the renewal equation. Far finer than the Monte Carlo error of a limit is fine enough.
    private const int DrawsSolved = 2000;
    private const double ToleranceInDraws = 1e-5;

    private Lazy<TrendRenewalProcess> process;
    private bool isBesideFactors;

    internal TrendRenewalFit(Estimation estimation, TrendRenewalCoordinates coordinates, FailureLog? data)
        : base(estimation, coordinates.Definitions)
    {
        (Coordinates, Data) = (coordinates, data);
        process = new(() => ProcessAt(estimation.Point, null));
    }

    /// <summary>The model that was fitted.</summary>
    public TrendRenewalModel Model => Coordinates.Model;

    /// <summary>The process at the estimates; for a posterior, at the centre of the draws. Covariates are as given to <see cref="At"/>, or else at their means.</summary>
    public TrendRenewalProcess Process => process.Value;

    /// <summary>The number of gaps: one for each failure, and one for each window of observation that ends without one.</summary>
    public override int ObservationCount => Data?.Count ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Data?.LeftOut ?? [];

    internal TrendRenewalCoordinates Coordinates { get; }

    internal FailureLog? Data { get; }

    /// <summary>The terms' values that <see cref="At"/> was given, if it was.</summary>
    internal double[]? ChosenTerms { get; private set; }

    internal override string ModelName => "trend-renewal";

    internal override IEnumerable<ParameterDefinition> PriorParameters => Definitions;

    internal override IReadOnlyList<Anchor> Anchors => Data is null ? [] : Coordinates.Anchors;

    // With factors, the systems are the sample, however often each failed.
    internal override bool IsSmallSample => Data?.FailureCount < 1000 || (Model.HasSystemFactors && Data?.Systems.Count < 100 && Data.Gaps.Count < 2000);

    internal override Chart Chart => Model.HasSystemFactors && Coordinates.Variance is var at && Covariance?[at][at] is > 0 and var variance
        ? new VarianceChart(at, Estimation.Point[at], Math.Sqrt(variance))
        : base.Chart;

    internal override string Title => "Trend-renewal process";

    // The exponential is a gamma or Weibull of shape 1, but lies on the boundary of the hyperexponential.
    internal override bool Nests(Fit smaller) => smaller is TrendRenewalFit { Model: var other } fit
        && other.HasSystemFactors == Model.HasSystemFactors
        && fit.Coordinates.Covariates.All(covariate => Coordinates.Covariates.Any(own => own.Terms.SequenceEqual(covariate.Terms)))
        && (other.Trend == Model.Trend || other.Trend == TrendFamily.Constant)
        && ((other.Renewal == Model.Renewal && other.FixedRenewal == Model.FixedRenewal)
            || (other.Renewal == RenewalFamily.Exponential && Model.Renewal is RenewalFamily.Gamma or RenewalFamily.Weibull));

    internal override string ObservationNoun => "gap";

    internal override long? DataFingerprint => Data?.Gaps.Aggregate(
        0L, (hash, gap) => unchecked(hash + BitConverter.DoubleToInt64Bits(gap.To - gap.From) + (gap.Count * BitConverter.DoubleToInt64Bits(gap.To))));

    // Its first coordinate is the trend's level and not ours, but no parameter of this fit claims that coordinate.
    internal override PriorDensity? PriorDensity => Estimation.Prior is { } prior ? Coordinates.Density(prior) : null;

    internal FailureLog Observed => Data ?? throw new DeteriorationException("Stated parameters have no data to be checked against. Fit the model to a failure log.");

    /// <summary>This fit, answering for a system with the given covariates: <c>fit.At(("load", 0.8)).ExpectedFailures(10)</c>.</summary>
    public TrendRenewalFit At(params IEnumerable<(string Name, object Value)> covariates) => AtTerms(Design.Encode(Coordinates.Covariates, covariates));

    /// <summary>Each system's factor, its next failure, and its failures in the time to come, given its own history.</summary>
    /// <param name="horizon">That time, counted from the end of each system's observation. By default, a tenth of the oldest age.</param>
    public SystemOutlooks Systems(double? horizon = null) => new SystemForecaster(this, horizon, null).Run();

    /// <summary>E N(t), the expected number of failures of one new system up to an age, on average over its factor.</summary>
    public Estimate ExpectedFailures(double age) => MapProcesses(each => [each.ExpectedFailures(age)])[0];

    /// <summary>The rate of failure at an age, given the age at the last failure (0 if none).</summary>
    public Estimate ConditionalIntensity(double age, double lastFailure = 0) => MapProcesses(each => [each.ConditionalIntensity(age, lastFailure)])[0];

    /// <summary>Simulates new systems from <see cref="Process"/>, each observed from new up to the same age.</summary>
    /// <remarks>Each draws its own factor. Covariates are as given to <see cref="At"/>, or else those of the log's systems in turn.</remarks>
    public FailureLog Simulate(int systems, double until, int seed = 1)
    {
        var log = Process.Simulate(systems, until, seed, place => Coordinates.TrendAt(Estimation.Point, TermsOf(place)));
        return log.WithTerms(Coordinates.Covariates, TermsOf);

        double[] TermsOf(int place) => ChosenTerms ?? Data?.Systems[place % Data.Systems.Count].Terms ?? Coordinates.Centre;
    }

    /// <summary>The fit after more failures: the logs, pooled as by <see cref="FailureLog.Append"/>, fitted again by the same method under the first prior.</summary>
    public TrendRenewalFit Update(FailureLog more, CancellationToken cancellationToken = default)
    {
        var pooled = Data?.Append(more) ?? more;
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>The log-likelihood of a log at this fit's estimates (for a posterior, the centre of the draws).</summary>
    public double LogLikelihoodOf(FailureLog data)
    {
        var read = data.WithCovariates(Coordinates.Covariates);
        return read.Systems.Count == data.Systems.Count
            ? ((ILogDensity)new TrendRenewalLikelihood(Coordinates, read)).Value(Estimation.Point)
            : throw new DeteriorationException($"Some systems lack the fit's covariates: {read.LeftOut[^1].Reason} ({read.LeftOut[^1].Example}).");
    }

    /// <summary>The observed mean cumulative number of failures beside the fitted one.</summary>
    public MeanCumulativeFunction MeanCumulative() => new(Observed, this);

    /// <summary>The gaps on the transformed time scale, which are independent draws of the renewal distribution if the model is right.</summary>
    public RenewalResiduals Residuals() => new(this);

    /// <summary>This model beside its special cases, a Poisson and a plain renewal process and one without factors, all by maximum likelihood.</summary>
    public ModelComparison CompareSpecialCases()
    {
        List<TrendRenewalModel> models = [Model];
        if (!Model.IsPoisson)
        {
            models.Add(Model.WithFamily(RenewalFamily.Exponential));
        }

        if (Model.Trend != TrendFamily.Constant)
        {
            models.AddRange([.. models.Select(model => model.WithTrend(TrendFamily.Constant))]);
        }

        if (Model.HasSystemFactors)
        {
            models.AddRange([.. models.Select(model => model.WithoutFactors())]);
        }

        // Likelihoods can be compared only if every model sees the failures at the same ages.
        var log = Model.SpreadsTiesOf(Observed) ? Observed.WithTiesAlwaysSpread() : Observed;
        return ModelComparison.Of([.. models.Select(model => (Name(model) + (model.HasSystemFactors ? ", with factors" : ""), (Fit)model.Fit(log)))]);

        static string Name(TrendRenewalModel model) => (model.Trend, model.IsPoisson) switch
        {
            (TrendFamily.Constant, true) => "homogeneous Poisson",
            (TrendFamily.Constant, _) => "renewal (perfect repair)",
            (_, true) => "Poisson (minimal repair)",
            _ => "trend-renewal",
        };
    }

    /// <summary>Gives quantities of the process their intervals. Where the fit has a central value, it is that of <see cref="Process"/> itself.</summary>
    internal Estimate[] MapProcesses(Func<TrendRenewalProcess, double[]> quantities) => MapProcesses((each, _) => quantities(each));

    /// <summary>The same for quantities that need the point too.</summary>
    internal Estimate[] MapProcesses(Func<TrendRenewalProcess, double[], double[]> quantities)
    {
        // First, so that a fault in the question is reported as itself.
        var central = quantities(Process, Estimation.Point);
        return Plausibly(() => Map(point => ReferenceEquals(point, Estimation.Point) ? central : quantities(Draw(point), point), mostDraws: DrawsSolved));
    }

    /// <summary>The share of the draws in which something holds.</summary>
    internal double ShareOfDraws(Func<TrendRenewalProcess, bool> holds)
    {
        var draws = Thinned(DrawsSolved);
        return Plausibly(() => Workers.Map(draws.Length, i => holds(Draw(draws[i])) ? 1.0 : 0)).Average();
    }

    internal static T Plausibly<T>(Func<T> overParameters)
    {
        try
        {
            return overParameters();
        }
        catch (DeteriorationException failure)
        {
            throw new DeteriorationException(
                "These data leave the parameters so uncertain that some plausible values are too extreme to compute with. " +
                "Choose a simpler model or a tighter prior; PlugIn() gives the value without an interval.",
                failure);
        }
    }

    // A known distribution keeps one renewal function for all draws.
    internal TrendRenewalProcess Draw(double[] point) => ProcessAt(point, Model.Renewal is null ? null : ToleranceInDraws);

    internal TrendRenewalFit AtTerms(double[] terms)
    {
        var copy = With<TrendRenewalFit>();
        copy.ChosenTerms = terms.Length > 0 ? terms : null;
        copy.process = new(() => copy.ProcessAt(Estimation.Point, null));
        return copy;
    }

    /// <summary>Which system the answers of <see cref="Process"/> are for, where systems differ.</summary>
    internal IEnumerable<Block> Subject()
    {
        if (Coordinates.Centre.Length > 0)
        {
            var terms = Coordinates.Covariates.SelectMany(covariate => covariate.Terms);
            var values = Format.List(terms.Zip(ChosenTerms ?? Coordinates.Centre, (term, value) => $"{term} at {Format.Significant(value)}"));
            yield return new Note(ChosenTerms is null ? $"For a system with the mean covariates: {values}. At() chooses others." : $"For a system with {values}.");
        }

        if (Model.HasSystemFactors)
        {
            yield return new Note("For a new system, whose factor is not known yet.");
        }
    }

    internal override ILogDensity? Likelihood() => Data is null ? null : new TrendRenewalLikelihood(Coordinates, Data);

    internal override PointwiseLikelihood? Pointwise() =>
        Data is null ? null : new TrendRenewalLikelihood(Coordinates, Data).Pointwise(bySystem: Model.HasSystemFactors || isBesideFactors);

    internal override Fit ComparedWith(IEnumerable<Fit> others)
    {
        var copy = With<TrendRenewalFit>();
        copy.isBesideFactors = others.Any(other => other is TrendRenewalFit { Model.HasSystemFactors: true });
        return copy;
    }

    internal override IEnumerable<Block> DescribeModel() => [Model.Formula];

    internal override IEnumerable<Block> DescribeMore()
    {
        if (Data is not null)
        {
            yield return new Note(Data.Summary);
        }

        var unnamed = Coordinates.DefaultPriors.Statements
            .Where(own => Estimation.Prior is { } prior && !prior.Names(own.Name))
            .Select(own => $"{Definitions[IndexOf(own.Name)].Link.Apply(own.Name)} {own.Words}").ToList();
        if (unnamed.Count > 0)
        {
            yield return new Note($"The model's own priors: {Format.List(unnamed)}.");
        }
    }

    private TrendRenewalProcess ProcessAt(double[] point, double? tolerance) =>
        new TrendRenewalProcess(Coordinates.TrendAt(point, ChosenTerms ?? Coordinates.Centre), Coordinates.RenewalAt(point), tolerance)
            .WithFactorVariance(Coordinates.VarianceAt(point));
}
