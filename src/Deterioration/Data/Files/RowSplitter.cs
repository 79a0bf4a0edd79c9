using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>
/// Splits UTF-8 text into rows and cells. A cell that starts with a quotation mark may hold delimiters, line breaks
/// and doubled marks. Any other mark is text, as in 12" pipe.
/// </summary>
/// <param name="stream">The text.</param>
/// <param name="delimiter">The character between cells. A space stands for any run of spaces.</param>
/// <param name="source">The file's name, or null for a trial of a delimiter, in which nothing is refused.</param>
internal sealed class RowSplitter(Stream stream, char delimiter, string? source)
{
    // The buffer always holds the longest cell that is allowed, so no cell is ever split between two reads.
    private const int Lookahead = (3 * Limits.CellCharacters) + 8;

    private readonly byte[] separator = Encoding.UTF8.GetBytes([delimiter]);
    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(4 * Lookahead);
    private readonly ArrayBufferWriter<byte> unquoted = new();
    private int position;
    private int filled;
    private bool isAllRead;
    private int rowNumber;

    private ReadOnlySpan<byte> Ahead => buffer.AsSpan(position, filled - position);

    /// <summary>Fills the next row, or gives false at the end of the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read(CellBuffer row)
    {
        Refill();
        if (rowNumber++ == 0 && Ahead.StartsWith(Encoding.UTF8.Preamble))
        {
            position += Encoding.UTF8.Preamble.Length;
        }

        if (position == filled)
        {
            return false;
        }

        row.Clear();
        ReadCell(row);
        while (position < filled && buffer[position] == separator[0])
        {
            position += separator.Length;
            Refill();
            ReadCell(row);
        }

        position += Ahead.StartsWith("\r\n"u8) ? 2 : Math.Min(1, filled - position);
        return true;
    }

    // Printable ASCII at both ends, and no mark that quotes or guards the cell: there is nothing to remove.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBare(ReadOnlySpan<byte> cell) =>
        cell is [> (byte)'\'' and < 0x7F and not (byte)'=', ..] && cell[^1] is > (byte)' ' and < 0x7F;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadCell(CellBuffer row)
    {
        var ahead = Ahead;
        var cell = ahead[..CellLength(ahead)];
        if (cell.Length <= Limits.CellCharacters && IsBare(cell))
        {
            position += cell.Length;
            row.Add(ahead, cell.Length);
        }
        else
        {
            ReadDressedCell(row, cell);
        }
    }

    private void ReadDressedCell(CellBuffer row, ReadOnlySpan<byte> cell)
    {
        var spaces = cell.IndexOfAnyExcept((byte)' ');
        if (spaces >= 0 && cell[spaces] == '"')
        {
            cell = Unquote(spaces);
        }
        else
        {
            Pass(cell.Length);
            cell = cell.Trim((byte)' ');
        }

        if (cell.IsEmpty && delimiter == ' ')
        {
            return;
        }

        if (cell.IsEmpty || IsBare(cell))
        {
            row.Add(cell, cell.Length);
        }
        else
        {
            row.Add(CellText.Unguard(Encoding.UTF8.GetString(cell)));
        }
    }

    // Passes a quoted cell, and gives its text with whatever follows the closing mark.
    private ReadOnlySpan<byte> Unquote(int opening)
    {
        unquoted.ResetWrittenCount();
        var rest = Ahead[(opening + 1)..];
        var mark = rest.IndexOf((byte)'"');
        while (mark >= 0 && rest[mark..].StartsWith("\"\""u8))
        {
            unquoted.Write(rest[..(mark + 1)]);
            rest = rest[(mark + 2)..];
            mark = rest.IndexOf((byte)'"');
        }

        unquoted.Write(mark < 0 ? rest : rest[..mark]);
        rest = mark < 0 ? [] : rest[(mark + 1)..];
        var after = rest[..CellLength(rest)];
        Pass(Ahead.Length - rest.Length + after.Length);
        after = after.TrimEnd((byte)' ');

        // A stray mark that swallows the rows after it would lose them unseen.
        var isStray = mark < 0 || !after.IsEmpty;
        if (isStray && source is not null && unquoted.WrittenSpan.ContainsAny("\r\n"u8))
        {
            throw Refusal("a quotation mark opens a cell and is not closed. Close it or remove it.");
        }

        unquoted.Write(after);
        return unquoted.WrittenSpan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellLength(ReadOnlySpan<byte> text)
    {
        // Most cells end within one vector, where a call to a general search would cost more than the search.
        if (separator.Length == 1 && text.Length >= Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(text);
            var ends = Vector128.Equals(bytes, Vector128.Create(separator[0]))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\n'));
            if (ends != Vector128<byte>.Zero)
            {
                return BitOperations.TrailingZeroCount(ends.ExtractMostSignificantBits());
            }
        }

        var end = separator.Length == 1 ? text.IndexOfAny(separator[0], (byte)'\r', (byte)'\n') : EndBeforeLongSeparator(text);
        return end < 0 ? text.Length : end;
    }

    private int EndBeforeLongSeparator(ReadOnlySpan<byte> text)
    {
        var lineEnd = text.IndexOfAny("\r\n"u8);
        var next = (lineEnd < 0 ? text : text[..lineEnd]).IndexOf(separator);
        return next < 0 ? lineEnd : next;
    }

    private void Pass(int bytes)
    {
        const int Most = Limits.CellCharacters;
        if (bytes > Most && source is not null && Encoding.UTF8.GetCharCount(Ahead[..bytes]) > Most)
        {
            throw Refusal($"a cell runs past the limit of {Format.Count(Most)} characters. Is a quotation mark left open?");
        }

        position += bytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refill()
    {
        if (filled - position < Lookahead && !isAllRead)
        {
            ReadMore();
        }
    }

    private void ReadMore()
    {
        Ahead.CopyTo(buffer);
        (position, filled) = (0, filled - position);
        filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
        isAllRead = filled < buffer.Length;
    }

    private DeteriorationException Refusal(string fault) => new($"{source}, row {rowNumber}: {fault}");
}
