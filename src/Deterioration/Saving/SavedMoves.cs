using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>Pairs of ratings in a saved fit: by label as a user gave them, or counted from 0 as they were fitted.</summary>
internal static class SavedMoves
{
    public static string[][] Of(IEnumerable<LabelPair> pairs) => [.. pairs.Select(pair => new[] { pair.From, pair.To })];

    public static int[][] Of(IEnumerable<Move> moves) => [.. moves.Select(move => new[] { move.From, move.To })];

    public static LabelPair[] Labels(string[][] pairs) => Array.ConvertAll(pairs, pair => new LabelPair(pair[0], pair[1]));

    public static Move[] Restore(int[][] moves, RatingScale scale)
    {
        Sound.Require(Sound.AreIndices(moves.SelectMany(move => move), scale.Count), "moves");
        return Array.ConvertAll(moves, move => new Move(move[0], move[1]));
    }
}
