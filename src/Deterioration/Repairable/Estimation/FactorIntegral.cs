using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Repairable;

/// <summary>
/// Integrates a system's likelihood over its factor, which is gamma with mean 1. What is left is the factor's distribution given the system's
/// history. The variable is the log of the factor, mapped so that the integrand is nearly a standard normal density.
/// </summary>
internal sealed class FactorIntegral
{
    private const int MostSteps = 200;

    private readonly SystemLikelihood system;
    private readonly Trapezoid rule = new(width: 7);
    private readonly Trapezoid.Integrand integrand;
    private readonly double[] means = new double[7];
    private readonly double precision, logConstant, constantSlope;
    private Func<double, double>? averaged;
    private double mode, spread;

    /// <param name="system">The likelihood, which is loaded before each integral.</param>
    /// <param name="variance">The factors' variance. With 0, every factor is 1.</param>
    public FactorIntegral(SystemLikelihood system, double variance)
    {
        (this.system, precision, integrand) = (system, 1 / variance, LogIntegrand);

        // The log density of the log factor at 0, and its derivative in the log precision. Stirling's series avoids a cancellation.
        (logConstant, constantSlope) = variance < 1e-3
            ? ((Math.Log(precision) / 2) - Constants.LogSqrt2Pi - (variance / 12), 0.5 + (variance / 12))
            : ((precision * (Math.Log(precision) - 1)) - SpecialFunctions.GammaLn(precision),
                precision * (Math.Log(precision) - SpecialFunctions.DiGamma(precision)));
    }

    /// <summary>The latest integral's derivative in the log of the variance.</summary>
    public double ByLogVariance => means[4];

    /// <summary>The mean of the factor, or of the function of it that the latest integral was given.</summary>
    public double Mean => means[6];

    private bool IsFixed => double.IsInfinity(precision);

    /// <summary>The marginal log-likelihood of the system that is loaded, with its derivatives. NaN if it cannot be resolved.</summary>
    /// <param name="function">What to take the <see cref="Mean"/> of, in place of the factor.</param>
    public TermSums Integrate(Func<double, double>? function = null)
    {
        averaged = function;
        if (IsFixed)
        {
            means[6] = function?.Invoke(1) ?? 1;
            return system.At(0);
        }

        var (change, curvature) = FindMode();
        spread = Math.Min(1 / Math.Sqrt(curvature), LogGammaMap.WidestSpread);
        var value = double.IsFinite(mode) && spread > 0 ? rule.LogIntegral(integrand, means) : double.NaN;

        // The integrand's own slope has a mean of exactly 0. Its computed mean shows the error that the others share, which grows with the counts.
        return new TermSums(0, means[0], means[1], means[2], means[3]).Plus(means[5] / curvature, change) with { Value = value };
    }

    /// <summary>A quantile of the factor, from the latest integral.</summary>
    public double Quantile(double probability) => IsFixed ? 1 : Math.Exp(mode + LogGammaMap.At(spread * rule.Quantile(probability)).Value);

    // Newton's method from the conjugate answer, to within a fraction of the peak's width. Gives the sums' derivatives in the log factor there.
    private (TermSums Change, double Curvature) FindMode()
    {
        const double Difference = 1e-4;
        var exponent = system.Exponent;
        mode = Math.Log((precision + (exponent * system.Failures)) / (precision + (exponent * system.Expected))) / Math.Max(1, exponent);
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var step = 0; ; step++)
        {
            var here = system.At(mode);
            var change = default(TermSums).Plus(1 / Difference, system.At(mode + Difference).Plus(-1, here));
            var slope = here.ByLevel - (precision * Precise.ExpMinusOne(mode));
            var curvature = (precision * Math.Exp(mode)) + Math.Max(0, -change.ByLevel);
            if (Math.Abs(slope) < 0.2 * Math.Sqrt(curvature) || step == MostSteps || !double.IsFinite(mode))
            {
                return (change, curvature);
            }

            (low, high) = slope > 0 ? (mode, high) : (low, mode);
            var next = mode + (double.IsFinite(slope / curvature) ? Math.Clamp(slope / curvature, -2, 2) : -2);
            mode = next > low && next < high ? next : (low + high) / 2;
        }
    }

    private double LogIntegrand(double z, Span<double> values)
    {
        var map = LogGammaMap.At(spread * z);
        var log = mode + map.Value;
        var (sums, excess) = (system.At(log), Precise.ExpMinusOne(log));
        var exponent = precision * (log - excess);
        var value = sums.Value + logConstant + exponent + Math.Log(spread * map.Slope);
        if (!double.IsFinite(value))
        {
            return double.NegativeInfinity;
        }

        (values[0], values[1], values[2], values[3]) = (sums.ByLevel, sums.BySlope, sums.ByFirst, sums.BySecond);
        values[4] = -constantSlope - exponent;
        values[5] = sums.ByLevel - (precision * excess);
        values[6] = averaged?.Invoke(Math.Exp(log)) ?? (1 + excess);
        return value;
    }
}
