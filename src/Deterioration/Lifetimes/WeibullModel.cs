using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>
/// A device of type i survives to age s with probability exp(-exp(x·β) εᵢ (s / s₀)^(m ρᵢ)). The speed ε and the acceleration ρ are gamma
/// with mean 1 and variances 1 / φ and 1 / ψ, and are joined by a copula with parameter a (Sakaguchi et al., 2015).
/// Either or both can be held at 1. With both, lives can also be lognormal, log-logistic or exponential.
/// </summary>
public sealed class WeibullModel : Result
{
    /// <summary>A plain Weibull model, with these columns as the covariates x.</summary>
    public WeibullModel(params IEnumerable<string> covariates)
        : this([.. covariates], Heterogeneity.None, CopulaFamily.Independent, 1)
    {
    }

    internal WeibullModel(
        IReadOnlyList<string> covariates, Heterogeneity heterogeneity, CopulaFamily copula, double referenceTime, LifeDistribution distribution = default)
    {
        Distribution = Enum.IsDefined(distribution) ? distribution : throw new DeteriorationException("The distribution is not one of the named values.");
        if (distribution != LifeDistribution.Weibull && heterogeneity != Heterogeneity.None)
        {
            throw new DeteriorationException(
                $"Types can differ only in a Weibull model, and this one is {distribution.Name().ToLowerInvariant()}. "
                + "Use Heterogeneity.None (--heterogeneity none), with the type as a covariate if you wish.");
        }

        if (!Enum.IsDefined(heterogeneity) || !Enum.IsDefined(copula))
        {
            throw new DeteriorationException("The heterogeneity or the copula is not one of the named values.");
        }

        if (!(referenceTime > 0 && double.IsFinite(referenceTime)))
        {
            throw new DeteriorationException($"The reference time must be a positive number, not {Format.Plain(referenceTime)}.");
        }

        if (copula != CopulaFamily.Independent && heterogeneity != Heterogeneity.Both)
        {
            throw new DeteriorationException(
                "A copula joins speed and acceleration, so it needs both to vary: use Heterogeneity.Both (--heterogeneity both).");
        }

        if (covariates.DistinctBy(CellText.Key).Count() < covariates.Count)
        {
            throw new DeteriorationException("A covariate is named twice.");
        }

        (Covariates, Heterogeneity, Copula, ReferenceTime) = (covariates, heterogeneity, copula, referenceTime);
    }

    /// <summary>The columns that act on the rate.</summary>
    public IReadOnlyList<string> Covariates { get; }

    /// <summary>What differs between types. Default: nothing.</summary>
    public Heterogeneity Heterogeneity { get; }

    /// <summary>The copula of ε (as u) and ρ (as v), where both vary. Default: independent.</summary>
    public CopulaFamily Copula { get; }

    /// <summary>s₀, the age at which ε is a type's relative cumulative hazard. Default: 1, as in the paper.</summary>
    public double ReferenceTime { get; }

    /// <summary>The form of the lifetime distribution. Default: Weibull.</summary>
    public LifeDistribution Distribution { get; }

    internal string Title => Heterogeneity switch
    {
        Heterogeneity.None => $"{Distribution.Name()} model",
        Heterogeneity.Rate => "Weibull model with types that differ in speed",
        Heterogeneity.Shape => "Weibull model with types that differ in acceleration",
        _ => $"Two-dimensional mixed Weibull model, {(Copula == CopulaFamily.Independent ? "independent" : Copula)} copula",
    };

    /// <summary>The priors of m, φ and ψ unless the user names them. They are nearly flat in the logs over all plausible values.</summary>
    private static Prior DefaultPrior { get; } = Prior.Vague
        .WithGamma(WeibullLayout.ShapeName, 1, 10).WithGamma(WeibullLayout.Phi, 0.2, 250).WithGamma(WeibullLayout.Psi, 0.2, 250);

    /// <summary>This model, with types that differ in speed, in acceleration, or in both, which a copula can then join.</summary>
    public WeibullModel WithHeterogeneity(Heterogeneity heterogeneity, CopulaFamily copula = CopulaFamily.Independent) =>
        new(Covariates, heterogeneity, copula, ReferenceTime, Distribution);

    /// <summary>This model, with another s₀. Where ρ varies that is another model, and s₀ is best among the ages observed.</summary>
    public WeibullModel WithReferenceTime(double age) => new(Covariates, Heterogeneity, Copula, age, Distribution);

    /// <summary>This model, with another form of lifetime distribution. Only a Weibull one can have heterogeneity.</summary>
    public WeibullModel WithDistribution(LifeDistribution distribution) => new(Covariates, Heterogeneity, Copula, ReferenceTime, distribution);

    /// <summary>Fits every <see cref="LifeDistribution"/> by maximum likelihood, with this model's covariates, and ranks them by AIC.</summary>
    /// <remarks>A distribution that has no finite estimate is left out, with a warning.</remarks>
    public ModelComparison CompareDistributions(LifetimeData data, CancellationToken cancellationToken = default)
    {
        var models = Array.ConvertAll(Enum.GetValues<LifeDistribution>(), WithDistribution);
        var (fits, refusals) = (new List<(string, Fit)>(), new List<string>());
        foreach (var model in models)
        {
            try
            {
                fits.Add((model.Distribution.Name(), model.Fit(data, cancellationToken)));
            }
            catch (DeteriorationException refusal) when (fits.Count > 0 || model != models[^1])
            {
                refusals.Add($"'{model.Distribution.Name()}' is left out. {refusal.Message}");
            }
        }

        return ModelComparison.Of([.. fits]).WithWarnings([.. data.Warnings, .. refusals]);
    }

