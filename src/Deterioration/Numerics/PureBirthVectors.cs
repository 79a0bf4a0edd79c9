using System.Numerics;
using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>
/// <see cref="PureBirth.LogProbability"/> for many rows that pass the same states, a vector of rows at a time.
/// Fill <see cref="LogExposures"/>, call <see cref="Evaluate"/>, and read the results. Used by one thread.
/// </summary>
internal sealed class PureBirthVectors(int mostStates, int mostVectors)
{
    // With a wider spread of exposures the unscaled series could overflow, and such rows go one by one.
    private const double WidestSpread = 32;

    private readonly double[] inverseFactorials = InverseFactorials(PureBirth.TermsFor(WidestSpread) + mostStates + 1);
    private readonly Vector<double>[][] exposures = Allocate(mostStates, mostVectors);
    private readonly Vector<double>[] series = new Vector<double>[PureBirth.TermsFor(WidestSpread)];

    /// <summary>log θz, by state and then by vector of rows.</summary>
    public Vector<double>[][] LogExposures { get; } = Allocate(mostStates, mostVectors);

    /// <summary>The derivatives of the log probabilities by <see cref="LogExposures"/>.</summary>
    public Vector<double>[][] Scores { get; } = Allocate(mostStates, mostVectors);

    public Vector<double>[] LogProbabilities { get; } = new Vector<double>[mostVectors];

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

    private static Vector<double>[][] Allocate(int states, int vectors)
    {
        var result = new Vector<double>[states][];
        for (var k = 0; k < states; k++)
        {
            result[k] = new Vector<double>[vectors];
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

    // A loop of its own lets the processor overlap successive vectors. exp x = 2ⁿ exp r, with |r| ≤ ½ log 2; the series for
    // exp r is cut where it leaves 1e-17. Vector.Exp takes twice as long, for special cases that cannot arise here.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exp(ReadOnlySpan<Vector<double>> arguments, Span<Vector<double>> results)
    {
        // Adding this leaves a whole number, plus the exponent's bias, in the low bits.
        const double Shifter = (3L << 51) + 1023;
        for (var v = 0; v < arguments.Length; v++)
        {
            // The limits give n = -1023 and 1024, whose bits are those of 0 and ∞. The order keeps a NaN.
            var x = Vector.MinNative(new Vector<double>(709.7), Vector.MaxNative(new Vector<double>(-709), arguments[v]));
            var shifted = Horner(x, new Vector<double>(1.4426950408889634), Shifter);
            var n = shifted - new Vector<double>(Shifter);
            var r = Vector.MultiplyAddEstimate(n, new Vector<double>(-0.6931471803691238), x);
            r = Vector.MultiplyAddEstimate(n, new Vector<double>(-1.9082149292705877e-10), r);
            var s = r * r;
            var even = Horner(Horner(Horner(Horner(Horner(new Vector<double>(1.0 / 479001600), s, 1.0 / 3628800), s, 1.0 / 40320), s, 1.0 / 720), s, 1.0 / 24), s, 0.5);
            var odd = Horner(Horner(Horner(Horner(Horner(new Vector<double>(1.0 / 6227020800), s, 1.0 / 39916800), s, 1.0 / 362880), s, 1.0 / 5040), s, 1.0 / 120), s, 1.0 / 6);
            var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, r, even), s, r) + Vector<double>.One;
            results[v] = series * Vector.AsVectorDouble(Vector.ShiftLeft(Vector.AsVectorInt64(shifted), 52));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> x, double coefficient) => Vector.MultiplyAddEstimate(sum, x, new Vector<double>(coefficient));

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int vectors, bool withScores)
    {
        const double B1 = 1.0 / 12, B2 = -1.0 / 720, B3 = 1.0 / 30240, B4 = -1.0 / 1209600, B5 = 1.0 / 47900160, B6 = -691.0 / 1307674368000,
            B7 = 1.0 / 74724249600, B8 = -3617.0 / 10670622842880000, B9 = 43867.0 / 5109094217170944000, B10 = -174611.0 / 802857662698291200000.0;
        var (firstLogs, first, second, firstScores, secondScores) = (LogExposures[0], exposures[0], exposures[1], Scores[0], Scores[1]);
        var half = new Vector<double>(0.5);
        for (var v = 0; v < vectors; v++)
        {
            var a = first[v];
            var b = second[v];
            var d = a - b;
            var x = d * d;
            if (!Vector.LessThanOrEqualAll(x, new Vector<double>(2.25)))
            {
                Jump(2, v, withScores);
                continue;
            }

            var sum = Horner(Horner(Horner(Horner(new Vector<double>(B10 / 20), x, B9 / 18), x, B8 / 16), x, B7 / 14), x, B6 / 12);
            sum = Horner(Horner(Horner(Horner(Horner(sum, x, B5 / 10), x, B4 / 8), x, B3 / 6), x, B2 / 4), x, B1 / 2);
            LogProbabilities[v] = firstLogs[v] - (half * (a + b)) + (sum * x);
            if (withScores)
            {
                var slope = Horner(Horner(Horner(Horner(new Vector<double>(B10), x, B9), x, B8), x, B7), x, B6);
                slope = d * Horner(Horner(Horner(Horner(Horner(slope, x, B5), x, B4), x, B3), x, B2), x, B1);
                firstScores[v] = Vector<double>.One - (a * (half - slope));
                secondScores[v] = -b * (half + slope);
            }
        }
    }

