using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>One move of a simulated asset.</summary>
/// <param name="Time">When, counted from the chain's start.</param>
/// <param name="From">The hidden state that it leaves.</param>
/// <param name="To">The one that it enters.</param>
internal readonly record struct DrawnMove(double Time, int From, int To);

/// <summary>
/// Draws an asset's moves from the times spent in each state, not from transition probabilities, so it is a check on them.
/// Rates that change with age are followed exactly, by thinning.
/// </summary>
internal static class ChainWalk
{
    // With repairs the moves never end. The chain has no memory, so the rest of a long time is drawn in one step.
    private const int MostMoves = 500;

    // By then a rate that fades with age is gone.
    private const int MostWindows = 500;

    /// <summary>The moves up to a time.</summary>
    public static IEnumerable<DrawnMove> Moves(this RatingChain chain, int state, double until, RandomStream random)
    {
        for (var move = Next(chain, new(0, state, state), until, random); move.Time <= until && double.IsFinite(move.Time); move = Next(chain, move, until, random))
        {
            yield return move;
        }
    }

    /// <summary>The hidden state after a time.</summary>
    public static int Advance(this RatingChain chain, int state, double time, RandomStream random)
    {
        foreach (var (count, move) in chain.Moves(state, time, random).Index())
        {
            state = move.To;
            if (count + 1 == MostMoves)
            {
                var states = new double[chain.States.Count];
                states[state] = 1;
                return random.Choose(chain.Carry(states, time - move.Time, move.Time));
            }
        }

        return state;
    }

    private static DrawnMove Next(RatingChain chain, DrawnMove last, double until, RandomStream random)
    {
        var (time, state) = (last.Time, last.To);
        for (var windows = 0; windows < MostWindows && time <= until;)
        {
            var end = chain.SteadyUntil(time, 1);
            if (double.IsInfinity(end))
            {
                return Steady(chain.Over(time, 0), state, time, random);
            }

            var ceiling = chain.Layout.Moves.Select((move, i) => move.From == state ? chain.Ceiling(i, time, end) : 0).Sum();
            time = Math.Min(end, time + (random.Exponential() / ceiling));
            if (time == end)
            {
                windows++;
            }
            else if (Open(chain.Over(time, 0), state) is var rates && random.Uniform() * ceiling < Vectors.Sum(rates))
            {
                return new(time, state, chain.Layout.Moves[random.Choose(rates)].To);
            }
        }

        return new(double.PositiveInfinity, state, state);
    }

    private static DrawnMove Steady(RatingChain chain, int state, double time, RandomStream random)
    {
        var rates = Open(chain, state);
        var total = Vectors.Sum(rates);
        if (!(total > 0))
        {
            return new(double.PositiveInfinity, state, state);
        }

        var stay = random.Exponential() / total;
        return new(time + stay, state, chain.StepsAlone is null ? chain.Layout.Moves[random.Choose(rates)].To : state + 1);
    }

    private static double[] Open(RatingChain chain, int state)
    {
        var rates = new double[chain.Rates.Length];
        for (var move = 0; move < rates.Length; move++)
        {
            rates[move] = chain.Layout.Moves[move].From == state ? chain.Rates[move] : 0;
        }

        return rates;
    }
}
