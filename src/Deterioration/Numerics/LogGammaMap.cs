using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>
/// A smooth map that takes w = z / √α, with z standard normal, to nearly the log of a gamma variable of shape α and mean 1.
/// It draws in the long left tail and softens the right one, which are what defeat quadrature and leapfrog steps at small α.
/// </summary>
/// <remarks>
/// The exact tails need the u with exp(u) - 1 - u = w² / 2. With q = exp(asinh(w / 2)), u = (4 log q + 1 - 1 / q²) / 3 agrees with that
/// to second order at 0, grows in the same way on both sides, and needs no iteration.
/// </remarks>
/// <param name="Value">u.</param>
/// <param name="Slope">du / dw.</param>
/// <param name="Curvature">d²u / dw².</param>
internal readonly record struct LogGammaMap(double Value, double Slope, double Curvature)
{
    /// <summary>The most that w should change for a unit of z in a quadrature: the map has branch points at ±2i, which longer steps would feel.</summary>
    public const double WidestSpread = 1.4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LogGammaMap At(double w)
    {
        var root = Math.Sqrt(4 + (w * w));
        var reciprocal = w > 0 ? 2 / (root + w) : (root - w) / 2;
        var square = reciprocal * reciprocal;
        var scale = 1 / root;
        var slope = (4 + (2 * square)) * scale * (1.0 / 3);
        return new((1 - square - (4 * Math.Log(reciprocal))) * (1.0 / 3), slope, -((square * (4.0 / 3)) + (slope * w)) * scale * scale);
    }
}
