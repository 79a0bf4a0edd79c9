using System.Diagnostics;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>
/// A device of type i survives to age s with probability exp(-exp(x·β) εᵢ (s / s₀)^(m ρᵢ)). The speed ε and the acceleration ρ are gamma
/// with mean 1 and variances 1 / φ and 1 / ψ, and are joined by a copula with parameter a (Sakaguchi et al., 2015).
/// Either or both can be held at 1.
/// </summary>
public sealed record WeibullModel
{
    /// <summary>A plain Weibull model, with these columns as the covariates x.</summary>
    public WeibullModel(params string[] covariates) => Covariates = [.. covariates];

    /// <summary>The columns that act on the rate.</summary>
    public IReadOnlyList<string> Covariates { get; }

    /// <summary>What differs between types. Default: nothing.</summary>
    public Heterogeneity Heterogeneity { get; init; }

    /// <summary>The copula of ε (as u) and ρ (as v), where both vary. Default: independent.</summary>
    public CopulaFamily Copula { get; init; }

    /// <summary>s₀, the age at which ε is a type's relative cumulative hazard. Where ρ varies, another choice is another model. Default: 1, as in the paper.</summary>
    public double ReferenceTime { get; init; } = 1;

    /// <summary>The priors of m, φ and ψ unless the user names them. They are nearly flat in the logs over all plausible values.</summary>
    private static Prior DefaultPrior { get; } = Prior.Vague
        .WithGamma(WeibullLayout.ShapeName, 1, 10).WithGamma(WeibullLayout.Phi, 0.2, 250).WithGamma(WeibullLayout.Psi, 0.2, 250);

    /// <summary>Maximises the likelihood, with each type's ε and ρ integrated out.</summary>
    public WeibullFit Fit(LifetimeData data, CancellationToken cancellationToken = default)
    {
        var started = Stopwatch.GetTimestamp();
        var fleet = new Fleet(Checked(), data);
        var search = new WeibullSearch(this, fleet, cancellationToken);
        var mode = search.Maximum();
        WeibullWarnings.RequireFinite(mode, search.Layout, fleet);
        return new WeibullFit(this, fleet, search.Layout, Estimation.Maximum(mode) with
        {
            Warnings = [.. fleet.Warnings, .. WeibullWarnings.OfData(search.Layout, fleet), .. WeibullWarnings.OfMaximum(mode, search.Layout)],
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
        });
    }

