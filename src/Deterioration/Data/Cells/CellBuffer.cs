using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Deterioration.Data;

/// <summary>Trimmed cells in UTF-8, end to end: a row, or part of a column. It is filled again and again, so reading makes no strings.</summary>
internal sealed class CellBuffer
{
    private const int Short = 16;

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

    /// <summary>Adds a cell that is already trimmed, from the start of some bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> bytes, int length)
    {
        var start = starts[Count];
        MakeRoom(start + length + Short);

        // One move of a fixed size is quicker than an exact copy. The next cell overwrites the surplus.
        if (length <= Short && bytes.Length >= Short)
        {
            Vector128.Create(bytes).CopyTo(text.AsSpan(start));
        }
        else
        {
            bytes[..length].CopyTo(text.AsSpan(start));
        }

        starts[++Count] = start + length;
    }

    /// <summary>Adds a row's cell, which is empty if the row is too short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CellBuffer row, int cell)
    {
        var start = row.starts[Math.Min(cell, row.Count)];
        Add(row.text.AsSpan(start), cell < row.Count ? row.starts[cell + 1] - start : 0);
    }

    /// <summary>Trims a cell and adds it.</summary>
    public void Add(string? cell)
    {
        var trimmed = CellText.Trim(cell);
        var start = starts[Count];
        MakeRoom(start + Encoding.UTF8.GetMaxByteCount(trimmed.Length));
        starts[++Count] = start + Encoding.UTF8.GetBytes(trimmed, text.AsSpan(start));
    }

    /// <summary>Replaces the cells.</summary>
    public CellBuffer Set(string[] cells)
    {
        Clear();
        Array.ForEach(cells, Add);
        return this;
    }

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(cell => Encoding.UTF8.GetString(this[cell]))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int bytes)
    {
        if (bytes > text.Length)
        {
            Array.Resize(ref text, 2 * bytes);
        }

        if (Count + 2 > starts.Length)
        {
            Array.Resize(ref starts, 2 * starts.Length);
        }
    }
}
