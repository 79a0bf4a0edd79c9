using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>The families from which a <see cref="RenewalDistribution"/> can be estimated.</summary>
public enum RenewalFamily
{
    /// <summary>No parameter: a Poisson process.</summary>
    Exponential,

    /// <summary>Rate 1, and the parameter "shape".</summary>
    Gamma,

    /// <summary>Scale 1, and the parameter "shape".</summary>
    Weibull,

    /// <summary>Median 1, and the parameter "sigma".</summary>
    Lognormal,

    /// <summary>Rate 1 with "probability", and otherwise a faster "second rate".</summary>
    Hyperexponential,
}

/// <summary>
/// A <see cref="TrendRenewalProcess"/> whose parameters are to be found: the transformed failure times Λ(tᵢ) of each system are a renewal process.
/// The parameters are the trend's "alpha" and "beta", as in <see cref="TrendFamily"/>, and then those of the <see cref="RenewalFamily"/>.
/// </summary>
public sealed class TrendRenewalModel : Result
{
    /// <summary>A model in which both the trend and the renewal distribution are estimated.</summary>
    public TrendRenewalModel(TrendFamily trend = TrendFamily.PowerLaw, RenewalFamily renewal = RenewalFamily.Weibull) =>
        (Trend, Renewal) = Enum.IsDefined(trend) && Enum.IsDefined(renewal) ? (trend, renewal) : throw new DeteriorationException("There is no such trend or renewal family.");

    private TrendRenewalModel(TrendFamily trend, RenewalDistribution renewal)
        : this(trend, RenewalFamily.Exponential) => (Renewal, FixedRenewal) = (null, renewal);

    /// <summary>The form of the trend.</summary>
    public TrendFamily Trend { get; }

    /// <summary>The family of the renewal distribution; null if that is known.</summary>
    public RenewalFamily? Renewal { get; }

    internal RenewalDistribution? FixedRenewal { get; }

    internal Formula Formula => new([
        Trend switch { TrendFamily.PowerLaw => "Λ(t) = alpha · t^beta", TrendFamily.CoxLewis => "Λ′(t) = exp(alpha · t + beta)", _ => "Λ(t) = alpha · t" },
        "Gaps between failures in Λ are " + Renewal switch
        {
            RenewalFamily.Exponential => "exponential with mean 1 (a Poisson process)",
            RenewalFamily.Gamma => "gamma with rate 1",
            RenewalFamily.Weibull => "Weibull with scale 1",
            RenewalFamily.Lognormal => "lognormal with median 1",
            RenewalFamily.Hyperexponential => "exponential, of rate 1 with the probability below and otherwise of the second rate",
            _ => FixedRenewal!.ToString(),
        }]);

    /// <summary>This model, with the renewal distribution known, so that only the trend is estimated.</summary>
    public TrendRenewalModel WithRenewal(RenewalDistribution renewal) => new(Trend, renewal ?? throw new ArgumentNullException(nameof(renewal)));

    /// <summary>Estimates the parameters by maximum likelihood.</summary>
    public TrendRenewalFit Fit(FailureLog data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, cancellationToken));

    /// <summary>Draws from the posterior. The logs of the power law's beta and of a shape or sigma are N(0, 1.5²) unless the prior names them.</summary>
    public TrendRenewalFit Sample(FailureLog data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, cancellationToken), prior, options);

    /// <summary>The model with stated parameters, in the order alpha, beta, then the renewal distribution's.</summary>
    public TrendRenewalFit WithParameters(params IEnumerable<double> parameters)
    {
        var coordinates = new TrendRenewalCoordinates(this, 1);
        var names = coordinates.Definitions.Select(definition => definition.Name).ToList();
        double[] values = [.. parameters];
        return values.Length == names.Count
            ? new TrendRenewalFit(Estimation.Stated(coordinates.PointOf(values)), coordinates, null)
            : throw new DeteriorationException($"This model has {Format.Count(names.Count, "parameter")} ({Format.List(names)}), not {values.Length}.");
    }

    internal TrendRenewalModel WithTrend(TrendFamily trend) => Renewal is { } family ? new(trend, family) : new(trend, FixedRenewal!);

    internal override Report Describe() => new("Trend-renewal model", [
        Formula, new Table(["parameter"], [.. new TrendRenewalCoordinates(this, 1).Definitions.Select(definition => new Cell[] { definition.Name })])]);

    private Estimating.Binding<TrendRenewalFit> Bind(FailureLog data, CancellationToken token) => () =>
    {
        var estimator = new TrendRenewalEstimator(this, data, token);
        return (estimator, estimator.ToFit);
    };
}
