using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The moves that a model has beside its steps, between ratings counted from 0.</summary>
/// <param name="States">The ratings and their phases.</param>
/// <param name="Jumps">The moves down that skip a rating.</param>
/// <param name="Repairs">The moves up, but for the replacement.</param>
/// <param name="HasReplacement">Whether there is a move from the worst rating to the best.</param>
/// <param name="FixedRate">Its rate, if that is not a parameter.</param>
internal sealed record MovePlan(HiddenStates States, IReadOnlyList<Move> Jumps, IReadOnlyList<Move> Repairs, bool HasReplacement, double? FixedRate)
{
    public Move Replacement => new(States.Scale.Count - 1, 0);

    public bool CanImprove => Repairs.Count > 0 || (HasReplacement && FixedRate != 0);

    /// <summary>For each state, the set of those that can follow it after some time.</summary>
    public ulong[] Reach()
    {
        var ups = HasReplacement && FixedRate != 0 ? [.. Repairs, Replacement] : Repairs;
        var reach = new ulong[States.Count];
        for (var state = 0; state < reach.Length; state++)
        {
            // Any state can get worse, so every move up from a worse rating is within reach.
            var (best, before) = (state, -1);
            while (best != before)
            {
                before = best;
                best = ups.Where(up => up.From >= States.RatingOf[before]).Select(up => States.First(up.To)).Append(best).Min();
            }

            reach[state] = (ulong.MaxValue >> (64 - reach.Length)) >> best << best;
        }

        return reach;
    }

    /// <summary>The plan with more moves between ratings, of any kind but steps.</summary>
    public MovePlan With(IReadOnlyList<Move> moves) => this with
    {
        Jumps = [.. Jumps.Union(moves.Where(move => move.To > move.From))],
        Repairs = [.. Repairs.Union(moves.Where(move => move.To < move.From && move != Replacement))],
        HasReplacement = HasReplacement || moves.Contains(Replacement),
    };

    public MovePlan Without(IReadOnlyList<Move> moves) => this with
    {
        Jumps = [.. Jumps.Except(moves)],
        Repairs = [.. Repairs.Except(moves)],
        HasReplacement = HasReplacement && !moves.Contains(Replacement),
    };

    public bool Has(Move move) => Jumps.Contains(move) || Repairs.Contains(move) || (HasReplacement && move == Replacement);
}
