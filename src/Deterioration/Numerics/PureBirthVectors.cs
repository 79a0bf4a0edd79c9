using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Deterioration.Numerics.Elementwise;

namespace Deterioration.Numerics;

/// <summary>
/// <see cref="PureBirth.LogProbability"/> for many rows that pass the same states, a vector of rows at a time.
/// Fill <see cref="LogExposures"/>, call <see cref="Evaluate"/>, and read the results. Used by one thread.
/// On a processor with narrower registers the runtime splits each vector, at no cost beside using those directly.
/// </summary>
internal sealed class PureBirthVectors(int mostStates, int mostVectors)
{
    // With a wider spread of exposures the unscaled series could overflow, and such rows go one by one.
    private const double WidestSpread = 32;

    // With a wider spread than this the closed form is quicker than the series, where it keeps its digits.
    private const double LongSeries = 8;

    private readonly Vector512<double>[] summands = new Vector512<double>[mostStates];
    private readonly double[] inverseFactorials = InverseFactorials(PureBirth.TermsFor(WidestSpread) + mostStates + 1);
    private readonly Vector512<double>[][] exposures = Allocate(mostStates, mostVectors);
    private readonly Vector512<double>[] series = new Vector512<double>[PureBirth.TermsFor(WidestSpread)];

    /// <summary>log θz, by state and then by vector of rows.</summary>
    public Vector512<double>[][] LogExposures { get; } = Allocate(mostStates, mostVectors);

    /// <summary>The derivatives of the log probabilities by <see cref="LogExposures"/>.</summary>
    public Vector512<double>[][] Scores { get; } = Allocate(mostStates, mostVectors);

    public Vector512<double>[] LogProbabilities { get; } = new Vector512<double>[mostVectors];

    /// <param name="states">The states passed, both ends included. An absorbing end has a log exposure of -∞.</param>
    /// <param name="vectors">The vectors of rows in use.</param>
    /// <param name="withScores">False to allow leaving the scores out.</param>
    public void Evaluate(int states, int vectors, bool withScores)
    {
        for (var k = 0; k < states; k++)
        {
            Exp(LogExposures[k].AsSpan(0, vectors), exposures[k]);
        }

        if (states == 1)
        {
            Stay(vectors);
        }
        else if (states == 2)
        {
            Step(vectors, withScores);
        }
        else
        {
            for (var v = 0; v < vectors; v++)
            {
                Jump(states, v, withScores);
            }
        }
    }

    private static Vector512<double>[][] Allocate(int states, int vectors)
    {
        var result = new Vector512<double>[states][];
        for (var k = 0; k < states; k++)
        {
            result[k] = new Vector512<double>[vectors];
        }

        return result;
    }

    private static double[] InverseFactorials(int count)
    {
        var result = new double[count];
        result[0] = 1;
        for (var i = 1; i < count; i++)
        {
            result[i] = result[i - 1] / i;
        }

        return result;
    }

