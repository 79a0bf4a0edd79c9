using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>
/// The unconstrained coordinates of a model: log Λ at a reference age and the mean covariates; the trend's slope, if it has one (log β, or Cox and
/// Lewis's α); the renewal distribution's; the covariates' effects; and the log of the factors' variance. α and β themselves lie along a narrow
/// curved ridge, where normal draws and samplers would fail.
/// </summary>
internal sealed class TrendRenewalCoordinates
{
    public const string VarianceName = "factor variance";

    /// <summary>The coordinate of a variance that is exactly 0.</summary>
    public const double LogOfNoVariance = -750;

    private const double DefaultDeviation = 1.5;

    // A standard deviation of about a half, which leaves room for fleets whose systems hardly differ.
    private const double DefaultLogVariance = -1.5;

    // Below this the factors differ by a few parts in a million, and are taken as equal.
    private const double LeastLogVariance = -25;

    private readonly TrendRenewalModel model;
    private readonly double referenceAge;
    private readonly string[] effects;

    /// <param name="model">The model.</param>
    /// <param name="referenceAge">An age near the ends of observation.</param>
    /// <param name="log">The log, with its covariates read. Without one, they are numbers whose typical value is 0.</param>
    public TrendRenewalCoordinates(TrendRenewalModel model, double referenceAge, FailureLog? log = null)
    {
        (this.model, this.referenceAge) = (model, referenceAge);
        Covariates = log?.Covariates ?? [.. model.Covariates.Select(name => new Covariate(name, null))];
        effects = [.. Covariates.SelectMany(covariate => covariate.Terms).Select(term => $"trend:{term}")];
        Typical = [.. effects.Select((_, term) => Inference.Typical.Of([.. log?.Systems.Select(system => system.Terms[term]) ?? []]))];
        Centre = [.. Typical.Select(typical => typical.Mean)];
        EffectStart = RenewalStart + RenewalDefinitions().Length;
        Definitions = Define(new("", Link.Identity, point => point[0] - Offset(point)));
    }

    public TrendRenewalModel Model => model;

    public double ReferenceAge => referenceAge;

    public IReadOnlyList<Covariate> Covariates { get; }

    /// <summary>Where each term's values lie among the systems.</summary>
    public IReadOnlyList<Typical> Typical { get; }

    /// <summary>The terms' means.</summary>
    public double[] Centre { get; }

    /// <summary>The first of the renewal distribution's coordinates.</summary>
    public int RenewalStart => model.Trend == TrendFamily.Constant ? 1 : 2;

    /// <summary>The first of the covariates' coordinates.</summary>
    public int EffectStart { get; }

    /// <summary>The coordinate of the factors' variance, which is the last. Without factors, the number of coordinates.</summary>
    public int Variance => EffectStart + effects.Length;

    /// <summary>The parameters as users see them.</summary>
    public IReadOnlyList<ParameterDefinition> Definitions { get; }

    /// <summary>The priors of the parameters that are not coefficients.</summary>
    public Prior DefaultPriors => Definitions
        .Where(definition => definition.Coordinate is not null && definition.Link != Link.Identity)
        .Aggregate(Prior.Vague, (prior, each) => prior.With(each.Name, each.Name == VarianceName ? DefaultLogVariance : 0, DefaultDeviation));

    /// <summary>The trend's level at the reference age and the mean covariates, and each slope over its range.</summary>
    public IReadOnlyList<Anchor> Anchors
    {
        get
        {
            var isCoxLewis = model.Trend == TrendFamily.CoxLewis;
            List<Anchor> anchors = [.. Anchor.OfRate(isCoxLewis ? "beta" : "alpha", referenceAge, [.. effects.Zip(Typical)])];
            AnchorTerm[] ofAge = model.Trend switch
            {
                TrendFamily.PowerLaw => [new("beta", Math.Log(referenceAge), IsPower: true)],

                // The rate is known best among the failures, which come before observation ends.
                TrendFamily.CoxLewis => [new("alpha", referenceAge / 2)],
                _ => [],
            };
            anchors[0] = anchors[0] with { Terms = [.. ofAge, .. anchors[0].Terms] };
            return isCoxLewis ? [.. anchors, new("alpha", [], Span: referenceAge)] : anchors;
        }
    }

    /// <summary>log((e^z - 1) / z), and its derivative.</summary>
    public static (double Value, double Slope) LogGrowth(double z)
    {
        if (Math.Abs(z) < 1e-3)
        {
            return (z * (0.5 + (z / 24)), 0.5 + (z / 12));
        }

        var saturation = -Precise.ExpMinusOne(-Math.Abs(z));
        var slope = (1 / saturation) - (1 / Math.Abs(z));
        return (Math.Max(z, 0) + Math.Log(saturation / Math.Abs(z)), z > 0 ? slope : 1 - slope);
    }

    /// <summary>A prior on the coordinates that <see cref="Offset"/> leads to, where each parameter is one coordinate.</summary>
    public PriorDensity Density(Prior prior) => new(prior, Define(ParameterDefinition.At(0, "")), DefaultPriors, Anchors);

    /// <summary>The first coordinate less the level that users see (log α, or Cox and Lewis's β), which is at covariates of 0.</summary>
    public double Offset(ReadOnlySpan<double> point) => AgeOffset(point).Value + Vectors.Dot(Centre, point[EffectStart..Variance]);

    /// <summary>Adds a multiple of the gradient of <see cref="Offset"/> to another.</summary>
    public void AddOffsetSlopes(ReadOnlySpan<double> point, double multiple, Span<double> gradient)
    {
        Vectors.AddScaled(gradient[EffectStart..Variance], multiple, Centre);
        if (RenewalStart > 1)
        {
            gradient[1] += multiple * AgeOffset(point).Slope;
        }
    }

