using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>
/// Single updates of one number, for a sampler of your own. Each leaves its target distribution unchanged, so any
/// sequence of them is a valid Gibbs sweep. The target is a log density up to a constant, and negative infinity where a value is impossible.
/// </summary>
public static class SamplerSteps
{
    /// <summary>
    /// One step of random-walk Metropolis. It proposes the current value plus a normal error, and accepts with probability
    /// min(1, density there / density here). It returns the proposal, or else the current value.
    /// </summary>
    /// <param name="logDensity">The target.</param>
    /// <param name="current">The present value.</param>
    /// <param name="step">The proposal's standard deviation. About 2.4 times the target's is best.</param>
    /// <param name="random">The chain's random numbers.</param>
    public static double Metropolis(Func<double, double> logDensity, double current, double step, RandomStream random)
    {
        RequirePositive(step, "step");
        var here = Finite(logDensity, current, "current value");
        var proposal = current + (step * random.Normal());
        var there = logDensity(proposal);
        return double.IsFinite(there) && Math.Log(random.Uniform()) < there - here ? proposal : current;
    }

    /// <summary>
    /// One draw by adaptive rejection. If the log density is concave the draw is independent of the current value.
    /// Otherwise a Metropolis step keeps it exact, and may return the current value (Gilks, Best and Tan 1995).
    /// </summary>
    /// <param name="logDensity">The target.</param>
    /// <param name="current">The present value.</param>
    /// <param name="centre">A guess at the target's centre. It may depend on the other parameters, but not on the present value.</param>
    /// <param name="width">A guess at the target's standard deviation, under the same rule. Poor guesses only cost time.</param>
    /// <param name="random">The chain's random numbers.</param>
    public static double AdaptiveRejection(Func<double, double> logDensity, double current, double centre, double width, RandomStream random)
    {
        RequirePositive(width, "width");
        var atCentre = Finite(logDensity, centre, "centre");
        return new AdaptiveRejection(random).Update(value => value == centre ? atCentre : logDensity(value), current, centre, width);
    }

    private static double Finite(Func<double, double> logDensity, double at, string what) => logDensity(at) is var value && double.IsFinite(value)
        ? value
        : throw new DeteriorationException($"The log density must be a finite number at the {what}, {Format.Plain(at)}, and it is {Format.Plain(value)}.");

    private static void RequirePositive(double value, string what)
    {
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw new DeteriorationException($"The {what} must be a positive number, not {Format.Plain(value)}.");
        }
    }
}