    // A loop of its own lets the processor overlap successive vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exp(ReadOnlySpan<Vector512<double>> arguments, Span<Vector512<double>> results)
    {
        for (var v = 0; v < arguments.Length; v++)
        {
            results[v] = Elementwise.Exp(arguments[v]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stay(int vectors)
    {
        var (first, values, scores) = (exposures[0], LogProbabilities, Scores[0]);
        for (var v = 0; v < vectors; v++)
        {
            values[v] = scores[v] = -first[v];
        }
    }

    // With d = a - b, log P = log a - (a + b)/2 + log(sinh(d/2)/(d/2)). For |d| ≤ 1.5, ten terms of the last part's
    // series, B₂ₖ d²ᵏ/(2k (2k)!), and of its derivative leave less than 1e-13, and save a logarithm.
    // Beyond that the closed form loses no digits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int vectors, bool withScores)
    {
        const double B1 = 1.0 / 12, B2 = -1.0 / 720, B3 = 1.0 / 30240, B4 = -1.0 / 1209600, B5 = 1.0 / 47900160, B6 = -691.0 / 1307674368000,
            B7 = 1.0 / 74724249600, B8 = -3617.0 / 10670622842880000, B9 = 43867.0 / 5109094217170944000, B10 = -174611.0 / 802857662698291200000.0;
        var (firstLogs, first, second, firstScores, secondScores) = (LogExposures[0], exposures[0], exposures[1], Scores[0], Scores[1]);
        var half = Vector512.Create(0.5);
        for (var v = 0; v < vectors; v++)
        {
            var a = first[v];
            var b = second[v];
            var d = a - b;
            var x = d * d;
            if (!Vector512.LessThanOrEqualAll(x, Vector512.Create(1e20)))
            {
                Jump(2, v, withScores);
                continue;
            }

            var sum = Horner(Horner(Horner(Horner(Vector512.Create(B10 / 20), x, B9 / 18), x, B8 / 16), x, B7 / 14), x, B6 / 12);
            sum = Horner(Horner(Horner(Horner(Horner(sum, x, B5 / 10), x, B4 / 8), x, B3 / 6), x, B2 / 4), x, B1 / 2);
            LogProbabilities[v] = firstLogs[v] - (half * (a + b)) + (sum * x);
            if (withScores)
            {
                var slope = Horner(Horner(Horner(Horner(Vector512.Create(B10), x, B9), x, B8), x, B7), x, B6);
                slope = d * Horner(Horner(Horner(Horner(Horner(slope, x, B5), x, B4), x, B3), x, B2), x, B1);
                firstScores[v] = Vector512<double>.One - (a * (half - slope));
                secondScores[v] = -b * (half + slope);
            }

            if (Vector512.GreaterThan(x, Vector512.Create(2.25)) is var isWide && isWide != Vector512<double>.Zero)
            {
                WideStep(v, isWide);
            }
        }
    }

    // In some lanes, log P = log a - min(a, b) + log((1 - exp(-|d|))/|d|).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WideStep(int v, Vector512<double> lanes)
    {
        var (a, b, one) = (exposures[0][v], exposures[1][v], Vector512<double>.One);
        var gap = Vector512.MaxNative(Vector512.Abs(a - b), one);
        var fading = Elementwise.Exp(-gap);
        var value = LogExposures[0][v] - Vector512.MinNative(a, b) + Log((one - fading) / gap);

        // The mean share of the interval that is spent in the state with the larger exposure, and so in the first.
        var inFaster = (one / gap) - (fading / (one - fading));
        var isFirstFaster = Vector512.GreaterThan(a, b);
        var (inFirst, inSecond) = (Vector512.ConditionalSelect(isFirstFaster, inFaster, one - inFaster), Vector512.ConditionalSelect(isFirstFaster, one - inFaster, inFaster));
        LogProbabilities[v] = Vector512.ConditionalSelect(lanes, value, LogProbabilities[v]);
        Scores[0][v] = Vector512.ConditionalSelect(lanes, one - (a * inFirst), Scores[0][v]);
        Scores[1][v] = Vector512.ConditionalSelect(lanes, -b * inSecond, Scores[1][v]);
    }

    // With m the largest exposure, E = exp(-m) Σ hᵣ/(r + n - 1)!, where hᵣ sums every product of r of the gaps m - aₖ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(int states, int v, bool withScores)
    {
        var (top, bottom, logProduct) = (Vector512<double>.Zero, Vector512.Create(double.MaxValue), Vector512<double>.Zero);
        for (var k = 0; k < states; k++)
        {
            var exposure = exposures[k][v];
            (top, bottom) = (Vector512.MaxNative(top, exposure), Vector512.MinNative(bottom, exposure));
            logProduct += k < states - 1 ? LogExposures[k][v] : Vector512<double>.Zero;
        }

        var (spreads, spread) = (top - bottom, 0.0);
        for (var lane = 0; lane < Vector512<double>.Count; lane++)
        {
            spread = Math.Max(spread, spreads[lane]);
        }

        if (spread > LongSeries && TryClosedForm(states, v, bottom, logProduct, withScores))
        {
            return;
        }

        if (!(spread <= WidestSpread))
        {
            OneByOne(states, v, withScores);
            return;
        }

        var terms = series.AsSpan(0, PureBirth.TermsFor(spread));
        terms.Clear();
        terms[0] = Vector512<double>.One;

        // Each recurrence waits on its own last result, so two run side by side.
        for (var k = 0; k < states; k += 2)
        {
            var (gap, nextGap, term, nextTerm) = (Gap(k), Gap(k + 1), Vector512<double>.Zero, Vector512<double>.Zero);
            foreach (ref var stored in terms)
            {
                term = Vector512.MultiplyAddEstimate(gap, term, stored);
                stored = nextTerm = Vector512.MultiplyAddEstimate(nextGap, nextTerm, term);
            }
        }

        var total = Vector512<double>.Zero;
        for (var r = 0; r < terms.Length; r++)
        {
            total = Vector512.MultiplyAddEstimate(terms[r], Vector512.Create(inverseFactorials[r + states - 1]), total);
        }

        LogProbabilities[v] = logProduct - top + Log(total);

        // A score needs the sum with that state's gap among the factors twice.
        var factors = inverseFactorials.AsSpan(states, terms.Length);
        for (var k = 0; k < states && withScores; k += 2)
        {
            var (gap, nextGap, term, nextTerm) = (Gap(k), Gap(k + 1), Vector512<double>.Zero, Vector512<double>.Zero);
            var (sum, nextSum) = (term, term);
            for (var r = 0; r < terms.Length; r++)
            {
                var factor = Vector512.Create(factors[r]);
                term = Vector512.MultiplyAddEstimate(gap, term, terms[r]);
                nextTerm = Vector512.MultiplyAddEstimate(nextGap, nextTerm, terms[r]);
                sum = Vector512.MultiplyAddEstimate(term, factor, sum);
                nextSum = Vector512.MultiplyAddEstimate(nextTerm, factor, nextSum);
            }

            Score(k, sum / total);
            Score(k + 1, nextSum / total);
        }

        // Past the last state it is zero, which adds nothing.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector512<double> Gap(int k) => k < states ? top - exposures[k][v] : Vector512<double>.Zero;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Score(int k, Vector512<double> ratio)
        {
            if (k < states)
            {
                Scores[k][v] = Vector512.Create(k < states - 1 ? 1.0 : 0) - (exposures[k][v] * ratio);
            }
        }
    }

    // E = Σₕ exp(-aₕ)/Πₖ(aₖ - aₕ), if in every lane the exposures are at least 1 apart, so that little cancels.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryClosedForm(int states, int v, Vector512<double> bottom, Vector512<double> logProduct, bool withScores)
    {
        var (total, closest) = (Vector512<double>.Zero, Vector512<double>.One);
        for (var h = 0; h < states; h++)
        {
            var product = Vector512<double>.One;
            for (var k = 0; k < states; k++)
            {
                var gap = k == h ? Vector512<double>.One : exposures[k][v] - exposures[h][v];
                (product, closest) = (product * gap, Vector512.MinNative(closest, Vector512.Abs(gap)));
            }

            total += summands[h] = Elementwise.Exp(bottom - exposures[h][v]) / product;
        }

        if (closest != Vector512<double>.One || !Vector512.GreaterThanAll(total, Vector512.Create(1e-100)))
        {
            return false;
        }

        LogProbabilities[v] = logProduct - bottom + Log(total);
        for (var k = 0; k < states && withScores; k++)
        {
            var slope = -summands[k];
            for (var h = 0; h < states; h++)
            {
                slope += h == k ? Vector512<double>.Zero : (summands[h] + summands[k]) / (exposures[h][v] - exposures[k][v]);
            }

            Scores[k][v] = Vector512.Create(k < states - 1 ? 1.0 : 0) + (exposures[k][v] * slope / total);
        }

        return true;
    }

    private void OneByOne(int states, int v, bool withScores)
    {
        Span<double> logs = stackalloc double[states];
        Span<double> gradient = stackalloc double[withScores ? states : 0];
        for (var lane = 0; lane < Vector512<double>.Count; lane++)
        {
            for (var k = 0; k < states; k++)
            {
                logs[k] = LogExposures[k][v][lane];
            }

            LogProbabilities[v] = LogProbabilities[v].WithElement(lane, PureBirth.LogProbability(logs, gradient));
            for (var k = 0; k < gradient.Length; k++)
            {
                Scores[k][v] = Scores[k][v].WithElement(lane, gradient[k]);
            }
        }
    }
}
