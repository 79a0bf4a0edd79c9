using MathNet.Numerics;

namespace Deterioration.Numerics;

/// <summary>
/// One tail of the gamma distribution with mean 1, in logs and with its derivatives. Copulas need these where the
/// distribution function itself has rounded to 0 or 1, and Math.NET has neither the logs nor the derivative in the shape.
/// </summary>
internal readonly struct GammaTail
{
    private const double Tolerance = 1e-14;

    private readonly bool upper;
    private readonly double logShape;
    private readonly double logConstant;
    private readonly double constantSlope;

    /// <param name="shape">The shape, which is also the rate and the reciprocal of the variance.</param>
    /// <param name="upper">Whether the tail is the probability above the point.</param>
    public GammaTail(double shape, bool upper = false)
    {
        this.upper = upper;
        Shape = shape;
        logShape = Math.Log(shape);
        logConstant = (shape * logShape) - SpecialFunctions.GammaLn(shape);
        constantSlope = logShape + 1 - SpecialFunctions.DiGamma(shape);
    }

    public double Shape { get; }

    /// <summary>The log density of log X, given both log X and X.</summary>
    public Sloped LogDensity(double log, double value) =>
        new(logConstant + (Shape * (log - value)), Shape * (1 - value), Shape * (constantSlope + log - value));

    /// <summary>The log of the tail's probability, given both log X and X.</summary>
    public Sloped LogProbability(double log, double value)
    {
        var x = Shape * value;
        if (!(x < 1e100))
        {
            return new(upper ? double.NegativeInfinity : 0, 0, 0);
        }

        // Either tail is the density of log X times a factor that is computed to full precision on its own side of the mean.
        var density = LogDensity(log, value);
        var above = x > Shape + 2;
        var (factor, factorSlope) = above ? ContinuedFraction(Shape, x) : Series(Shape, x);
        var near = density.Value + Math.Log(factor);
        var byLog = (above ? -1 : 1) / factor;

        // With X fixed, x moves with the shape too. That part replaces the density's own slope in log X.
        var byShape = density.ByLogShape - density.ByLog + (Shape * factorSlope) + byLog;
        if (above == upper)
        {
            return new(near, byLog, byShape);
        }

        var probability = Math.Min(Math.Exp(near), 1 - 1e-16);
        var odds = -probability / (1 - probability);
        return new(probability < 1e-4 ? -probability * (1 + (probability * (0.5 + (probability / 3)))) : Math.Log(1 - probability), odds * byLog, odds * byShape);
    }

    /// <summary>The log of the point whose tail has this probability.</summary>
    public double LogQuantile(double probability)
    {
        // The log tail is concave in log X, so Newton's method converges from anywhere once its steps to the right are bounded.
        var (target, log) = (Math.Log(probability), 0.0);
        for (var iteration = 0; iteration < 500; iteration++)
        {
            var tail = LogProbability(log, Math.Exp(log));
            var step = Math.Min((target - tail.Value) / tail.ByLog, Math.Max(1, -log / 2));
            log += step;
            if (Math.Abs(step) < 1e-11 * (1 + Math.Abs(log)))
            {
                break;
            }
        }

        return log;
    }

    // The sum over n of x^n / (a (a + 1) … (a + n)), and the derivative of its log in a.
    private static (double Value, double LogSlope) Series(double a, double x)
    {
        var term = 1 / a;
        var (sum, harmonic, slope) = (term, term, term * term);
        for (var next = a + 1; term > Tolerance * sum; next++)
        {
            var reciprocal = 1 / next;
            term *= x * reciprocal;
            harmonic += reciprocal;
            sum += term;
            slope += term * harmonic;
        }

        return (sum, -slope / sum);
    }

    // Legendre's fraction 1 / (x + 1 - a - 1 (1 - a) / (x + 3 - a - …)), by its three-term recurrence differentiated in a.
    private static (double Value, double LogSlope) ContinuedFraction(double a, double x)
    {
        var b = x + 1 - a;
        var (p0, q0, dp0, dq0) = (0.0, 1 / b, 0.0, 0.0);
        var (p1, dp1, dq1) = (1 / b, 0.0, -1 / b);
        var slope = 1 / b;
        for (var n = 1.0; n < 1e5; n++)
        {
            // Everything is divided by the latest denominator, which is therefore 1.
            var c = n * (a - n);
            b += 2;
            var scale = 1 / (b + (c * q0));
            var p = ((b * p1) + (c * p0)) * scale;
            var dp = ((b * dp1) - p1 + (c * dp0) + (n * p0)) * scale;
            var dq = ((b * dq1) - 1 + (c * dq0) + (n * q0)) * scale;
            var (change, previousSlope) = (Math.Abs(p - p1), slope);
            (p0, q0, dp0, dq0) = (p1 * scale, scale, dp1 * scale, dq1 * scale);
            (p1, dp1, dq1) = (p, dp, dq);
            slope = (dp / p) - dq;
            if (change <= Tolerance * p && Math.Abs(slope - previousSlope) < 1e-12)
            {
                break;
            }
        }

        return (p1, slope);
    }

    /// <summary>A value, with its derivatives in log X and in the log of the shape.</summary>
    internal readonly record struct Sloped(double Value, double ByLog, double ByLogShape);
}
