using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace Deterioration.Numerics;

/// <summary>
/// One of many independent seeded streams (xoshiro256++), so that parallel work gives the same result on any number of
/// threads and any runtime. It is a <see cref="Random"/>, so Math.NET's distributions can draw from it.
/// One stream is for one thread.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "A stream of random numbers is the usual term.")]
public sealed class RandomStream : Random
{
    private ulong s0, s1, s2, s3;
    private double? spareNormal;

    /// <summary>Starts a stream.</summary>
    /// <param name="seed">The seed of the whole computation.</param>
    /// <param name="stream">The number of one part of it, such as a chain.</param>
    public RandomStream(long seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>Uniform, and never 0 or 1, so that its logarithm is safe.</summary>
    public double Uniform() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    /// <summary>Exponential with mean 1.</summary>
    public double Exponential() => -Math.Log(Uniform());

    /// <summary>Normal with mean 0 and standard deviation 1.</summary>
    public double Normal()
    {
        if (spareNormal is { } spare)
        {
            spareNormal = null;
            return spare;
        }

        var radius = Math.Sqrt(2 * Exponential());
        var (sine, cosine) = Math.SinCos(2 * Math.PI * Uniform());
        spareNormal = radius * sine;
        return radius * cosine;
    }

    internal double[] Normals(int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = Normal();
        }

        return values;
    }

    /// <summary>Gamma with scale 1.</summary>
    internal double Gamma(double shape) => MathNet.Numerics.Distributions.Gamma.Sample(this, shape, 1);

    /// <summary>The number of successes, exactly, in a time that hardly grows with the number of trials.</summary>
    internal long Binomial(long trials, double chance)
    {
        if (chance > 0.5)
        {
            return trials - Binomial(trials, 1 - chance);
        }

        var mean = trials * chance;
        if (mean > 30)
        {
            // The trials are uniform numbers. The one whose rank is the mean has a beta distribution, and leaves few in doubt.
            var rank = (long)mean;
            var below = Gamma(rank);
            var cut = below / (below + Gamma(trials + 1 - rank));
            return cut < chance ? rank + Binomial(trials - rank, (chance - cut) / (1 - cut)) : Binomial(rank - 1, chance / cut);
        }

        // The chance of no success is at least 1 - mean, which spares most calls a power.
        var (left, successes) = (Uniform(), 0L);
        var mass = left > 1 - mean ? Math.Exp(trials * Precise.LogOnePlus(-chance)) : 1;
        for (; left > mass && mass > 0 && successes < trials; successes++)
        {
            left -= mass;
            mass *= (trials - successes) * chance / ((successes + 1) * (1 - chance));
        }

        return successes;
    }

    /// <summary>An index, from 0, with probability proportional to its weight.</summary>
    public int Choose(IEnumerable<double> weights)
    {
        double[] all = [.. weights];
        return Array.TrueForAll(all, weight => weight >= 0) && Vectors.Sum(all) is > 0 and < double.PositiveInfinity
            ? Choose(all.AsSpan())
            : throw new DeteriorationException("To choose by weight, the weights must be finite, none negative, and at least one above 0.");
    }

    /// <summary>The same, with no check of the weights.</summary>
    internal int Choose(ReadOnlySpan<double> weights)
    {
        var left = Uniform() * Vectors.Sum(weights);
        var last = weights.LastIndexOfAnyExcept(0.0);
        for (var i = 0; i < last; i++)
        {
            left -= weights[i];
            if (left < 0)
            {
                return i;
            }
        }

        return last;
    }

    /// <inheritdoc/>
    public override double NextDouble() => Uniform();

    /// <inheritdoc/>
    public override int Next() => Next(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)(Uniform() * maxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)(minValue + (long)(Uniform() * ((long)maxValue - minValue)));

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    /// <inheritdoc/>
    protected override double Sample() => Uniform();

    private static ulong SplitMix(ref ulong state)
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
