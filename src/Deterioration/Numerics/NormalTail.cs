using MathNet.Numerics;

namespace Deterioration.Numerics;

/// <summary>The upper tail of the standard normal distribution in logs, accurate far out on both sides.</summary>
internal static class NormalTail
{
    // The tail underflows soon after this.
    private const double Farthest = 35;

    public static double LogSurvival(double z)
    {
        if (z < Farthest)
        {
            var tail = SpecialFunctions.Erfc(Math.Abs(z) / Constants.Sqrt2) / 2;
            return z < 0 ? Precise.LogOnePlus(-tail) : Math.Log(tail);
        }

        var inverse = 1 / (z * z);
        var millsRatio = (1 - (inverse * (1 - (3 * inverse * (1 - (5 * inverse)))))) / z;
        return Math.Log(millsRatio) - (z * z / 2) - Constants.LogSqrt2Pi;
    }

    /// <summary>The inverse of <see cref="LogSurvival"/>.</summary>
    public static double AtLogSurvival(double log)
    {
        if (log > -Constants.Ln2)
        {
            return -Constants.Sqrt2 * SpecialFunctions.ErfcInv(-2 * Precise.ExpMinusOne(log));
        }

        if (log > -Farthest * Farthest / 2)
        {
            return Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Exp(log));
        }

        // Newton's method, with z for the hazard.
        var z = Math.Sqrt(-2 * log);
        for (var i = 0; i < 5 && double.IsFinite(z); i++)
        {
            z += (LogSurvival(z) - log) / z;
        }

        return z;
    }
}
