using Deterioration.Data;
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
/// The parameters are the trend's "alpha" and "beta", as in <see cref="TrendFamily"/>, then those of the <see cref="RenewalFamily"/>,
/// then "trend:x" for each covariate x, and last the "factor variance".
/// </summary>
public sealed class TrendRenewalModel : Result
{
    /// <summary>A model in which both the trend and the renewal distribution are estimated.</summary>
    public TrendRenewalModel(TrendFamily trend = TrendFamily.PowerLaw, RenewalFamily renewal = RenewalFamily.Weibull) =>
        (Trend, Renewal) = Enum.IsDefined(trend) && Enum.IsDefined(renewal) ? (trend, renewal) : throw new DeteriorationException("There is no such trend or renewal family.");

    private TrendRenewalModel(TrendRenewalModel other) => (Trend, Renewal, FixedRenewal, Covariates, HasSystemFactors) =
        (other.Trend, other.Renewal, other.FixedRenewal, other.Covariates, other.HasSystemFactors);

    /// <summary>The form of the trend.</summary>
    public TrendFamily Trend { get; private init; }

    /// <summary>The family of the renewal distribution; null if that is known.</summary>
    public RenewalFamily? Renewal { get; private init; }

    /// <summary>The columns whose values multiply each system's trend by exp(Σ effect × value).</summary>
    public IReadOnlyList<string> Covariates { get; private init; } = [];

    /// <summary>Whether each system's trend has a factor of its own.</summary>
    public bool HasSystemFactors { get; private init; }

    internal RenewalDistribution? FixedRenewal { get; private init; }

    internal bool IsPoisson => Renewal == RenewalFamily.Exponential || FixedRenewal?.IsExponential == true;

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
        },
        .. Covariates.Count == 0 ? [] : new[] { $"A system's Λ is multiplied by exp(Σ effect · covariate), for {Format.List(Covariates)}" },
        .. HasSystemFactors ? ["A system's Λ is multiplied by its own factor, which is gamma with mean 1"] : Array.Empty<string>()]);

    /// <summary>This model, with the renewal distribution known, so that only the trend is estimated.</summary>
    public TrendRenewalModel WithRenewal(RenewalDistribution renewal) =>
        new(this) { Renewal = null, FixedRenewal = renewal ?? throw new ArgumentNullException(nameof(renewal)) };

    /// <summary>This model, with covariates on the trend. Each has one value for a system. Text is a category, and "category(x)" makes one of numbers.</summary>
    public TrendRenewalModel WithCovariates(params IEnumerable<string> covariates) => new(this) { Covariates = [.. covariates] };

    /// <summary>
    /// This model, with each system's trend multiplied by an unseen factor of its own, which is gamma with mean 1: the heterogeneous
    /// trend-renewal process of Lindqvist, Elvebakk and Heggland (2003).
    /// </summary>
    public TrendRenewalModel WithSystemFactors() => new(this) { HasSystemFactors = true };

    /// <summary>Estimates the parameters by maximum likelihood.</summary>
    public TrendRenewalFit Fit(FailureLog data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, cancellationToken));

    /// <summary>Draws from the posterior. The logs of the power law's beta and of a shape or sigma are N(0, 1.5²) unless the prior names them.</summary>
    public TrendRenewalFit Sample(FailureLog data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, cancellationToken), prior, options);

    /// <summary>The model with stated parameters, in the order alpha, beta, the renewal distribution's, the covariates' effects, the factor variance.</summary>
    public TrendRenewalFit WithParameters(params IEnumerable<double> parameters)
    {
        var coordinates = new TrendRenewalCoordinates(this, 1);
        var names = coordinates.Definitions.Select(definition => definition.Name).ToList();
        double[] values = [.. parameters];
        return values.Length == names.Count
            ? new TrendRenewalFit(Estimation.Stated(coordinates.PointOf(values)), coordinates, null)
            : throw new DeteriorationException($"This model has {Format.Count(names.Count, "parameter")} ({Format.List(names)}), not {values.Length}.");
    }

    internal TrendRenewalModel WithTrend(TrendFamily trend) => new(this) { Trend = trend };

    internal TrendRenewalModel WithFamily(RenewalFamily family) => new(this) { Renewal = family, FixedRenewal = null };

    internal TrendRenewalModel WithoutFactors() => new(this) { HasSystemFactors = false };

    /// <summary>Whether it takes a log's tied failures as spaced out, and not at their recorded age.</summary>
    internal bool SpreadsTiesOf(FailureLog log) => !IsPoisson || log.AlwaysSpreadsTies;

    /// <summary>Refuses windows, unless the process has no memory of the failures that they hide.</summary>
    internal void RequireExactFor(FailureLog log)
    {
        if (!IsPoisson && log.PartlyObserved is { } system)
        {
            var unseen = system.Windows[0].From > 0 ? new(0, system.Windows[0].From) : new ObservationWindow(system.Windows[0].To, system.Windows[1].From);
            throw new DeteriorationException(
                $"System {CellText.Quote(system.Name)} was not observed from age {Format.Plain(unseen.From)} to {Format.Plain(unseen.To)}. " +
                "Observation that begins late or comes in windows is exact for a Poisson process: use RenewalFamily.Exponential (--renewal exponential). " +
                "It is refused for any other renewal distribution, whose next failure depends on the last one, which may not have been seen.");
        }
    }

    internal override Report Describe() => new("Trend-renewal model", [
        Formula, new Table(["parameter"], [.. new TrendRenewalCoordinates(this, 1).Definitions.Select(definition => new Cell[] { definition.Name })])]);

    private Estimating.Binding<TrendRenewalFit> Bind(FailureLog data, CancellationToken token) => () =>
    {
        var read = data.WithCovariates(Covariates);

        // A fit keeps only the columns that it uses, so it must know them by name and not by number.
        var names = Covariates.Zip(read.Covariates, (asked, found) => Covariate.ParseName(asked).IsCategory ? $"category({found.Name})" : found.Name);
        var estimator = new TrendRenewalEstimator(Covariates.Count == 0 ? this : WithCovariates(names), read, token);
        return (estimator, estimator.ToFit);
    };
}
