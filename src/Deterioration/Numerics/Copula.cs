using Deterioration.Reporting;
using MathNet.Numerics;

namespace Deterioration.Numerics;

/// <summary>A joint distribution of two uniform variables u and v, which carries the dependence between two quantities apart from their margins.</summary>
public sealed record Copula
{
    // Beyond this, Frank's density overflows. Kendall's τ is then 0.987.
    internal const double LargestParameter = 300;

    /// <summary>The member of a family that has the parameter a.</summary>
    public Copula(CopulaFamily family, double parameter)
    {
        var (lowest, highest) = family switch
        {
            CopulaFamily.Independent => (0, 0),
            CopulaFamily.Frank => (-LargestParameter, LargestParameter),
            _ => (family.Independence(), LargestParameter),
        };
        if (!Enum.IsDefined(family) || !(parameter >= lowest && parameter <= highest))
        {
            throw new DeteriorationException(
                $"The {family} copula's parameter must be from {Format.Plain(lowest)} to {Format.Plain(highest)}, not {Format.Plain(parameter)}.");
        }

        (Family, Parameter) = (family, parameter);
    }

    /// <summary>The copula of independent variables.</summary>
    public static Copula Independent { get; } = new(CopulaFamily.Independent, 0);

    /// <summary>The family.</summary>
    public CopulaFamily Family { get; }

    /// <summary>The parameter a.</summary>
    public double Parameter { get; }

    /// <summary>Kendall's τ: the probability that two draws are ordered alike in u and v, less the probability that they are not.</summary>
    public double KendallTau => Family.Sign() * Archimedean.KendallTau(Family.Unrotated(), Parameter);

    /// <summary>The member of a family that has this Kendall's τ.</summary>
    public static Copula FromKendallTau(CopulaFamily family, double tau)
    {
        var strength = family == CopulaFamily.Frank ? Math.Abs(tau) : family.Sign() * tau;
        if (!(strength is >= 0 and <= 0.98) || (family == CopulaFamily.Independent && tau != 0))
        {
            throw new DeteriorationException(
                $"No {family} copula has Kendall's τ = {Format.Plain(tau)}. Its size can be at most 0.98, and it is negative only for Frank and rotations by 90° or 270°.");
        }

        return new Copula(family, family.Unrotated() switch
        {
            CopulaFamily.Gumbel => 1 / (1 - strength),
            CopulaFamily.Clayton => 2 * strength / (1 - strength),
            _ when tau == 0 => 0,
            _ => Math.Sign(tau) * FindRoots.OfFunction(a => Archimedean.KendallTau(family, a) - strength, 0, LargestParameter, 1e-12),
        });
    }

    /// <summary>The density c(u, v), inside the unit square.</summary>
    public double Density(double u, double v) => u is > 0 and < 1 && v is > 0 and < 1
        ? Math.Exp(Archimedean.LogDensity(Family.Unrotated(), Parameter, Log(u, Family.ReflectsU()), Log(v, Family.ReflectsV())).Value)
        : throw new DeteriorationException($"A copula's density needs u and v strictly between 0 and 1, not {Format.Plain(u)} and {Format.Plain(v)}.");

    /// <summary>The distribution function C(u, v).</summary>
    public double Distribution(double u, double v)
    {
        if (!(u is >= 0 and <= 1 && v is >= 0 and <= 1))
        {
            throw new DeteriorationException($"A copula needs u and v from 0 to 1, not {Format.Plain(u)} and {Format.Plain(v)}.");
        }

        var corner = Archimedean.Distribution(Family.Unrotated(), Parameter, Family.ReflectsU() ? 1 - u : u, Family.ReflectsV() ? 1 - v : v);
        return Math.Max(0, (Family.ReflectsU(), Family.ReflectsV()) switch
        {
            (true, true) => u + v - 1 + corner,
            (true, false) => v - corner,
            (false, true) => u - corner,
            _ => corner,
        });
    }

    /// <summary>Independent draws of (u, v).</summary>
    public IReadOnlyList<(double U, double V)> Sample(int count, int seed = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var random = new RandomStream(seed);
        var draws = new (double, double)[count];
        foreach (ref var draw in draws.AsSpan())
        {
            var u = random.Uniform();
            var v = Archimedean.ConditionalQuantile(Family.Unrotated(), Parameter, u, random.Uniform());
            draw = (Family.ReflectsU() ? 1 - u : u, Family.ReflectsV() ? 1 - v : v);
        }

        return draws;
    }

    /// <summary>The family, the parameter and Kendall's τ.</summary>
    public override string ToString() =>
        Family == CopulaFamily.Independent ? "Independent copula" : $"{Family} copula, a = {Format.Plain(Parameter)}, τ = {Format.Fixed(KendallTau, 3)}";

    private static double Log(double probability, bool reflected) => reflected ? Precise.LogOnePlus(-probability) : Math.Log(probability);
}
