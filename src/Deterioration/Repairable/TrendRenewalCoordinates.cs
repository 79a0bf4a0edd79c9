using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Repairable;

/// <summary>
/// The unconstrained coordinates of a model: log Λ at a reference age; the trend's slope, if it has one (log β, or Cox and Lewis's α);
/// then the renewal distribution's. α and β themselves lie along a narrow curved ridge, where normal draws and samplers would fail.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="referenceAge">An age near the ends of observation.</param>
internal sealed class TrendRenewalCoordinates(TrendRenewalModel model, double referenceAge)
{
    private const double DefaultDeviation = 1.5;

    public TrendRenewalModel Model => model;

    public double ReferenceAge => referenceAge;

    /// <summary>The first of the renewal distribution's coordinates.</summary>
    public int RenewalStart => model.Trend == TrendFamily.Constant ? 1 : 2;

    /// <summary>The parameters as users see them.</summary>
    public IReadOnlyList<ParameterDefinition> Definitions => Define(new("", Link.Identity, point => point[0] - Offset(point).Value));

    /// <summary>The priors of the parameters that are not coefficients.</summary>
    public Prior DefaultPriors => Definitions
        .Where(definition => definition.Coordinate is not null && definition.Link != Link.Identity)
        .Aggregate(Prior.Vague, (prior, definition) => prior.With(definition.Name, 0, DefaultDeviation));

    /// <summary>A prior on the coordinates that <see cref="Offset"/> leads to, where each parameter is one coordinate.</summary>
    public PriorDensity Density(Prior prior) => new(prior, Define(ParameterDefinition.At(0, "")), DefaultPriors, Anchors);

    /// <summary>The trend's level at the reference age, and Cox and Lewis's slope over that age.</summary>
    public IReadOnlyList<Anchor> Anchors => model.Trend switch
    {
        TrendFamily.PowerLaw => [new("alpha", [new("beta", Math.Log(referenceAge), IsPower: true)], Math.Log(referenceAge))],

        // The rate is known best among the failures, which come before observation ends.
        TrendFamily.CoxLewis => [new("beta", [new("alpha", referenceAge / 2)], Math.Log(referenceAge)), new("alpha", [], Span: referenceAge)],
        _ => [new("alpha", [], Math.Log(referenceAge))],
    };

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

    /// <summary>The first coordinate less the trend's level (log α, or Cox and Lewis's β), and the derivative of that in the second.</summary>
    public (double Value, double Slope) Offset(ReadOnlySpan<double> point)
    {
        if (model.Trend == TrendFamily.CoxLewis)
        {
            var growth = LogGrowth(point[1] * referenceAge);
            return (Math.Log(referenceAge) + growth.Value, referenceAge * growth.Slope);
        }

        var value = Math.Log(referenceAge) * (model.Trend == TrendFamily.Constant ? 1 : Math.Exp(point[1]));
        return (value, value);
    }

    public Trend TrendAt(ReadOnlySpan<double> point)
    {
        var level = point[0] - Offset(point).Value;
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
        trend[0] += Offset(trend).Value;
        return (model.Renewal, values[RenewalStart..]) switch
        {
            (RenewalFamily.Hyperexponential, [>= 0 and <= 1 and var probability, > 1 and < double.PositiveInfinity and var rate]) =>
                [.. trend, Math.Clamp(Math.Log(probability / (1 - probability)), -700, 700), Math.Log(rate - 1)],
            (RenewalFamily.Hyperexponential, _) => throw new DeteriorationException("The hyperexponential needs a probability from 0 to 1, and a second rate above 1."),
            (_, [var shape]) => [.. trend, Math.Log(Check.Positive(shape, $"The renewal distribution's {Definitions[^1].Name}"))],
            _ => trend,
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
        return model.Renewal switch
        {
            RenewalFamily.Gamma or RenewalFamily.Weibull => [.. trend, ParameterDefinition.At(RenewalStart, "shape", Link.Log)],
            RenewalFamily.Lognormal => [.. trend, ParameterDefinition.At(RenewalStart, "sigma", Link.Log)],
            RenewalFamily.Hyperexponential =>
                [.. trend, ParameterDefinition.At(RenewalStart, "probability", Link.Logit), ParameterDefinition.At(RenewalStart + 1, "second rate", Link.LogAboveOne)],
            _ => trend,
        };
    }
}
