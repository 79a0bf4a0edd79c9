using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// How one asset's rating moves, at one parameter vector: what every forecast is computed from. Ratings count from 0.
/// Here they only get worse; a model with repairs overrides the virtual members.
/// </summary>
internal class RatingChain(double[] hazards)
{
    /// <summary>The rate of moving to the next worse rating, for each but the worst.</summary>
    public double[] Hazards => hazards;

    public virtual double[][] Transition(double time) => PureBirth.Transition(hazards, time);

    /// <summary>One row of <see cref="Transition"/>.</summary>
    public virtual double[] Row(int from, double time)
    {
        var row = new double[hazards.Length + 1];
        PureBirth.Row(hazards, time, from, row);
        return row;
    }

    /// <summary>The probability of having been in a rating, or a worse one, by a time.</summary>
    public virtual double Reached(int from, int target, double time)
    {
        if (from >= target)
        {
            return 1;
        }

        Span<double> row = stackalloc double[target + 1];
        PureBirth.Row(hazards[..target], time, from, row);
        return Math.Min(1, row[target]);
    }

    /// <summary>The mean time until a rating is first reached.</summary>
    public virtual double MeanTime(int from, int target)
    {
        var sum = 0.0;
        for (var rating = from; rating < target; rating++)
        {
            sum += 1 / hazards[rating];
        }

        return sum;
    }

    /// <summary>Draws how long the present rating lasts, which may be for ever, and the one that follows.</summary>
    public virtual (double Stay, int Next) Move(int from, RandomStream random) =>
        from < hazards.Length ? (random.Exponential() / hazards[from], from + 1) : (double.PositiveInfinity, from);

    /// <summary>Draws the rating after a time.</summary>
    public int Advance(int from, double time, RandomStream random)
    {
        const int MostMoves = 500;
        var moves = 0;
        for (var move = Move(from, random); move.Stay <= time; move = Move(from, random))
        {
            (from, time) = (move.Next, time - move.Stay);

            // With replacements the moves never end. The chain has no memory, so the rest of a long time is drawn in one step.
            if (++moves == MostMoves)
            {
                return random.Choose(Row(from, time));
            }
        }

        return from;
    }
}
