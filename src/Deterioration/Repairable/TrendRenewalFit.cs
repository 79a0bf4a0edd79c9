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

    private readonly Lazy<TrendRenewalProcess> process;

    // Not cached, since copies with another level must work it out afresh.
    private Func<TrendRenewalFit, Result>? decide;

    internal TrendRenewalFit(Estimation estimation, TrendRenewalCoordinates coordinates, FailureLog? data)
        : base(estimation, coordinates.Definitions)
    {
        (Coordinates, Data) = (coordinates, data);
        process = new(() => new TrendRenewalProcess(coordinates.TrendAt(estimation.Point), coordinates.RenewalAt(estimation.Point)));
    }

    /// <summary>The model that was fitted.</summary>
    public TrendRenewalModel Model => Coordinates.Model;

    /// <summary>The process at the estimates; for a posterior, at the centre of the draws.</summary>
    public TrendRenewalProcess Process => process.Value;

    /// <summary>The number of gaps: one for each failure, and one for each system observed beyond its last failure.</summary>
    public override int ObservationCount => Data?.Gaps.Count ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Data?.LeftOut ?? [];

    internal TrendRenewalCoordinates Coordinates { get; }

    internal FailureLog? Data { get; }

    /// <summary>What a command was asked to derive from the fit, and shows under it.</summary>
    internal Result? Decision => decide?.Invoke(this);

    internal override string ModelName => "trend-renewal";

    internal override IEnumerable<ParameterDefinition> PriorParameters => Definitions;

    internal override IReadOnlyList<Anchor> Anchors => Data is null ? [] : Coordinates.Anchors;

    internal override bool IsSmallSample => Data?.FailureCount < 1000;

    internal override string Title => "Trend-renewal process";

    // The exponential is a gamma or Weibull of shape 1, but lies on the boundary of the hyperexponential.
    internal override bool Nests(Fit smaller) => smaller is TrendRenewalFit { Model: var other }
        && (other.Trend == Model.Trend || other.Trend == TrendFamily.Constant)
        && ((other.Renewal == Model.Renewal && other.FixedRenewal == Model.FixedRenewal)
            || (other.Renewal == RenewalFamily.Exponential && Model.Renewal is RenewalFamily.Gamma or RenewalFamily.Weibull));

    internal override string ObservationNoun => "gap";

    internal override long? DataFingerprint => Data?.Gaps.Aggregate(0L, (hash, gap) => unchecked(hash + BitConverter.DoubleToInt64Bits(gap.To - gap.From)));

    // Its first coordinate is the trend's level and not ours, but no parameter of this fit claims that coordinate.
    internal override PriorDensity? PriorDensity => Estimation.Prior is { } prior ? Coordinates.Density(prior) : null;

    private FailureLog Observed => Data ?? throw new DeteriorationException("Stated parameters have no data to be checked against. Fit the model to a failure log.");

    /// <summary>E N(t), the expected number of failures of one system up to an age.</summary>
    public Estimate ExpectedFailures(double age) => MapProcesses(each => [each.ExpectedFailures(age)])[0];

    /// <summary>The rate of failure at an age, given the age at the last failure (0 if none).</summary>
    public Estimate ConditionalIntensity(double age, double lastFailure = 0) => MapProcesses(each => [each.ConditionalIntensity(age, lastFailure)])[0];

    /// <summary>Simulates new systems from <see cref="Process"/>, each observed up to the same age.</summary>
    public FailureLog Simulate(int systems, double until, int seed = 1) => Process.Simulate(systems, until, seed);

    /// <summary>The fit after more failures: the logs, pooled as by <see cref="FailureLog.Append"/>, fitted again by the same method under the first prior.</summary>
    public TrendRenewalFit Update(FailureLog more, CancellationToken cancellationToken = default)
    {
        var pooled = Data?.Append(more) ?? more;
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>The log-likelihood of a log at this fit's estimates (for a posterior, the centre of the draws).</summary>
    public double LogLikelihoodOf(FailureLog data) => ((ILogDensity)new TrendRenewalLikelihood(Coordinates, data)).Value(Estimation.Point);

    /// <summary>The observed mean cumulative number of failures beside the fitted one.</summary>
    public MeanCumulativeFunction MeanCumulative() => new(Observed, this);

    /// <summary>The gaps on the transformed time scale, which are independent draws of the renewal distribution if the model is right.</summary>
    public RenewalResiduals Residuals() => new(Observed, Process);

    /// <summary>This model beside its special cases, a Poisson and a plain renewal process, all by maximum likelihood.</summary>
    public ModelComparison CompareSpecialCases()
    {
        List<TrendRenewalModel> models = [Model];
        if (Model.Renewal != RenewalFamily.Exponential)
        {
            models.Add(new TrendRenewalModel(Model.Trend, RenewalFamily.Exponential));
        }

        if (Model.Trend != TrendFamily.Constant)
        {
            models.AddRange([.. models.Select(model => model.WithTrend(TrendFamily.Constant))]);
        }

        return ModelComparison.Of([.. models.Select(model => (Name(model), (Fit)model.Fit(Observed)))]);

        static string Name(TrendRenewalModel model) => (model.Trend, model.Renewal) switch
        {
            (TrendFamily.Constant, RenewalFamily.Exponential) => "homogeneous Poisson",
            (TrendFamily.Constant, _) => "renewal (perfect repair)",
            (_, RenewalFamily.Exponential) => "Poisson (minimal repair)",
            _ => "trend-renewal",
        };
    }

    /// <summary>Gives quantities of the process their intervals. Where the fit has a central value, it is that of <see cref="Process"/> itself.</summary>
    internal Estimate[] MapProcesses(Func<TrendRenewalProcess, double[]> quantities)
    {
        // First, so that a fault in the question is reported as itself.
        var central = quantities(Process);
        return Plausibly(() => Map(point => ReferenceEquals(point, Estimation.Point) ? central : quantities(Draw(point)), mostDraws: DrawsSolved));
    }

    /// <summary>The share of the draws in which something holds.</summary>
    internal double ShareOfDraws(Func<TrendRenewalProcess, bool> holds)
    {
        var draws = Thinned(DrawsSolved);
        return Plausibly(() => Workers.Map(draws.Length, i => holds(Draw(draws[i])) ? 1.0 : 0)).Average();
    }

    private static T Plausibly<T>(Func<T> overParameters)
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
    private TrendRenewalProcess Draw(double[] point) =>
        new(Coordinates.TrendAt(point), Coordinates.RenewalAt(point), Model.Renewal is null ? null : ToleranceInDraws);

    internal TrendRenewalFit WithDecision(Func<TrendRenewalFit, Result> decision) => new(Estimation, Coordinates, Data) { decide = decision };

    internal override ILogDensity? Likelihood() => Data is null ? null : new TrendRenewalLikelihood(Coordinates, Data);

    internal override PointwiseLikelihood? Pointwise() => Data is null ? null : new TrendRenewalLikelihood(Coordinates, Data).Pointwise();

    internal override IEnumerable<Block> DescribeModel() => [Model.Formula];

    internal override IEnumerable<Block> DescribeMore()
    {
        if (Data is not null)
        {
            yield return new Note(Data.Summary);
        }

        var unnamed = Coordinates.DefaultPriors.Statements
            .Where(own => Estimation.Prior is { } prior && prior.Statements.All(other => other.Name != own.Name) && prior.Joint?.Names.Contains(own.Name) != true)
            .Select(own => $"{Definitions[IndexOf(own.Name)].Link.Apply(own.Name)} {own.Words}").ToList();
        if (unnamed.Count > 0)
        {
            yield return new Note($"The model's own priors: {Format.List(unnamed)}.");
        }

        foreach (var block in Decision?.Describe().Blocks.Except(Footnotes()) ?? [])
        {
            yield return block;
        }
    }
}