    /// <summary>What a system's covariates add to the level at the mean covariates.</summary>
    public double Effect(ReadOnlySpan<double> point, double[] terms)
    {
        var sum = 0.0;
        for (var term = 0; term < Centre.Length; term++)
        {
            sum += point[EffectStart + term] * (terms[term] - Centre[term]);
        }

        return sum;
    }

    public double VarianceAt(ReadOnlySpan<double> point) => model.HasSystemFactors && point[Variance] > LeastLogVariance ? Math.Exp(point[Variance]) : 0;

    /// <summary>The first coordinate less the trend's level at the mean covariates, and the derivative of that in the second.</summary>
    public (double Value, double Slope) AgeOffset(ReadOnlySpan<double> point)
    {
        if (model.Trend == TrendFamily.CoxLewis)
        {
            var growth = LogGrowth(point[1] * referenceAge);
            return (Math.Log(referenceAge) + growth.Value, referenceAge * growth.Slope);
        }

        var value = Math.Log(referenceAge) * (model.Trend == TrendFamily.Constant ? 1 : Math.Exp(point[1]));
        return (value, value);
    }

    public Trend TrendAt(ReadOnlySpan<double> point, double[] terms)
    {
        var level = point[0] - AgeOffset(point).Value + Effect(point, terms);
        if (!(Math.Abs(level) < 700))
        {
            throw new DeteriorationException("The trend is too steep to compute with. Check the fit's warnings, or give ages in a unit nearer their size.");
        }

        return model.Trend switch
        {
            TrendFamily.PowerLaw => Trend.PowerLaw(Math.Exp(level), Math.Exp(point[1])),
            TrendFamily.CoxLewis => Trend.CoxLewis(point[1], level),
            _ => Trend.Constant(Math.Exp(level)),
        };
    }

    public RenewalDistribution RenewalAt(ReadOnlySpan<double> point) => model.Renewal switch
    {
        RenewalFamily.Gamma => new GammaGaps(Math.Exp(point[RenewalStart])),
        RenewalFamily.Weibull => new WeibullGaps(Math.Exp(point[RenewalStart])),
        RenewalFamily.Lognormal => new LognormalGaps(Math.Exp(point[RenewalStart])),
        RenewalFamily.Hyperexponential => new HyperexponentialGaps(Link.Logit.Inverse(point[RenewalStart]), Link.LogAboveOne.Inverse(point[RenewalStart + 1])),
        _ => model.FixedRenewal ?? RenewalDistribution.Exponential,
    };

    /// <summary>The point of stated parameters, given in the order of <see cref="Definitions"/>.</summary>
    public double[] PointOf(double[] values)
    {
        double[] trend = model.Trend switch
        {
            TrendFamily.PowerLaw when Trend.PowerLaw(values[0], values[1]) is var law => [Math.Log(law.Alpha), Math.Log(law.Beta)],
            TrendFamily.CoxLewis when Trend.CoxLewis(values[0], values[1]) is var law => [law.Beta, law.Alpha],
            _ => [Math.Log(Trend.Constant(values[0]).Alpha)],
        };
        trend[0] += AgeOffset(trend).Value;
        if (!Array.TrueForAll(values[EffectStart..Variance], double.IsFinite))
        {
            throw new DeteriorationException($"The effects {Format.List(effects)} must be finite numbers.");
        }

        var variances = values[Variance..].Select(variance => Math.Max(LogOfNoVariance, Math.Log(Check.NotNegative(variance, "The factor variance"))));
        return [.. trend, .. RenewalPoint(values[RenewalStart..EffectStart]), .. values[EffectStart..Variance], .. variances];
    }

    private double[] RenewalPoint(double[] values)
    {
        return (model.Renewal, values) switch
        {
            (RenewalFamily.Hyperexponential, [>= 0 and <= 1 and var probability, > 1 and < double.PositiveInfinity and var rate]) =>
                [Math.Clamp(Math.Log(probability / (1 - probability)), -700, 700), Math.Log(rate - 1)],
            (RenewalFamily.Hyperexponential, _) => throw new DeteriorationException("The hyperexponential needs a probability from 0 to 1, and a second rate above 1."),
            (_, [var shape]) => [Math.Log(Check.Positive(shape, $"The renewal distribution's {Definitions[RenewalStart].Name}"))],
            _ => [],
        };
    }

    private ParameterDefinition[] Define(ParameterDefinition level)
    {
        ParameterDefinition[] trend = model.Trend switch
        {
            TrendFamily.PowerLaw => [level with { Name = "alpha", Link = Link.Log }, ParameterDefinition.At(1, "beta", Link.Log)],
            TrendFamily.CoxLewis => [ParameterDefinition.At(1, "alpha"), level with { Name = "beta" }],
            _ => [level with { Name = "alpha", Link = Link.Log }],
        };
        ParameterDefinition[] variance = model.HasSystemFactors ? [ParameterDefinition.At(Variance, VarianceName, Link.Log)] : [];
        return [.. trend, .. RenewalDefinitions(), .. effects.Select((name, term) => ParameterDefinition.At(EffectStart + term, name)), .. variance];
    }

    private ParameterDefinition[] RenewalDefinitions() => model.Renewal switch
    {
        RenewalFamily.Gamma or RenewalFamily.Weibull => [ParameterDefinition.At(RenewalStart, "shape", Link.Log)],
        RenewalFamily.Lognormal => [ParameterDefinition.At(RenewalStart, "sigma", Link.Log)],
        RenewalFamily.Hyperexponential =>
            [ParameterDefinition.At(RenewalStart, "probability", Link.Logit), ParameterDefinition.At(RenewalStart + 1, "second rate", Link.LogAboveOne)],
        _ => [],
    };
}
