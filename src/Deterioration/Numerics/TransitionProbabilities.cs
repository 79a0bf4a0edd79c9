using Deterioration.Reporting;

namespace Deterioration.Numerics;

/// <summary>
/// The probabilities of moving between states over a time, as plain numbers for a likelihood of your own. States are counted
/// from 0. Equal hazards and tiny probabilities lose no digits. A rate that is NaN gives NaN, so a search can step back from it.
/// </summary>
public static class TransitionProbabilities
{
    /// <summary>The probability of going from one rating to another, where rating i moves to i + 1 with hazard θᵢ.</summary>
    /// <param name="from">The first rating, from 0 for the best.</param>
    /// <param name="to">The second. A better rating has probability 0.</param>
    /// <param name="hazards">One for each rating but the worst, best first.</param>
    /// <param name="time">The time between them.</param>
    public static double Between(int from, int to, IReadOnlyList<double> hazards, double time)
    {
        if (Math.Min(from, to) < 0 || Math.Max(from, to) > hazards.Count)
        {
            throw new DeteriorationException(
                $"With {Format.Count(hazards.Count, "hazard")} the ratings are counted from 0 to {Format.Count(hazards.Count)}, " +
                $"so there is no move from {Format.Count(from)} to {Format.Count(to)}.");
        }

        RequireTime(time);
        if (to < from)
        {
            return 0;
        }

        // Only the ratings passed matter. The last of them is left at its own hazard, or never if it is the worst.
        var passed = new double[Math.Min(to + 1, hazards.Count) - from];
        for (var k = 0; k < passed.Length; k++)
        {
            passed[k] = Rate(hazards[from + k]);
        }

        if (double.IsNaN(Vectors.Sum(passed)))
        {
            return double.NaN;
        }

        if (from == to)
        {
            return passed is [var hazard] && time > 0 ? Math.Exp(-hazard * time) : 1;
        }

        Span<double> row = stackalloc double[passed.Length + 1];
        PureBirth.Row(passed, time, 0, row);
        return row[to - from];
    }

    /// <summary>The matrix exp(time × Q) for any moves, repairs and jumps included.</summary>
    /// <param name="generator">Q, row by row. Entry [i][j] is the rate of moving from i to j. The diagonal follows from the rest, and is not read.</param>
    /// <param name="time">The time that passes.</param>
    public static double[][] FromGenerator(IReadOnlyList<IReadOnlyList<double>> generator, double time)
    {
        var size = generator.Count;
        if (size == 0 || generator.Any(row => row.Count != size))
        {
            throw new DeteriorationException("A generator must be square, with a row and a column for each state.");
        }

        RequireTime(time);
        var (moves, rates) = (new List<Move>(), new List<double>());
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++)
            {
                if (to != from && Rate(generator[from][to]) != 0)
                {
                    moves.Add(new Move(from, to));
                    rates.Add(generator[from][to]);
                }
            }
        }

        return double.IsFinite(rates.Sum())
            ? new Generator(size, [.. moves], [.. rates]).Transition(time)
            : Matrices.Create(size, size, (_, _) => double.NaN);
    }

    private static double Rate(double rate) => rate < 0
        ? throw new DeteriorationException(
            $"A hazard or rate cannot be negative, and one is {Format.Plain(rate)}. In a log-likelihood, return double.NegativeInfinity for such parameters.")
        : rate;

    private static void RequireTime(double time)
    {
        if (!(time >= 0 && double.IsFinite(time)))
        {
            throw new DeteriorationException($"The time must be a finite number, 0 or more, not {Format.Plain(time)}.");
        }
    }
}