    /// <summary>Maximises the likelihood, with each type's ε and ρ integrated out.</summary>
    public WeibullFit Fit(LifetimeData data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, asPrinted: false, cancellationToken));

    /// <summary>Draws from the posterior of the shared parameters and of each type's ε and ρ.</summary>
    /// <param name="data">The lifetimes.</param>
    /// <param name="prior">The prior of β, and by name of "shape", "phi", "psi" and "a". By default vague.</param>
    /// <param name="options">The sampler and its settings.</param>
    /// <param name="cancellationToken">Cancels the run.</param>
    public WeibullFit Sample(LifetimeData data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, asPrinted: false, cancellationToken), prior, options);

    /// <summary>
    /// Runs the paper's sampler on the posterior as eq. 24a prints it, with the density of ε and ρ counted once for each device
    /// instead of once for each type. It is here to show what that does, and the result says that it is wrong. That posterior is improper:
    /// a chain either erases the differences between types, or finds φ or ψ below 1 and runs off to infinity.
    /// </summary>
    public WeibullFit SampleAsPrinted(LifetimeData data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, asPrinted: true, cancellationToken), prior, options);

    /// <summary>The model with stated parameters, to forecast or simulate from. Give those that the model has.</summary>
    /// <param name="coefficients">β: the intercept, then one for each covariate.</param>
    /// <param name="shape">m, which is 1 for an exponential distribution.</param>
    /// <param name="phi">φ, the reciprocal of the variance of ε.</param>
    /// <param name="psi">ψ, the reciprocal of the variance of ρ.</param>
    /// <param name="a">The copula's parameter.</param>
    public WeibullFit WithParameters(IReadOnlyList<double> coefficients, double shape, double? phi = null, double? psi = null, double? a = null)
    {
        var layout = Layout(Covariates);
        if (!layout.HasShape && shape != 1)
        {
            throw new DeteriorationException("An exponential distribution has a shape of 1.");
        }

        if (coefficients.Count != layout.Shape || !coefficients.All(double.IsFinite))
        {
            throw new DeteriorationException($"Give {Format.Count(layout.Shape, "finite coefficient")}: the intercept, then one for each covariate.");
        }

        if (phi.HasValue != layout.SpeedVaries || psi.HasValue != layout.AccelerationVaries || a.HasValue != layout.HasCopula)
        {
            throw new DeteriorationException(
                $"Beside its coefficients, this model has {Format.List(layout.Definitions.Skip(layout.Shape).Select(definition => definition.Name))}. Give exactly those.");
        }

        double[] point =
        [
            .. coefficients, .. new[] { layout.HasShape ? shape : null, phi, psi }.OfType<double>().Select(value => Math.Log(value)),
            .. a is { } given ? new[] { layout.CoordinateOf(new Copula(Copula, given).Parameter) } : [],
        ];
        return layout.Admits(point) ? new WeibullFit(this, null, layout, Estimation.Stated(point))
            : throw new DeteriorationException("The shape must be from 0.00001 to 100,000, and phi and psi from 0.001 to 1,000,000.");
    }

    internal WeibullLayout Layout(IReadOnlyList<string> terms) => new(Heterogeneity, Copula, terms, Distribution);

    /// <summary>The defaults, with the copula's own: each puts most of its weight on a Kendall's τ below 0.7 in size.</summary>
    internal Prior Defaults() => Copula.Unrotated() switch
    {
        CopulaFamily.Frank => DefaultPrior.With(WeibullLayout.A, 0, 5),
        CopulaFamily.Gumbel => DefaultPrior.WithGamma(WeibullLayout.A, 1, 0.75),
        _ => DefaultPrior.WithGamma(WeibullLayout.A, 1, 1.5),
    };

    internal Formula Formula(IEnumerable<string> terms)
    {
        var (speed, acceleration) = (Heterogeneity is Heterogeneity.Rate or Heterogeneity.Both, Heterogeneity is Heterogeneity.Shape or Heterogeneity.Both);
        var age = $"(s / {Format.Plain(ReferenceTime)})";
        var survival = Distribution switch
        {
            LifeDistribution.Lognormal => $"1 − Φ(log γ + shape × log{age}), with Φ the standard normal distribution function",
            LifeDistribution.LogLogistic => $"1 / (1 + γ {age}^shape)",
            LifeDistribution.Exponential => $"exp(−γ {age})",
            _ => $"exp(−γ{(speed ? " ε" : "")} {age}^{(acceleration ? "(shape × ρ)" : "shape")})",
        };
        string?[] lines =
        [
            $"survival to age s = {survival}",
            $"log γ = intercept{string.Concat(terms.Select(term => $" + β × {Covariate.InFormula(term)}"))}",
            speed ? "speed ε of a type ~ gamma with mean 1 and variance 1 / phi" : null,
            acceleration ? "acceleration ρ of a type ~ gamma with mean 1 and variance 1 / psi" : null,
            Copula != CopulaFamily.Independent ? $"ε and ρ are joined by the {Copula} copula with parameter a" : null,
        ];
        return new([.. lines.OfType<string>()]);
    }

    internal override Report Describe() => new(Title, [Formula(Covariates)]);

    private Estimating.Binding<WeibullFit> Bind(LifetimeData data, bool asPrinted, CancellationToken token) => () =>
    {
        var fleet = new Fleet(this, data);
        var estimator = new WeibullEstimator(this, fleet, asPrinted, token);
        return (estimator, estimation => new(this, fleet, estimator.Layout, estimation));
    };
}
