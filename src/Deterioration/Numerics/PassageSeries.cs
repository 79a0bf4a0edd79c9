using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Deterioration.Numerics;

/// <summary>
/// What <see cref="GeneratorVectors"/> computes, for rows that share their rates and differ only in their time t. With m the fastest
/// total rate and U = I + Q/m, the probability is exp(-mt) Σ cₙ (mt)ⁿ/n!, where cₙ is one entry of Uⁿ. The cₙ and their derivatives
/// are found once, and serve every row. Used by one thread.
/// </summary>
internal sealed class PassageSeries
{
    private const int MostTerms = GeneratorVectors.MostTerms;

    private readonly Lanes[] weights = new Lanes[MostTerms];
    private Passage? passage;
    private double[] rates = [], stays = [];
    private double fastest;

    // An entry is the derivative by each log rate and then the value, padded to whole vectors.
    // The coefficients have an entry for each n, and a row of Uⁿ has one for each state.
    private double[] coefficients = [], row = [], nextRow = [];
    private int stride, known;

    /// <summary>Sets the rates, and keeps the coefficients if they are those of the last call. False if the series would be too long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySet(Passage way, ReadOnlySpan<double> ofMoves, double longestTime)
    {
        if (!ReferenceEquals(way, passage) || !ofMoves.SequenceEqual(rates.AsSpan(0, ofMoves.Length)))
        {
            Reset(way, ofMoves);
        }

        return fastest * longestTime <= Uniformization.MostEvents;
    }

    /// <summary>Returns the log probabilities, and writes their derivative by each log rate, so far apart, unless there is no room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(Lanes times, Span<Lanes> scores, int apart)
    {
        var (events, value) = (times * fastest, passage!.Moves.Length);
        var (weight, sum, n) = (Lanes.One, Vector512.Create(coefficients[value]), 0);
        var (tolerance, floor) = (Vector512.Create(GeneratorVectors.Tolerance), Vector512.Create(GeneratorVectors.Floor));
        do
        {
            if (++n == known)
            {
                Extend();
            }

            weights[n] = weight *= events * GeneratorVectors.Inverses[n];
            sum = Vector512.MultiplyAddEstimate(weight, Vector512.Create(coefficients[(n * stride) + value]), sum);
        }
        while (n < MostTerms - 1 && Vector512.GreaterThanAny(weight, Vector512.MultiplyAddEstimate(tolerance, sum, floor)));

        if (!scores.IsEmpty)
        {
            Score(n, Vector512.GreaterThan(sum, Vector512.Create(1e-300)) & (Lanes.One / sum), scores, apart);
        }

        return Elementwise.Log(sum) - events;
    }

    private static void Reserve(ref double[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, 2 * length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reset(Passage way, ReadOnlySpan<double> ofMoves)
    {
        (passage, stride, known) = (way, ((ofMoves.Length / Lanes.Count) + 1) * Lanes.Count, 1);
        Reserve(ref rates, ofMoves.Length);
        Reserve(ref stays, way.States);
        Reserve(ref row, way.States * stride);
        Reserve(ref nextRow, way.States * stride);
        Reserve(ref coefficients, stride);
        ofMoves.CopyTo(rates);
        Array.Clear(stays);
        fastest = 1e-300;
        for (var m = 0; m < ofMoves.Length; m++)
        {
            fastest = Math.Max(fastest, stays[way.Moves[m].From] += ofMoves[m]);
        }

        for (var state = 0; state < way.States; state++)
        {
            stays[state] = (fastest - stays[state]) / fastest;
        }

        Array.Clear(row);
        row[(way.From * stride) + ofMoves.Length] = 1;
        Array.Copy(row, way.To * stride, coefficients, 0, stride);
    }

    // One more power of U. A rate stands in U once as itself, and once with a minus on the diagonal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend()
    {
        var (moves, states, width, inverse) = (passage!.Moves, passage.States, stride / Lanes.Count, 1 / fastest);
        var now = MemoryMarshal.Cast<double, Lanes>(row.AsSpan());
        var next = MemoryMarshal.Cast<double, Lanes>(nextRow.AsSpan());
        for (var state = 0; state < states; state++)
        {
            for (var k = state * width; k < (state + 1) * width; k++)
            {
                next[k] = now[k] * stays[state];
            }
        }

        for (var m = 0; m < moves.Length; m++)
        {
            var (from, to) = moves[m];
            for (var k = 0; k < width && to < states; k++)
            {
                next[(to * width) + k] += now[(from * width) + k] * (rates[m] * inverse);
            }
        }

        for (var m = 0; m < moves.Length; m++)
        {
            var (from, to) = moves[m];
            var flow = row[(from * stride) + moves.Length] * rates[m] * inverse;
            nextRow[(from * stride) + m] -= flow;
            if (to < states)
            {
                nextRow[(to * stride) + m] += flow;
            }
        }

        (row, nextRow) = (nextRow, row);
        Reserve(ref coefficients, (known + 1) * stride);
        row.AsSpan(passage.To * stride, stride).CopyTo(coefficients.AsSpan(known++ * stride));
    }

    // Four sums run side by side, since each waits on its own last result.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(int last, Lanes inverse, Span<Lanes> scores, int apart)
    {
        var count = passage!.Moves.Length;
        Span<Lanes> sums = [default, default, default, default];
        for (var m = 0; m < count; m += sums.Length)
        {
            var (first, second, third, fourth) = (Lanes.Zero, Lanes.Zero, Lanes.Zero, Lanes.Zero);
            for (var n = 1; n <= last; n++)
            {
                var weight = weights[n];
                var slopes = coefficients.AsSpan((n * stride) + m, 4);
                first = Vector512.MultiplyAddEstimate(weight, Vector512.Create(slopes[0]), first);
                second = Vector512.MultiplyAddEstimate(weight, Vector512.Create(slopes[1]), second);
                third = Vector512.MultiplyAddEstimate(weight, Vector512.Create(slopes[2]), third);
                fourth = Vector512.MultiplyAddEstimate(weight, Vector512.Create(slopes[3]), fourth);
            }

            (sums[0], sums[1], sums[2], sums[3]) = (first, second, third, fourth);
            for (var k = 0; k < sums.Length && m + k < count; k++)
            {
                scores[(m + k) * apart] = sums[k] * inverse;
            }
        }
    }
}
