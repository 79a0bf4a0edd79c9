using System.Runtime.CompilerServices;
using System.Text;

namespace Deterioration.Data;

/// <summary>Trimmed cells in UTF-8, end to end: a row, or part of a column. It is filled again and again, so reading makes no strings.</summary>
internal sealed class CellBuffer
{
    private byte[] text = new byte[256];
    private int[] starts = new int[16];

    public int Count { get; private set; }

    /// <summary>All the cells' bytes.</summary>
    public ReadOnlySpan<byte> Text => text.AsSpan(0, starts[Count]);

    /// <summary>Where each cell starts in <see cref="Text"/>, and then where the last one ends.</summary>
    public ReadOnlySpan<int> Starts => starts.AsSpan(0, Count + 1);

    public bool IsBlank => IsBlankFrom(0);

    public ReadOnlySpan<byte> this[int cell] => text.AsSpan(starts[cell], starts[cell + 1] - starts[cell]);

    /// <summary>Whether this cell and all after it are empty.</summary>
    public bool IsBlankFrom(int cell) => starts[cell] == starts[Count];

    public void Clear() => Count = 0;

    /// <summary>Adds a cell that is already trimmed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> cell)
    {
        var start = starts[Count];
        if (start + cell.Length > text.Length || Count + 2 > starts.Length)
        {
            Grow(start + cell.Length);
        }

        cell.CopyTo(text.AsSpan(start));
        starts[++Count] = start + cell.Length;
    }

    public void Add(string cell) => Add(CellText.TrimmedUtf8(cell));

    /// <summary>Replaces the cells.</summary>
    public CellBuffer Set(string[] cells)
    {
        Clear();
        Array.ForEach(cells, Add);
        return this;
    }

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(cell => Encoding.UTF8.GetString(this[cell]))];

    private void Grow(int bytes)
    {
        Array.Resize(ref text, Math.Max(text.Length, 2 * bytes));
        Array.Resize(ref starts, Math.Max(starts.Length, 2 * (Count + 2)));
    }
}