    // With m the largest exposure, E = exp(-m) Σ hᵣ/(r + n - 1)!, where hᵣ sums every product of r of the gaps m - aₖ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(int states, int v, bool withScores)
    {
        var (top, bottom, logProduct) = (Vector<double>.Zero, new Vector<double>(double.MaxValue), Vector<double>.Zero);
        for (var k = 0; k < states; k++)
        {
            var exposure = exposures[k][v];
            (top, bottom) = (Vector.MaxNative(top, exposure), Vector.MinNative(bottom, exposure));
            logProduct += k < states - 1 ? LogExposures[k][v] : Vector<double>.Zero;
        }

        var (spreads, spread) = (top - bottom, 0.0);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            spread = Math.Max(spread, spreads[lane]);
        }

        if (!(spread <= WidestSpread))
        {
            OneByOne(states, v, withScores);
            return;
        }

        var terms = series.AsSpan(0, PureBirth.TermsFor(spread));
        terms.Clear();
        terms[0] = Vector<double>.One;
        for (var k = 0; k < states; k++)
        {
            var (gap, term) = (top - exposures[k][v], Vector<double>.Zero);
            foreach (ref var stored in terms)
            {
                stored = term = Vector.MultiplyAddEstimate(gap, term, stored);
            }
        }

        var total = Sum(terms, Vector<double>.Zero, states - 1);
        LogProbabilities[v] = logProduct - top + Vector.Log(total);
        for (var k = 0; k < states && withScores; k++)
        {
            Scores[k][v] = new Vector<double>(k < states - 1 ? 1 : 0) - (exposures[k][v] * Sum(terms, top - exposures[k][v], states) / total);
        }
    }

    // The series' sum with one more gap among the factors; a gap of zero adds nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Sum(ReadOnlySpan<Vector<double>> terms, Vector<double> gap, int offset)
    {
        var (sum, term) = (Vector<double>.Zero, Vector<double>.Zero);
        var factors = inverseFactorials.AsSpan(offset, terms.Length);
        for (var r = 0; r < terms.Length; r++)
        {
            term = Vector.MultiplyAddEstimate(gap, term, terms[r]);
            sum = Vector.MultiplyAddEstimate(term, new Vector<double>(factors[r]), sum);
        }

        return sum;
    }

    private void OneByOne(int states, int v, bool withScores)
    {
        Span<double> logs = stackalloc double[states];
        Span<double> gradient = stackalloc double[withScores ? states : 0];
        for (var lane = 0; lane < Vector<double>.Count; lane++)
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
