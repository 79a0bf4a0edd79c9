using System.Numerics;
using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>Arithmetic on short vectors, with no allocation unless an array is returned.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (i, sums) = (0, Vector<double>.Zero);
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        var sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= source.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + (factor * new Vector<double>(source[i..]))).CopyTo(target[i..]);
        }

        for (; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    public static double[] Scaled(ReadOnlySpan<double> values, double factor) => Step(new double[values.Length], factor, values);

    public static double Length(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values));

    public static double[] Unit(ReadOnlySpan<double> values) => Scaled(values, 1 / Length(values));

    /// <summary>origin + factor × direction.</summary>
    public static double[] Step(ReadOnlySpan<double> origin, double factor, ReadOnlySpan<double> direction)
    {
        var result = origin.ToArray();
        AddScaled(result, factor, direction);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static bool AreFinite(ReadOnlySpan<double> values) => double.IsFinite(Sum(values));

    /// <summary>log(eᵃ + eᵇ).</summary>
    public static double LogSumExp(double a, double b)
    {
        var (low, high) = a < b ? (a, b) : (b, a);
        return double.IsNegativeInfinity(low) ? high : high + Math.Log(1 + Math.Exp(low - high));
    }

    /// <summary>log Σ exp(value).</summary>
    public static double LogSumExp(ReadOnlySpan<double> values)
    {
        var (high, sum) = (double.NegativeInfinity, 0.0);
        foreach (var value in values)
        {
            high = Math.Max(high, value);
        }

        foreach (var value in values)
        {
            sum += Math.Exp(value - high);
        }

        return double.IsInfinity(high) ? high : high + Math.Log(sum);
    }
}
