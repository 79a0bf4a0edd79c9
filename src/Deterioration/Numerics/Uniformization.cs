using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>A move that a continuous-time chain can make.</summary>
internal readonly record struct Move(int From, int To);

/// <summary>
/// One row of exp(tQ), for any generator, as Σₙ Poisson(n; Λt) Bⁿ with B = I + Q/Λ and Λ the fastest rate of leaving a state.
/// No term is negative, so the smallest probability keeps its digits, and repeated or complex eigenvalues are no special case.
/// The powers are shared by every time from one state. It is scratch space, for one thread.
/// </summary>
internal sealed class Uniformization(int size, Move[] moves)
{
    /// <summary>The largest Λt. The cost grows with it, and exp(-Λt) must not underflow.</summary>
    public const double MostEvents = 300;

    private readonly double[] stay = new double[size], step = new double[moves.Length];
    private double[] powers = [], seeds = [], weights = [];
    private int powerCount, weightCount;

    public int Size => size;

    public Move[] Moves => moves;

    /// <summary>Λ, the rate of events, each of which is a move or changes nothing.</summary>
    public double Pace { get; private set; }

    /// <summary>The diagonal of B.</summary>
    public ReadOnlySpan<double> Stay => stay;

    /// <summary>The entry of B for each move.</summary>
    public ReadOnlySpan<double> Step => step;

    /// <summary>The probability of each number of events, after <see cref="Weigh"/>.</summary>
    public ReadOnlySpan<double> Weights => weights.AsSpan(0, weightCount);

    /// <summary>The distribution of the state after so many events, after <see cref="Begin(int, double)"/>.</summary>
    public ReadOnlySpan<double> After(int events) => powers.AsSpan(events * size, size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRates(ReadOnlySpan<double> rates)
    {
        Array.Clear(stay);
        var pace = 1e-200;
        for (var m = 0; m < moves.Length; m++)
        {
            pace = Math.Max(pace, stay[moves[m].From] += rates[m]);
        }

        for (var m = 0; m < moves.Length; m++)
        {
            step[m] = rates[m] / pace;
        }

        for (var state = 0; state < size; state++)
        {
            stay[state] = (pace - stay[state]) / pace;
        }

        Pace = pace;
    }

    /// <summary>Computes the powers from one state, enough for times up to the longest.</summary>
    public void Begin(int from, double longest)
    {
        Span<double> start = stackalloc double[size];
        start[from] = 1;
        Begin(start, longest);
    }

    /// <summary>The same from the probability of each state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ReadOnlySpan<double> start, double longest)
    {
        powerCount = Terms(longest);
        if (weights.Length < powerCount)
        {
            var room = weights.Length == 0 ? powerCount : 2 * powerCount;
            (powers, seeds, weights) = (new double[room * size], [], new double[room]);
        }

        start.CopyTo(powers);
        for (var n = 1; n < powerCount; n++)
        {
            var now = powers.AsSpan((n - 1) * size, size);
            var next = powers.AsSpan(n * size, size);
            for (var state = 0; state < next.Length; state++)
            {
                next[state] = now[state] * stay[state];
            }

            for (var m = 0; m < moves.Length; m++)
            {
                next[moves[m].To] += now[moves[m].From] * step[m];
            }
        }
    }

    /// <summary>Chooses the time that <see cref="Probability"/> and <see cref="Observe"/> refer to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(double time)
    {
        var (events, count, all) = (Pace * time, Terms(time), weights);
        var weight = all[0] = Math.Exp(-events);
        for (var n = 1; n < count; n++)
        {
            all[n] = weight *= events / n;
        }

        weightCount = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Probability(int to)
    {
        var sum = 0.0;
        for (var n = 0; n < weightCount; n++)
        {
            sum += weights[n] * powers[(n * size) + to];
        }

        return sum;
    }

    /// <summary>Notes the paths that end in a state, with a factor: for observations, their number over their probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(int to, double factor)
    {
        seeds = seeds.Length == 0 ? new double[powers.Length] : seeds;
        for (var n = 0; n < weightCount; n++)
        {
            seeds[(n * size) + to] += factor * weights[n];
        }
    }

    /// <summary>
    /// Adds, over the paths observed, the expected number of each move and the expected time in each state, and forgets the paths.
    /// One backward sweep gives them all. The derivative of the log-likelihood by a move's log rate is its number less rate × time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddExpected(Span<double> counts, Span<double> times)
    {
        var wait = 1 / Pace;
        for (var n = powerCount - 2; n >= 0 && seeds.Length > 0; n--)
        {
            var now = powers.AsSpan(n * size, size);
            var earlier = seeds.AsSpan(n * size, size);
            var later = seeds.AsSpan((n + 1) * size, size);
            for (var state = 0; state < later.Length; state++)
            {
                times[state] += now[state] * later[state] * wait;
                earlier[state] += stay[state] * later[state];
            }

            for (var m = 0; m < moves.Length; m++)
            {
                var onward = step[m] * later[moves[m].To];
                counts[m] += now[moves[m].From] * onward;
                earlier[moves[m].From] += onward;
            }
        }

        Array.Clear(seeds, 0, Math.Min(seeds.Length, powerCount * size));
    }

    // The Poisson tail beyond is under 1e-14, counted from the longest path without a loop so that it is small beside every entry.
    private int Terms(double time) => size + 9 + (int)((Pace * time) + (8 * Math.Sqrt(Pace * time)));
}
