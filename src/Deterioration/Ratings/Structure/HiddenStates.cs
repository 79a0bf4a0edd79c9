using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The states of the chain, best first: one for each rating, or two for a rating with phases.</summary>
internal sealed class HiddenStates
{
    // A set of states is the bits of one word.
    private const int MostStates = 64;

    private readonly int[] firsts;

    /// <param name="scale">The ratings.</param>
    /// <param name="phased">Those that have two phases, in order.</param>
    public HiddenStates(RatingScale scale, int[] phased)
    {
        (Scale, Phased) = (scale, phased);
        (RatingOf, firsts) = (new int[scale.Count + phased.Length], new int[scale.Count + 1]);
        for (var rating = 0; rating < scale.Count; rating++)
        {
            firsts[rating + 1] = firsts[rating] + (Array.IndexOf(phased, rating) < 0 ? 1 : 2);
            RatingOf[First(rating)] = RatingOf[Last(rating)] = rating;
        }

        if (Count > MostStates)
        {
            throw new DeteriorationException($"Ratings and their second phases may number {Format.Count(MostStates)} at most.");
        }
    }

    public RatingScale Scale { get; }

    public int[] Phased { get; }

    public int[] RatingOf { get; }

    public int Count => RatingOf.Length;

    public static IEnumerable<int> In(ulong set)
    {
        for (; set != 0; set &= set - 1)
        {
            yield return System.Numerics.BitOperations.TrailingZeroCount(set);
        }
    }

    public static ulong SetOf(IEnumerable<int> states)
    {
        var set = 0UL;
        foreach (var state in states)
        {
            set |= 1UL << state;
        }

        return set;
    }

    /// <summary>The state in which a rating is entered. Past the worst rating, the number of states.</summary>
    public int First(int rating) => firsts[rating];

    public int Last(int rating) => firsts[rating + 1] - 1;

    public IEnumerable<int> Of(int rating) => Enumerable.Range(firsts[rating], firsts[rating + 1] - firsts[rating]);

    public bool HasPhases(int rating) => Last(rating) > First(rating);

    public bool IsLate(int state) => First(RatingOf[state]) != state;

    public string Label(int state) => Scale.Labels[RatingOf[state]] + (IsLate(state) ? " (late)" : "");

    /// <summary>The probabilities of the states, for an asset that has just entered a rating.</summary>
    public double[] Entering(int rating)
    {
        var chances = new double[Count];
        chances[First(rating)] = 1;
        return chances;
    }

    /// <summary>Sums a number for each state by rating. With no phases it is the same array.</summary>
    public double[] ByRating(double[] byState)
    {
        if (Phased.Length == 0)
        {
            return byState;
        }

        var sums = new double[Scale.Count];
        for (var state = 0; state < Count; state++)
        {
            sums[RatingOf[state]] += byState[state];
        }

        return sums;
    }
}
