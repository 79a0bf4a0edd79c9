using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A transition between two hidden states, over the interval and with the terms of one pair.</summary>
internal readonly record struct TransitionCell(int Pair, int From, int To);

/// <summary>The distinct transitions of a <see cref="Trellis"/>, in blocks, each with its place in one array.</summary>
internal sealed class TransitionCells
{
    private readonly int[] places;

    public TransitionCells(RatingLayout layout, PairSet set, List<TransitionCell> cells)
    {
        var pairs = cells.ConvertAll(cell => set.Pairs[cell.Pair] with { From = cell.From, To = cell.To });
        var columns = Array.ConvertAll(set.Columns, column => cells.ConvertAll(cell => column[cell.Pair]).ToArray());
        int[] each = [.. Enumerable.Range(0, cells.Count)];
        Pairs = new PairSet(set.Archive, [.. pairs], columns, []);
        (Blocks, places) = (PairBlock.Of(layout, Pairs, new Groups(each, each), joinStays: false), new int[cells.Count]);
        BlockOf = [.. Blocks.SelectMany((block, number) => Enumerable.Repeat(number, block.Weights.Length))];
        Offsets = new int[Blocks.Length + 1];
        foreach (var (number, block) in Blocks.Index())
        {
            Offsets[number + 1] = Offsets[number] + PairBlock.Lanes(block.Weights).Length;
            for (var row = 0; row < block.Groups.Length; row++)
            {
                places[block.Groups[row]] = Offsets[number] + row;
            }
        }
    }

    /// <summary>The transitions, as pairs of hidden states.</summary>
    public PairSet Pairs { get; }

    public PairBlock[] Blocks { get; }

    /// <summary>The block of each vector of places.</summary>
    public int[] BlockOf { get; }

    /// <summary>The place of each block's first row, and then that of a transition that is certain, as no time passes.</summary>
    public int[] Offsets { get; }

    public int Count => Offsets[^1] + 1;

    public int Place(int cell) => cell < 0 ? Offsets[^1] : places[cell];
}
