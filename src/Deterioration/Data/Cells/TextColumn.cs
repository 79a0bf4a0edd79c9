using System.Buffers;
using System.Globalization;
using System.Text;

namespace Deterioration.Data;

/// <summary>A column of text, held as blocks of UTF-8: a string for each cell would take five times the memory.</summary>
internal sealed class TextColumn : Column
{
    private const int BlockRows = 1024;
    private readonly Block[] blocks;
    private readonly Lazy<char> decimalMark;

    private TextColumn(string name, Block[] blocks, int count, DecimalHint hint)
        : base(name)
    {
        this.blocks = blocks;
        Count = count;
        decimalMark = new(() => hint.Decide(name, Enumerable.Range(0, count).Where(row => hint.Matters(Bytes(row))).Select(Text)));
    }

    public override int Count { get; }

    public override string Text(int row) => Encoding.UTF8.GetString(Bytes(row));

    public override double Number(int row)
    {
        var mark = decimalMark.Value;
        return mark == '.' && double.TryParse(Bytes(row), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : NumberText.Parse(Text(row), mark);
    }

    private ReadOnlySpan<byte> Bytes(int row)
    {
        var (block, at) = (blocks[row / BlockRows], row % BlockRows);
        return block.Text.AsSpan(block.Start(at)..block.Start(at + 1));
    }

    // Most blocks are short enough for 16-bit offsets.
    private readonly record struct Block(byte[] Text, ushort[]? ShortStarts, int[]? LongStarts)
    {
        public int Start(int cell) => ShortStarts is null ? LongStarts![cell] : ShortStarts[cell];
    }

    /// <summary>Gathers cells one at a time.</summary>
    internal sealed class Builder
    {
        private readonly List<Block> blocks = [];
        private readonly ArrayBufferWriter<byte> text = new();
        private readonly List<int> starts = [0];

        public int Count { get; private set; }

        public void Add(ReadOnlySpan<char> cell)
        {
            Encoding.UTF8.GetBytes(CellText.Trim(cell), text);
            starts.Add(text.WrittenCount);
            if (++Count % BlockRows == 0)
            {
                Flush();
            }
        }

        public TextColumn Build(string name, DecimalHint hint)
        {
            Flush();
            return new TextColumn(name, [.. blocks], Count, hint);
        }

        private void Flush()
        {
            blocks.Add(text.WrittenCount <= ushort.MaxValue
                ? new(text.WrittenSpan.ToArray(), [.. starts.Select(start => (ushort)start)], null)
                : new(text.WrittenSpan.ToArray(), null, [.. starts]));
            text.ResetWrittenCount();
            starts.RemoveRange(1, starts.Count - 1);
        }
    }
}