    /// <summary>Draws from the posterior of the shared parameters and of each type's ε and ρ.</summary>
    /// <param name="data">The lifetimes.</param>
    /// <param name="prior">The prior of β, and by name of "shape", "phi", "psi" and "a". By default vague.</param>
    /// <param name="options">The sampler and its settings.</param>
    /// <param name="cancellationToken">Cancels the run.</param>
    public WeibullFit Sample(LifetimeData data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Sample(data, prior, options, asPrinted: false, cancellationToken);

    /// <summary>
    /// Runs the paper's sampler on the posterior as eq. 24a prints it, with the density of ε and ρ counted once for each device
    /// instead of once for each type. It is here to show what that does, and the result says that it is wrong. That posterior is improper:
    /// a chain either erases the differences between types, or finds φ or ψ below 1 and runs off to infinity.
    /// </summary>
    public WeibullFit SampleAsPrinted(LifetimeData data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Sample(data, prior, options, asPrinted: true, cancellationToken);

    /// <summary>The model with stated parameters, to forecast or simulate from. Give those that the model has.</summary>
    /// <param name="coefficients">β: the intercept, then one for each covariate.</param>
    /// <param name="shape">m.</param>
    /// <param name="phi">φ, the reciprocal of the variance of ε.</param>
    /// <param name="psi">ψ, the reciprocal of the variance of ρ.</param>
    /// <param name="a">The copula's parameter.</param>
    public WeibullFit WithParameters(IReadOnlyList<double> coefficients, double shape, double? phi = null, double? psi = null, double? a = null)
    {
        var layout = new WeibullLayout(Checked().Heterogeneity, Copula, Covariates);
        if (coefficients.Count != layout.Shape || !coefficients.All(double.IsFinite))
        {
            throw new DeteriorationException($"Give {Format.Count(layout.Shape, "finite coefficient")}: the intercept, then one for each covariate.");
        }

        if ((phi is null, psi is null, a is null) != (layout.RatePrecision < 0, layout.ShapePrecision < 0, layout.Dependence < 0))
        {
            throw new DeteriorationException(
                $"Beside its coefficients, this model has {Format.List(layout.Definitions.Skip(layout.Shape).Select(definition => definition.Name))}. Give exactly those.");
        }

        double[] point =
        [
            .. coefficients, .. new[] { shape, phi, psi }.OfType<double>().Select(value => Math.Log(value)),
            .. a is { } given ? new[] { layout.CoordinateOf(new Copula(Copula, given).Parameter) } : [],
        ];
        return layout.Admits(point) ? new WeibullFit(this, null, layout, Estimation.Stated(point))
            : throw new DeteriorationException("The shape must be from 0.00001 to 100,000, and phi and psi from 0.001 to 1,000,000.");
    }

    /// <summary>The defaults, with the copula's own: each puts most of its weight on a Kendall's τ below 0.7 in size.</summary>
    internal Prior Defaults() => Copula.Unrotated() switch
    {
        CopulaFamily.Frank => DefaultPrior.With(WeibullLayout.A, 0, 5),
        CopulaFamily.Gumbel => DefaultPrior.WithGamma(WeibullLayout.A, 1, 0.75),
        _ => DefaultPrior.WithGamma(WeibullLayout.A, 1, 1.5),
    };

    private WeibullFit Sample(LifetimeData data, Prior? prior, SamplerOptions? options, bool asPrinted, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        var fleet = new Fleet(Checked(), data);
        var layout = new WeibullLayout(Heterogeneity, Copula, fleet.Terms);
        (prior, options) = (prior ?? Prior.Vague, options ?? new SamplerOptions());
        var (chains, conflicts) = WeibullSampling.Run(this, fleet, prior, options, asPrinted, cancellationToken);
        var dependence = Samples.Interval([.. chains.Pooled().Select(draw => WeibullLayout.At(draw, layout.Dependence))], 0.95);
        string?[] warnings =
        [
            asPrinted ? "This is the posterior as the paper prints it, and it is wrong: it counts the density of ε and ρ once for each device. Use Sample." : null,
            .. fleet.Warnings, .. WeibullWarnings.OfData(layout, fleet), .. WeibullWarnings.OfOneSidedEffects(fleet), .. conflicts,
            layout.Dependence < 0 ? null : WeibullWarnings.OfDependence(layout, dependence.Lower, dependence.Upper),
        ];
        return new WeibullFit(this, fleet, layout, Estimation.Sampled(chains, prior, options) with
        {
            Warnings = [.. warnings.OfType<string>()],
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
        });
    }

    private WeibullModel Checked()
    {
        var fault = this switch
        {
            _ when !Enum.IsDefined(Heterogeneity) || !Enum.IsDefined(Copula) => "The heterogeneity or the copula is not one of the named values.",
            _ when !(ReferenceTime > 0 && double.IsFinite(ReferenceTime)) => $"The reference time must be a positive number, not {Format.Plain(ReferenceTime)}.",
            { Copula: not CopulaFamily.Independent, Heterogeneity: not Heterogeneity.Both } =>
                "A copula joins speed and acceleration, so it needs both to vary: use Heterogeneity.Both (--heterogeneity both).",
            _ when Covariates.DistinctBy(CellText.Key).Count() < Covariates.Count => "A covariate is named twice.",
            _ => null,
        };
        return fault is null ? this : throw new DeteriorationException(fault);
    }
}
