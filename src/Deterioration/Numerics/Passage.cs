namespace Deterioration.Numerics;

/// <summary>The part of a chain that matters between two states: the states that a path from one to the other can visit, numbered afresh.</summary>
/// <param name="States">Their number.</param>
/// <param name="From">The first.</param>
/// <param name="To">The last.</param>
/// <param name="Moves">Every move out of them. One that leaves the passage goes to <paramref name="States"/>.</param>
/// <param name="Places">Each move's place among the chain's.</param>
internal sealed record Passage(int States, int From, int To, Move[] Moves, int[] Places)
{
    /// <param name="moves">The chain's moves.</param>
    /// <param name="isOpen">Whether a move, given by its place, can happen.</param>
    /// <param name="from">The first state.</param>
    /// <param name="to">The last.</param>
    public static Passage Of(Move[] moves, Func<int, bool> isOpen, int from, int to)
    {
        int[] open = [.. Enumerable.Range(0, moves.Length).Where(isOpen)];
        var forward = Array.ConvertAll(open, place => moves[place]);
        var within = Reached(from, forward) & Reached(to, Array.ConvertAll(forward, move => new Move(move.To, move.From)));
        within |= (1UL << from) | (1UL << to);
        var places = Array.FindAll(open, place => Holds(moves[place].From));
        var count = System.Numerics.BitOperations.PopCount(within);
        return new(count, Number(from), Number(to), Array.ConvertAll(places, place => new Move(Number(moves[place].From), Number(moves[place].To))), places);

        bool Holds(int state) => ((within >> state) & 1) == 1;

        int Number(int state) => Holds(state) ? System.Numerics.BitOperations.PopCount(within & ((1UL << state) - 1)) : count;
    }

    private static ulong Reached(int start, Move[] moves)
    {
        var (reached, before) = (1UL << start, 0UL);
        while (reached != before)
        {
            before = reached;
            foreach (var move in moves)
            {
                reached |= ((reached >> move.From) & 1) << move.To;
            }
        }

        return reached;
    }
}
