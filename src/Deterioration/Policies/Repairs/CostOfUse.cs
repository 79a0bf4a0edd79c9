using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Policies;

/// <summary>The yearly costs that run up within a time, from each hidden state of a steady chain: ∫ exp(-ρ t) P(t) u dt.</summary>
internal static class CostOfUse
{
    // A cost is a move so rare that it changes nothing. The chance of having made it, over this, is then the expected cost.
    private const double Mark = 1e-30;

    public static double[] Of(RatingChain chain, double[] yearlyCosts, double time, double force)
    {
        if (Vectors.Sum(yearlyCosts) == 0)
        {
            return new double[chain.States.Count];
        }

        return chain.StepsAlone is { } hazards ? BySteps(hazards, yearlyCosts, time, force) : ByAnyMoves(chain, yearlyCosts, time, force);
    }

    // Discounting is one more way out of every rating. The time spent in a rating is then the chance of having
    // left it over the rate of leaving, which needs no subtraction. The floor keeps that rate positive in the worst rating.
    private static double[] BySteps(double[] hazards, double[] yearlyCosts, double time, double force)
    {
        force = Math.Max(force, 1e-15 / time);
        var costs = new double[yearlyCosts.Length];
        double[] rates = [.. hazards.Select(hazard => Math.Min(hazard, 1e100) + force), force];
        foreach (var (from, row) in PureBirth.Transition(rates, time)[..^1].Index())
        {
            var undiscounted = 1.0;
            for (var rating = from; rating < costs.Length; rating++)
            {
                costs[from] += yearlyCosts[rating] * undiscounted * Vectors.Sum(row.AsSpan(rating + 1)) / rates[rating];
                undiscounted *= 1 - (force / rates[rating]);
            }
        }

        return costs;
    }

    // Two more states: one that discounting leads to, and one that costs do.
    private static double[] ByAnyMoves(RatingChain chain, double[] yearlyCosts, double time, double force)
    {
        var (count, unit) = (chain.States.Count, Mark / (time * yearlyCosts.Max()));
        var states = Enumerable.Range(0, count);
        Move[] moves = [.. chain.Layout.Moves, .. states.Select(state => new Move(state, count)), .. states.Select(state => new Move(state, count + 1))];
        double[] rates = [.. chain.Rates, .. states.Select(_ => force), .. chain.States.RatingOf.Select(rating => unit * yearlyCosts[rating])];
        return Array.ConvertAll(new Generator(count + 2, moves, rates).Transition(time)[..count], row => row[^1] / unit);
    }
}
