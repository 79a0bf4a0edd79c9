using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The form of a lifetime distribution. Each makes the share failed a function of z = x·β + shape × log(age / reference time).</summary>
public enum LifeDistribution
{
    /// <summary>The cumulative hazard is exp(z).</summary>
    Weibull,

    /// <summary>The share failed is the standard normal distribution function of z. The shape is 1 / σ.</summary>
    Lognormal,

    /// <summary>The odds of having failed are exp(z).</summary>
    LogLogistic,

    /// <summary>The Weibull distribution with a shape of 1, so that the hazard does not change with age.</summary>
    Exponential,
}

/// <summary>Each <see cref="LifeDistribution"/> as a distribution of z.</summary>
internal static class StandardLives
{
    public static string Name(this LifeDistribution distribution) =>
        distribution == LifeDistribution.LogLogistic ? "Log-logistic" : distribution.ToString();

    /// <summary>Whether the cumulative hazard is a power of age.</summary>
    public static bool IsWeibull(this LifeDistribution distribution) => distribution is LifeDistribution.Weibull or LifeDistribution.Exponential;

    public static double CumulativeHazard(this LifeDistribution distribution, double z) => distribution switch
    {
        LifeDistribution.Lognormal => -NormalTail.LogSurvival(z),
        LifeDistribution.LogLogistic => Math.Max(z, 0) + Precise.LogOnePlus(Math.Exp(-Math.Abs(z))),
        _ => Math.Exp(z),
    };

    /// <summary>The log of the cumulative hazard's derivative in z, given the cumulative hazard there.</summary>
    public static double LogHazard(this LifeDistribution distribution, double z, double cumulativeHazard) => distribution switch
    {
        LifeDistribution.Lognormal => cumulativeHazard - (z * z / 2) - Constants.LogSqrt2Pi,
        LifeDistribution.LogLogistic => z - cumulativeHazard,
        _ => z,
    };

    /// <summary>The derivative of <see cref="LogHazard"/>, given the hazard there.</summary>
    public static double LogHazardSlope(this LifeDistribution distribution, double z, double hazard) => distribution switch
    {
        LifeDistribution.Lognormal => hazard - z,
        LifeDistribution.LogLogistic => 1 - hazard,
        _ => 1,
    };

    /// <summary>The z at which the cumulative hazard has this value.</summary>
    public static double Score(this LifeDistribution distribution, double cumulativeHazard) => distribution switch
    {
        LifeDistribution.Lognormal => NormalTail.AtLogSurvival(-cumulativeHazard),
        LifeDistribution.LogLogistic => cumulativeHazard + Math.Log(-Precise.ExpMinusOne(-cumulativeHazard)),
        _ => Math.Log(cumulativeHazard),
    };

    /// <summary>The log of the mean of exp(power × z).</summary>
    public static double LogMoment(this LifeDistribution distribution, double power) => distribution switch
    {
        LifeDistribution.Lognormal => power * power / 2,
        LifeDistribution.LogLogistic => power < 1 ? Math.Log(Math.PI * power / double.SinPi(power)) : double.PositiveInfinity,
        _ => SpecialFunctions.GammaLn(1 + power),
    };
}
