using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Numerics;

/// <summary>Elementary functions of each lane of a vector. The runtime's are slower, and run unoptimised through a process's first fit.</summary>
internal static class Elementwise
{
    // Two parts of log 2, of which the first has so few bits that its product with an exponent is exact.
    private const double LogTwo = 0.6931471803691238, RestOfLogTwo = 1.9082149292705877e-10;

    /// <summary>exp x = 2ⁿ exp r, with |r| ≤ ½ log 2. The series for exp r is cut where it leaves 1e-17.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> argument)
    {
        // Adding this leaves a whole number, plus the exponent's bias, in the low bits.
        const double Shifter = (3L << 51) + 1023;

        // The limits give n = -1023 and 1024, whose bits are those of 0 and ∞. The order keeps a NaN.
        var x = Vector512.MinNative(Vector512.Create(709.7), Vector512.MaxNative(Vector512.Create(-709.0), argument));
        var shifted = Horner(x, Vector512.Create(1.4426950408889634), Shifter);
        var n = shifted - Vector512.Create(Shifter);
        var r = Vector512.MultiplyAddEstimate(n, Vector512.Create(-LogTwo), x);
        r = Vector512.MultiplyAddEstimate(n, Vector512.Create(-RestOfLogTwo), r);
        var s = r * r;
        var even = Horner(Horner(Horner(Horner(Horner(Vector512.Create(1.0 / 479001600), s, 1.0 / 3628800), s, 1.0 / 40320), s, 1.0 / 720), s, 1.0 / 24), s, 0.5);
        var odd = Horner(Horner(Horner(Horner(Horner(Vector512.Create(1.0 / 6227020800), s, 1.0 / 39916800), s, 1.0 / 362880), s, 1.0 / 5040), s, 1.0 / 120), s, 1.0 / 6);
        var series = Vector512.MultiplyAddEstimate(Vector512.MultiplyAddEstimate(odd, r, even), s, r) + Vector512<double>.One;
        return series * (shifted.AsInt64() << 52).AsDouble();
    }

    /// <summary>log x = n log 2 + 2 artanh((m - 1) / (m + 1)), with x = 2ⁿ m and m between √½ and √2. The series is cut where it leaves 1e-17.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static Vector512<double> Log(Vector512<double> argument)
    {
        // A whole number in the low bits of the first is added to its value. The second lifts a subnormal number to where it has an exponent.
        const double Shifter = 3L << 51, Lift = 1L << 54;
        var isTiny = Vector512.LessThan(argument, Vector512.Create(1e-300));
        var bits = Vector512.ConditionalSelect(isTiny, argument * Lift, argument).AsInt64();
        var exponent = (bits - Vector512.Create(0.7071067811865476).AsInt64()) >> 52;
        var n = (exponent + Vector512.Create(Shifter).AsInt64()).AsDouble() - Vector512.Create(Shifter) - (isTiny & Vector512.Create(54.0));
        var m = (bits - (exponent << 52)).AsDouble();
        var r = (m - Vector512<double>.One) / (m + Vector512<double>.One);
        var (s, series) = (r * r, Vector512.Create(2.0 / 21));
        series = Horner(Horner(Horner(Horner(Horner(series, s, 2.0 / 19), s, 2.0 / 17), s, 2.0 / 15), s, 2.0 / 13), s, 2.0 / 11);
        series = Horner(Horner(Horner(Horner(Horner(series, s, 2.0 / 9), s, 2.0 / 7), s, 2.0 / 5), s, 2.0 / 3), s, 2);
        var log = (n * LogTwo) + Vector512.MultiplyAddEstimate(r, series, n * RestOfLogTwo);

        // Infinity and NaN are their own logs.
        log = Vector512.ConditionalSelect(Vector512.LessThan(argument, Vector512.Create(double.PositiveInfinity)), log, argument);
        log = Vector512.ConditionalSelect(Vector512.LessThan(argument, Vector512<double>.Zero), Vector512.Create(double.NaN), log);
        return Vector512.ConditionalSelect(Vector512.Equals(argument, Vector512<double>.Zero), Vector512.Create(double.NegativeInfinity), log);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Horner(Vector512<double> sum, Vector512<double> x, double coefficient) => Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));
}
