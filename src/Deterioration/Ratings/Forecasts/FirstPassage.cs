using Deterioration.Numerics;
using MathNet.Numerics.RootFinding;

namespace Deterioration.Ratings;

/// <summary>The time from entering one rating until a worse one, or any beyond it, is first reached.</summary>
internal sealed class FirstPassage(RatingChain chain, int from, int target)
{
    // The most that age may change a log rate within a piece. The error in a mean is then about 0.05% of it.
    private const double PieceChange = 0.1;

    // Beyond this many pieces a rate has changed by a factor of e⁴⁰, and whatever is still waiting waits for ever.
    private const int MostPieces = 400;

    private readonly int waiting = chain.States.First(target);

    /// <summary>Infinite if some assets never get there, as when hazards fade with age.</summary>
    public double Mean()
    {
        if (chain.StepsBeforeWorst is { } hazards)
        {
            return hazards[from..target].Sum(hazard => 1 / hazard);
        }

        var sum = 0.0;
        foreach (var (_, length, steady, before, after) in Pieces())
        {
            // What steady rates would take from the start of the piece, less what they would take from its end.
            var means = SteadyMeans(steady.Rates);
            if (after is null)
            {
                return sum + Weighted(before, means);
            }

            var spent = Weighted(before, means) - Weighted(after, means);
            var (least, most) = (length * Waiting(after), length * Waiting(before));
            sum += spent >= least && spent <= most ? spent : (least + most) / 2;
            if (Waiting(after) < 1e-9)
            {
                return sum;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>The time by which a share of such assets are there.</summary>
    public double Quantile(double share)
    {
        foreach (var (start, length, steady, before, after) in Pieces())
        {
            if (after is not null && Waiting(after) > 1 - share)
            {
                continue;
            }

            // In a piece with no end, Markov's inequality gives the upper end of the bracket.
            var span = after is null ? Weighted(before, SteadyMeans(steady.Rates)) / (1 - share) : length;
            if (span == 0 || double.IsInfinity(span))
            {
                return start + span;
            }

            var found = Brent.TryFindRoot(part => Reached(before, start, part * span) - share, 0, 1, 1e-11, 200, out var root);
            return found ? start + (root * span) : double.NaN;
        }

        return double.PositiveInfinity;
    }

    private static double Weighted(double[] states, double[] means) => means.Select((mean, state) => states[state] > 0 ? states[state] * mean : 0).Sum();

    private double Waiting(double[] states) => Vectors.Sum(states.AsSpan(0, waiting));

    private double Reached(double[] states, double start, double time)
    {
        var (steady, sum) = (chain.Over(start, time), 0.0);
        for (var state = 0; state < states.Length; state++)
        {
            sum += states[state] > 0 ? states[state] * steady.Reached(state, target, time) : 0;
        }

        return sum;
    }

    private IEnumerable<Stretch> Pieces()
    {
        var (start, states) = (0.0, chain.States.Entering(from));
        for (var count = 0; count < MostPieces; count++)
        {
            var length = chain.SteadyUntil(start, PieceChange) - start;
            if (double.IsInfinity(length))
            {
                yield return new(start, length, chain.Over(start, 0), states, null);
                yield break;
            }

            var steady = chain.Over(start, length);
            var after = steady.Carry(states, length, 0, target);
            yield return new(start, length, steady, states, after);
            (start, states) = (start + length, after);
        }
    }

    // Eliminates the states one by one (Grassmann, Taksar and Heyman 1985). Nothing is subtracted, so frequent repairs cost no digits.
    private double[] SteadyMeans(double[] rates)
    {
        // A row holds the rates to each state that waits, then that of arriving, then the time that its visits stand for.
        var rows = Matrices.Zero(waiting, waiting + 2);
        foreach (var (move, rate) in chain.Layout.Moves.Zip(rates).Where(each => each.First.From < waiting))
        {
            rows[move.From][Math.Min(move.To, waiting)] += rate;
        }

        var (leaving, means) = (new double[waiting], new double[waiting]);
        Array.ForEach(rows, row => row[^1] = 1);
        for (var k = 0; k < waiting; k++)
        {
            leaving[k] = Math.Max(1e-150, Vectors.Sum(rows[k].AsSpan((k + 1)..^1)));
            for (var i = k + 1; i < waiting; i++)
            {
                if (rows[i][k] > 0)
                {
                    Vectors.AddScaled(rows[i].AsSpan(k + 1), rows[i][k] / leaving[k], rows[k].AsSpan(k + 1));
                }
            }
        }

        for (var k = waiting - 1; k >= 0; k--)
        {
            var mean = (rows[k][^1] + Weighted(rows[k], means)) / leaving[k];
            means[k] = mean < 1e140 ? mean : double.PositiveInfinity;
        }

        return means;
    }

    // A piece of time, and the states at its ends. The last may have no end.
    private sealed record Stretch(double Start, double Length, RatingChain Steady, double[] Before, double[]? After);
}
