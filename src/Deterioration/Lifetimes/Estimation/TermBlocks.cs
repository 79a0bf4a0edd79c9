using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Lifetimes;

/// <summary>Weighted terms exp(k t + x·β) in blocks of one vector, padded with weights of 0.</summary>
internal sealed class TermBlocks
{
    private readonly Vector512<double>[] covariates;
    private readonly int width;

    public TermBlocks(List<Term> terms, int covariateCount)
    {
        (Times, Weights, width) = (Pack(terms, term => term.Time), Pack(terms, term => term.Weight), covariateCount);
        covariates = new Vector512<double>[Count * width];
        for (var j = 0; j < width; j++)
        {
            foreach (var (block, values) in Pack(terms, term => term.Covariates[j]).Index())
            {
                covariates[(block * width) + j] = values;
            }
        }
    }

    public int Count => Times.Length;

    public Vector512<double>[] Times { get; }

    public Vector512<double>[] Weights { get; }

    /// <summary>One number of each item, in blocks.</summary>
    public static Vector512<double>[] Pack<T>(IReadOnlyList<T> items, Func<T, double> part)
    {
        var blocks = new Vector512<double>[(items.Count + Vector512<double>.Count - 1) / Vector512<double>.Count];
        var lanes = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector512<double>, double>(blocks.AsSpan());
        for (var i = 0; i < items.Count; i++)
        {
            lanes[i] = part(items[i]);
        }

        return blocks;
    }

    /// <summary>The exponential, kept from underflow, near which it leaves its fast path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> exponent) => Vector512.Exp(Vector512.MaxNative(exponent, Vector512.Create(-600.0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector512<double>> Covariates(int block) => covariates.AsSpan(block * width, width);

    /// <summary>exp(k t + x·β).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Power(int block, double shape, ReadOnlySpan<double> slopes)
    {
        var exponent = Times[block] * shape;
        var values = Covariates(block);
        for (var j = 0; j < values.Length; j++)
        {
            exponent += values[j] * slopes[j];
        }

        return Exp(exponent);
    }

    internal readonly record struct Term(double Time, double Weight, double[] Covariates);
}
