using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// Where the parameters stand in a point: β, log m, then those of log φ, log ψ and the copula's coordinate that the model has.
/// That coordinate is a for Frank, and otherwise the log of a's distance from independence. A posterior draw goes on with each type's
/// log ε and log ρ, where they vary.
/// </summary>
internal sealed class WeibullLayout
{
    public const string Intercept = "rate:intercept", ShapeName = "shape", Phi = "phi", Psi = "psi", A = "a";

    /// <summary>A log whose exponential is exactly 0: the copula's coordinate at independence.</summary>
    public const double LogOfZero = -1000;

    public WeibullLayout(Heterogeneity heterogeneity, CopulaFamily family, IReadOnlyList<string> terms, LifeDistribution distribution = default)
    {
        (Family, Terms, Distribution) = (family, terms, distribution);
        List<ParameterDefinition> definitions = [ParameterDefinition.At(0, Intercept), .. terms.Select((term, j) => ParameterDefinition.At(j + 1, $"rate:{term}"))];
        Shape = definitions.Count;
        Add(HasShape, ShapeName, Link.Log);
        RatePrecision = Add(heterogeneity is Heterogeneity.Rate or Heterogeneity.Both, Phi, Link.Log);
        ShapePrecision = Add(heterogeneity is Heterogeneity.Shape or Heterogeneity.Both, Psi, Link.Log);
        Dependence = Add(family != CopulaFamily.Independent, A, family.Unrotated() switch
        {
            CopulaFamily.Gumbel => Link.LogAboveOne,
            CopulaFamily.Clayton => Link.Log,
            _ => Link.Identity,
        });
        Definitions = definitions;

        int Add(bool present, string name, Link link)
        {
            if (!present)
            {
                return -1;
            }

            definitions.Add(ParameterDefinition.At(definitions.Count, name, link));
            return definitions.Count - 1;
        }
    }

    public CopulaFamily Family { get; }

    public LifeDistribution Distribution { get; }

    /// <summary>Whether m is a parameter. Otherwise it is 1, and a point ends with β.</summary>
    public bool HasShape => Distribution != LifeDistribution.Exponential;

    public IReadOnlyList<string> Terms { get; }

    public IReadOnlyList<ParameterDefinition> Definitions { get; }

    /// <summary>The number of shared parameters.</summary>
    public int Count => Definitions.Count;

    /// <summary>The number of coefficients, which is the place of log m.</summary>
    public int Shape { get; }

    /// <summary>The place of log φ, or -1.</summary>
    public int RatePrecision { get; }

    /// <summary>The place of log ψ, or -1.</summary>
    public int ShapePrecision { get; }

    /// <summary>The place of the copula's coordinate, or -1.</summary>
    public int Dependence { get; }

    public bool SpeedVaries => RatePrecision >= 0;

    public bool AccelerationVaries => ShapePrecision >= 0;

    public bool HasCopula => Dependence >= 0;

    /// <summary>The coordinates that each type adds to a draw.</summary>
    public int PerType => (SpeedVaries ? 1 : 0) + (AccelerationVaries ? 1 : 0);

    /// <summary>The place of a type's log ε, or -1.</summary>
    public int SpeedOf(int type) => SpeedVaries ? Count + (type * PerType) : -1;

    /// <summary>The place of a type's log ρ, or -1.</summary>
    public int AccelerationOf(int type) => AccelerationVaries ? Count + (type * PerType) + PerType - 1 : -1;

    public static double At(ReadOnlySpan<double> point, int place) => place < 0 ? 0 : point[place];

    public double LogShapeAt(ReadOnlySpan<double> point) => HasShape ? point[Shape] : 0;

    public double DependenceAt(ReadOnlySpan<double> point) => HasCopula ? Definitions[Dependence].Link.Inverse(point[Dependence]) : 0;

    public double KendallTauOf(double a) => Family.Sign() * Archimedean.KendallTau(Family.Unrotated(), Math.Min(1e9, a));

    public double CoordinateOf(double a) => Family == CopulaFamily.Frank ? a : Math.Max(LogOfZero, Math.Log(a - Family.Independence()));

    /// <summary>Whether the densities can be computed here in reasonable time. The limits lie far beyond any plausible value.</summary>
    public bool Admits(ReadOnlySpan<double> point) =>
        Math.Abs(LogShapeAt(point)) < 12 && At(point, RatePrecision) is > -9 and < 16 && At(point, ShapePrecision) is > -9 and < 16
        && Math.Abs(DependenceAt(point)) <= Copula.LargestParameter;

    public Population Population(ReadOnlySpan<double> point)
    {
        var a = DependenceAt(point);
        return new Population(
            [.. point[..Shape]],
            Math.Exp(LogShapeAt(point)),
            SpeedVaries ? Math.Exp(point[RatePrecision]) : null,
            AccelerationVaries ? Math.Exp(point[ShapePrecision]) : null,
            Family != CopulaFamily.Frank && a == Family.Independence() ? CopulaFamily.Independent : Family,
            a);
    }

    /// <summary>Adds one type's derivatives to a gradient. The one in its offset reaches β through the type's mean covariates.</summary>
    public void AddGradient(
        Span<double> gradient, Population population, TypeSums type, double byOffset, double byLogShape, double byLogPhi, double byLogPsi, double byDependence)
    {
        gradient[0] += byOffset;
        for (var j = 0; j < type.Centre.Length; j++)
        {
            gradient[j + 1] += byOffset * type.Centre[j];
        }

        if (HasShape)
        {
            gradient[Shape] += byLogShape;
        }

        if (SpeedVaries)
        {
            gradient[RatePrecision] += byLogPhi;
        }

        if (AccelerationVaries)
        {
            gradient[ShapePrecision] += byLogPsi;
        }

        if (population.IsCoupled)
        {
            gradient[Dependence] += byDependence * (Family == CopulaFamily.Frank ? 1 : population.Dependence - Family.Independence());
        }
    }
}
