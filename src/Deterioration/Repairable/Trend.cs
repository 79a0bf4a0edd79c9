using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>The forms that a <see cref="Trend"/> can take.</summary>
public enum TrendFamily
{
    /// <summary>Λ(t) = α t^β.</summary>
    PowerLaw,

    /// <summary>λ(t) = exp(α t + β).</summary>
    CoxLewis,

    /// <summary>λ(t) = α, which leaves a plain renewal process.</summary>
    Constant,
}

/// <summary>The trend function λ(t) of a trend-renewal process, and its integral Λ(t), which turns age into the time of the renewal process.</summary>
public sealed class Trend
{
    private Trend(TrendFamily family, double alpha, double beta) => (Family, Alpha, Beta) = (family, alpha, beta);

    /// <summary>The trend's form.</summary>
    public TrendFamily Family { get; }

    /// <summary>α, as in the formula of the <see cref="Family"/>.</summary>
    public double Alpha { get; }

    /// <summary>β, as in the formula of the <see cref="Family"/>; 1 for a constant trend.</summary>
    public double Beta { get; }

    /// <summary>λ(∞).</summary>
    internal double FinalIntensity => (Family == TrendFamily.CoxLewis ? Alpha : Beta - 1) switch
    {
        > 0 => double.PositiveInfinity,
        < 0 => 0,
        _ => Family == TrendFamily.CoxLewis ? Math.Exp(Beta) : Alpha,
    };

    /// <summary>Λ(t) = α t^β, so λ(t) = α β t^(β - 1). Failures speed up with age if β is above 1.</summary>
    public static Trend PowerLaw(double alpha, double beta) =>
        new(TrendFamily.PowerLaw, Check.Positive(alpha, "The power law's alpha"), Check.Positive(beta, "The power law's beta"));

    /// <summary>λ(t) = exp(α t + β). Failures speed up with age if α is above 0.</summary>
    public static Trend CoxLewis(double alpha, double beta) => double.IsFinite(alpha) && Math.Abs(beta) < 700
        ? new(TrendFamily.CoxLewis, alpha, beta)
        : throw new DeteriorationException(
            $"The Cox-Lewis trend needs a finite alpha and a beta between -700 and 700, not {Format.Plain(alpha)} and {Format.Plain(beta)}.");

    /// <summary>λ(t) = α at every age.</summary>
    public static Trend Constant(double alpha = 1) => new(TrendFamily.Constant, Check.Positive(alpha, "A constant trend"), 1);

    /// <summary>λ(t).</summary>
    public double Intensity(double age) =>
        Family == TrendFamily.CoxLewis ? Math.Exp((Alpha * Check.Age(age)) + Beta) : Alpha * Beta * Math.Pow(Check.Age(age), Beta - 1);

    /// <summary>Λ(t), the transformed time.</summary>
    public double Cumulative(double age) => Family == TrendFamily.CoxLewis
        ? Math.Exp(Beta) * (Alpha == 0 ? Check.Age(age) : Precise.ExpMinusOne(Alpha * Check.Age(age)) / Alpha)
        : Alpha * Math.Pow(Check.Age(age), Beta);

    /// <summary>The formula, with its numbers.</summary>
    public override string ToString() => Family switch
    {
        TrendFamily.PowerLaw => $"Λ(t) = {Format.Plain(Alpha)} t^{Format.Plain(Beta)}",
        TrendFamily.CoxLewis => $"λ(t) = exp({Format.Plain(Alpha)} t {(Beta < 0 ? '-' : '+')} {Format.Plain(Math.Abs(Beta))})",
        _ => $"λ(t) = {Format.Plain(Alpha)}",
    };

    /// <summary>This trend times a positive factor.</summary>
    internal Trend Times(double factor) =>
        Family == TrendFamily.CoxLewis ? new(Family, Alpha, Beta + Math.Log(factor)) : new(Family, Alpha * factor, Beta);

    /// <summary>The age at which Λ reaches a value; infinite if a dying trend never does.</summary>
    internal double AgeAt(double transformed)
    {
        if (Family != TrendFamily.CoxLewis)
        {
            return Math.Pow(transformed / Alpha, 1 / Beta);
        }

        var untrended = transformed * Math.Exp(-Beta);
        return Alpha == 0 ? untrended : Alpha * untrended <= -1 ? double.PositiveInfinity : Precise.LogOnePlus(Alpha * untrended) / Alpha;
    }
}
