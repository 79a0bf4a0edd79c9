using System.Runtime.CompilerServices;
using System.Text;

namespace Deterioration.Data;

/// <summary>A column of text, held as blocks of UTF-8: a string for each cell would take five times the memory.</summary>
internal sealed class TextColumn : Column
{
    private const int BlockRows = 1024;
    private readonly Block[] blocks;
    private readonly DecimalHint hint;
    private char? decimalMark;

    private TextColumn(string name, Block[] blocks, int count, DecimalHint hint)
        : base(name)
    {
        (this.blocks, this.hint) = (blocks, hint);
        Count = count;
    }

    public override int Count { get; }

    public override string Text(int row) => Encoding.UTF8.GetString(Utf8(row));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<byte> Utf8(int row) => blocks[(uint)row / BlockRows].Cell((int)((uint)row % BlockRows));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int row)
    {
        // Decided only when asked for, since a column that no model uses must not be refused.
        var mark = decimalMark ??= hint.Decide(Name, CellsThatShowTheMark());
        return NumberText.Parse(Utf8(row), mark);
    }

    private IEnumerable<string> CellsThatShowTheMark() => Enumerable.Range(0, blocks.Length)
        .Where(block => hint.Matters(blocks[block].Text))
        .SelectMany(block => Enumerable.Range(block * BlockRows, Math.Min(BlockRows, Count - (block * BlockRows))))
        .Where(row => hint.Matters(Utf8(row)))
        .Select(Text);

    // Cells of one width, as dates and ratings are, need no offsets. Most other blocks are short enough for 16-bit ones.
    private readonly record struct Block(byte[] Text, int Width, ushort[]? ShortStarts, int[]? LongStarts)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Block Of(ReadOnlySpan<byte> text, ReadOnlySpan<int> starts)
        {
            if (text.Length == (starts.Length - 1) * starts[1] && HasOneWidth(starts))
            {
                return new(text.ToArray(), starts[1], null, null);
            }

            if (text.Length > ushort.MaxValue)
            {
                return new(text.ToArray(), 0, null, starts.ToArray());
            }

            var shortStarts = new ushort[starts.Length];
            for (var cell = 0; cell < starts.Length; cell++)
            {
                shortStarts[cell] = (ushort)starts[cell];
            }

            return new(text.ToArray(), 0, shortStarts, null);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<byte> Cell(int cell)
        {
            if (ShortStarts is not null)
            {
                return Text.AsSpan(ShortStarts[cell]..ShortStarts[cell + 1]);
            }

            return LongStarts is null ? Text.AsSpan(cell * Width, Width) : Text.AsSpan(LongStarts[cell]..LongStarts[cell + 1]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static bool HasOneWidth(ReadOnlySpan<int> starts)
        {
            for (var cell = 2; cell < starts.Length; cell++)
            {
                if (starts[cell] != cell * starts[1])
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>Gathers cells one at a time.</summary>
    internal sealed class Builder
    {
        private readonly List<Block> blocks = [];
        private readonly CellBuffer cells = new();

        public int Count { get; private set; }

        public void Add(string? cell)
        {
            cells.Add(cell);
            Added();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(CellBuffer row, int cell)
        {
            cells.Add(row, cell);
            Added();
        }

        public TextColumn Build(string name, DecimalHint hint)
        {
            if (cells.Count > 0)
            {
                Flush();
            }

            return new TextColumn(name, [.. blocks], Count, hint);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Added()
        {
            Count++;
            if (cells.Count == BlockRows)
            {
                Flush();
            }
        }

        private void Flush()
        {
            blocks.Add(Block.Of(cells.Text, cells.Starts));
            cells.Clear();
        }
    }
}
