using MathNet.Numerics.Integration;

namespace Deterioration.Numerics;

/// <summary>
/// The unrotated copulas. Each density is the mixed derivative of the distribution function, written in log u and log v
/// so that it stays finite in the corners.
/// </summary>
internal static class Archimedean
{
    public static Sloped LogDensity(CopulaFamily family, double a, double logU, double logV) => family switch
    {
        CopulaFamily.Gumbel => Gumbel(a, Math.Max(-logU, 1e-300), Math.Max(-logV, 1e-300)),
        CopulaFamily.Clayton => Clayton(a, -logU, -logV),
        CopulaFamily.Frank => Frank(a, Math.Exp(logU), Math.Exp(logV)),
        _ => default,
    };

    public static double Distribution(CopulaFamily family, double a, double u, double v)
    {
        var (low, high) = (Math.Min(u, v), Math.Max(u, v));
        if (low == 0 || high == 1 || Math.Abs(a - family.Independence()) < 1e-12)
        {
            return u * v;
        }

        return family switch
        {
            CopulaFamily.Gumbel => Math.Pow(low, Math.Pow(1 + Math.Pow(Math.Log(high) / Math.Log(low), a), 1 / a)),
            CopulaFamily.Clayton => low * Math.Exp(-Precise.LogOnePlus(-Math.Pow(low / high, a) * Precise.ExpMinusOne(a * Math.Log(high))) / a),
            _ when a > 1 => -Math.Log(FrankDenominator(Math.Exp(-a * u), Math.Exp(-a * v), Math.Exp(-a)) / (1 - Math.Exp(-a))) / a,
            _ => -Precise.LogOnePlus(Precise.ExpMinusOne(-a * u) / Precise.ExpMinusOne(-a) * Precise.ExpMinusOne(-a * v)) / a,
        };
    }

    /// <summary>The v below which, given u, the copula has this probability.</summary>
    public static double ConditionalQuantile(CopulaFamily family, double a, double u, double probability)
    {
        if (Math.Abs(a - family.Independence()) < 1e-8)
        {
            return probability;
        }

        if (family == CopulaFamily.Clayton)
        {
            return u * Math.Pow(Math.Pow(u, a) + Precise.ExpMinusOne(-a / (1 + a) * Math.Log(probability)), -1 / a);
        }

        if (family == CopulaFamily.Frank)
        {
            var rest = (1 - probability) * Math.Exp(-a * u);
            return -Math.Log((rest + (probability * Math.Exp(-a))) / (rest + probability)) / a;
        }

        // With x = -log u and -log C = x exp(t), the condition is convex in t, and Newton's method descends to it from this bound.
        var (x, target) = (-Math.Log(u), -Math.Log(probability));
        var t = Math.Min(Precise.LogOnePlus(target / x), target / (a - 1));
        for (var (step, left) = (t, 100); step > 1e-14 * t && left > 0; t -= step, left--)
        {
            step = ((x * Precise.ExpMinusOne(t)) + ((a - 1) * t) - target) / ((x * Math.Exp(t)) + a - 1);
        }

        return Math.Exp(-x * Math.Exp(t) * Math.Pow(-Precise.ExpMinusOne(-a * t), 1 / a));
    }

    public static double KendallTau(CopulaFamily family, double a) => family switch
    {
        CopulaFamily.Gumbel => 1 - (1 / a),
        CopulaFamily.Clayton => a / (a + 2),
        CopulaFamily.Frank when Math.Abs(a) < 0.01 => (a / 9) - (a * a * a / 900),
        CopulaFamily.Frank => Math.Sign(a) * (1 - (4 / Math.Abs(a)) + (4 * DebyeIntegral(Math.Abs(a)) / (a * a))),
        _ => 0,
    };

    private static double DebyeIntegral(double limit) => GaussLegendreRule.Integrate(t => t / Precise.ExpMinusOne(t), 0, Math.Min(limit, 45), 32);

    // x = -log u and y = -log v.
    private static Sloped Gumbel(double a, double x, double y)
    {
        var (logX, logY) = (Math.Log(x), Math.Log(y));
        var ratio = Math.Exp(-a * Math.Abs(logX - logY));
        var logSum = (a * Math.Max(logX, logY)) + Math.Log(1 + ratio);
        var (shareX, shareY) = x > y ? (1 / (1 + ratio), ratio / (1 + ratio)) : (ratio / (1 + ratio), 1 / (1 + ratio));
        var w = Math.Exp(logSum / a);
        var last = w + (a - 1);
        var byLogW = (w / last) - w + 1 - (2 * a);
        var logWByA = ((shareX * logX) + (shareY * logY) - (logSum / a)) / a;
        return new(
            x + y - w + ((a - 1) * (logX + logY)) + (((1 / a) - 2) * logSum) + Math.Log(last),
            -1 - ((a - 1 + (byLogW * shareX)) / x),
            -1 - ((a - 1 + (byLogW * shareY)) / y),
            logX + logY - (2 * logSum / a) + (1 / last) + (byLogW * logWByA));
    }

    private static Sloped Clayton(double a, double x, double y)
    {
        if (a < 1e-6)
        {
            return new(a * (1 - x) * (1 - y), a * (1 - y), a * (1 - x), (1 - x) * (1 - y));
        }

        var most = Math.Max(x, y);
        var ratio = Math.Exp(-a * Math.Abs(x - y));
        var sum = 1 + ratio - Math.Exp(-a * most);
        var logSum = (a * most) + Math.Log(sum);
        var (shareX, shareY) = x > y ? (1 / sum, ratio / sum) : (ratio / sum, 1 / sum);
        var power = 2 + (1 / a);
        return new(
            Math.Log(1 + a) + ((1 + a) * (x + y)) - (power * logSum),
            (power * a * shareX) - 1 - a,
            (power * a * shareY) - 1 - a,
            (1 / (1 + a)) + x + y + (logSum / (a * a)) - (power * ((x * shareX) + (y * shareY))));
    }

    private static Sloped Frank(double a, double u, double v)
    {
        if (Math.Abs(a) < 1e-3)
        {
            var (s, t, p, q) = (1 - (2 * u), 1 - (2 * v), u * (1 - u), v * (1 - v));
            var second = (p * q) - (1.0 / 24);
            return new(a * ((s * t / 2) + (a * second)), u * a * ((a * s * q) - t), v * a * ((a * t * p) - s), (s * t / 2) + (2 * a * second));
        }

        var (eu, ev, ea) = (Math.Exp(-a * u), Math.Exp(-a * v), Math.Exp(-a));
        var reciprocal = 1 / FrankDenominator(eu, ev, ea);
        var (shareU, shareV) = (eu * (1 - ev) * reciprocal, ev * (1 - eu) * reciprocal);
        return new(
            Math.Log(a * (1 - ea) * reciprocal * eu * reciprocal * ev),
            u * a * ((2 * shareU) - 1),
            v * a * ((2 * shareV) - 1),
            (1 / a) + (ea / (1 - ea)) - u - v + (2 * ((u * shareU) + (v * shareV) - (ea * reciprocal))));
    }

    // Two terms of one sign, where the usual form subtracts numbers near 1.
    private static double FrankDenominator(double eu, double ev, double ea) => (eu * (1 - ev)) + (ev - ea);

    /// <summary>A log density, with its derivatives in log u, log v and the parameter.</summary>
    internal readonly record struct Sloped(double Value, double ByLogU, double ByLogV, double ByParameter);
}
