using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>One value of the parameters that all types share, and with it the joint distribution of log ε and log ρ.</summary>
internal sealed class Population
{
    /// <param name="coefficients">β, the intercept first.</param>
    /// <param name="shape">m.</param>
    /// <param name="ratePrecision">φ, or null if ε is 1.</param>
    /// <param name="shapePrecision">ψ, or null if ρ is 1.</param>
    /// <param name="family">The copula's family.</param>
    /// <param name="dependence">a.</param>
    public Population(double[] coefficients, double shape, double? ratePrecision, double? shapePrecision, CopulaFamily family, double dependence)
    {
        (Coefficients, Shape, LogShape, Family, Dependence) = (coefficients, shape, Math.Log(shape), family, dependence);
        (RateVaries, ShapeVaries) = (ratePrecision is not null, shapePrecision is not null);
        Speed = ratePrecision is { } phi ? new GammaTail(phi, family.ReflectsU()) : default;
        Acceleration = shapePrecision is { } psi ? new GammaTail(psi, family.ReflectsV()) : default;
        Unrotated = family.Unrotated();
    }

    public double[] Coefficients { get; }

    public ReadOnlySpan<double> Slopes => Coefficients.AsSpan(1);

    public double Shape { get; }

    public double LogShape { get; }

    public bool RateVaries { get; }

    public bool ShapeVaries { get; }

    /// <summary>The distribution of ε. Its tail is the one that the unrotated copula takes.</summary>
    public GammaTail Speed { get; }

    /// <summary>The distribution of ρ. Its tail is the one that the unrotated copula takes.</summary>
    public GammaTail Acceleration { get; }

    public CopulaFamily Family { get; }

    public CopulaFamily Unrotated { get; }

    public double Dependence { get; }

    public bool IsCoupled => Family != CopulaFamily.Independent;

    /// <summary>The copula's log density, from the log probabilities of <see cref="Speed"/> and <see cref="Acceleration"/>.</summary>
    public Archimedean.Sloped LogCopula(double logU, double logV) => Archimedean.LogDensity(Unrotated, Dependence, logU, logV);

    /// <summary>The joint log density of log ε and log ρ, or of whichever varies.</summary>
    public double LogDensity(double logSpeed, double logAcceleration)
    {
        var (speed, acceleration) = (Math.Exp(logSpeed), Math.Exp(logAcceleration));
        return (RateVaries ? Speed.LogDensity(logSpeed, speed).Value : 0)
            + (ShapeVaries ? Acceleration.LogDensity(logAcceleration, acceleration).Value : 0)
            + (IsCoupled ? LogCopula(Speed.LogProbability(logSpeed, speed).Value, Acceleration.LogProbability(logAcceleration, acceleration).Value).Value : 0);
    }

    /// <summary>Turns two independent uniform numbers into the log ε and log ρ of a new type.</summary>
    public (double LogSpeed, double LogAcceleration) NewType(double first, double second) => (
        RateVaries ? Speed.LogQuantile(first) : 0,
        ShapeVaries ? Acceleration.LogQuantile(Math.Clamp(Archimedean.ConditionalQuantile(Unrotated, Dependence, first, second), 1e-300, 1 - 1e-15)) : 0);
}
