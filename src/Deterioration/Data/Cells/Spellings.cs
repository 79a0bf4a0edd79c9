using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Deterioration.Data;

/// <summary>One of a column's different texts.</summary>
/// <param name="Row">The first row that has it.</param>
/// <param name="Count">The number of rows that do.</param>
internal readonly record struct Spelling(int Row, int Count);

/// <summary>
/// The different texts of a column, in order of appearance. Millions of rows hold a few ratings or a few thousand dates,
/// so a reader interprets each spelling once, and spreads the result over the rows.
/// </summary>
internal sealed class Spellings
{
    private readonly Column column;
    private readonly List<Spelling> all = [];
    private readonly int[] places;

    // The number, from 1, of each spelling of one character, as most ratings are.
    private readonly int[] byCharacter = new int[256];

    // A hash table with linear probing, at most half full. A Dictionary was the slowest part of reading a large file.
    private Slot[] slots = new Slot[64];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Spellings(Column column)
    {
        this.column = column;
        places = GC.AllocateUninitializedArray<int>(column.Count);
        var (before, step) = (0, -1);
        for (var row = 0; row < places.Length; row++)
        {
            var text = column.Utf8(row);
            var place = Guess(text, before, step);
            if (place < 0)
            {
                place = FindOrAdd(text, row);
            }

            places[row] = place;
            (before, step) = (place, place - before);
            ref var spelling = ref CollectionsMarshal.AsSpan(all)[place];
            spelling = new(spelling.Row, spelling.Count + 1);
        }
    }

    public IReadOnlyList<Spelling> All => all;

    /// <summary>A value for each row, from one for each spelling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T[] Spread<T>(T[] values)
    {
        var rows = GC.AllocateUninitializedArray<T>(places.Length);
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = values[places[row]];
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Hash(ReadOnlySpan<byte> text)
    {
        var hash = (uint)text.Length;
        for (; text.Length >= sizeof(ulong); text = text[sizeof(ulong)..])
        {
            hash = BitOperations.Crc32C(hash, MemoryMarshal.Read<ulong>(text));
        }

        foreach (var value in text)
        {
            hash = BitOperations.Crc32C(hash, value);
        }

        // A checksum is linear, and serial numbers would crowd together. The product's upper half is well mixed.
        return (uint)((hash * 0x9E3779B97F4A7C15) >> 32);
    }

    // The text's place if it can be had without hashing, or else -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Guess(ReadOnlySpan<byte> text, int before, int step)
    {
        if (text.Length == 1)
        {
            return byCharacter[text[0]] - 1;
        }

        // Rows often repeat the asset above, or go through the assets in the order of an earlier survey.
        var guess = before + step;
        return step is 0 or 1 && guess < all.Count && Spells(guess, text) ? guess : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Spells(int place, ReadOnlySpan<byte> text) => text.SequenceEqual(column.Utf8(all[place].Row));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindOrAdd(ReadOnlySpan<byte> text, int row)
    {
        var hash = Hash(text);
        var mask = slots.Length - 1;
        var at = (int)hash & mask;
        for (; slots[at].IsUsed; at = (at + 1) & mask)
        {
            if (slots[at].Hash == hash && Spells(slots[at].Place, text))
            {
                return slots[at].Place;
            }
        }

        all.Add(new(row, 0));
        slots[at] = new(hash, all.Count);
        if (text.Length == 1)
        {
            byCharacter[text[0]] = all.Count;
        }

        if (2 * all.Count > slots.Length)
        {
            Grow();
        }

        return all.Count - 1;
    }

    private void Grow()
    {
        var old = slots;
        slots = new Slot[2 * old.Length];
        var mask = slots.Length - 1;
        foreach (var slot in old)
        {
            if (!slot.IsUsed)
            {
                continue;
            }

            var at = (int)slot.Hash & mask;
            while (slots[at].IsUsed)
            {
                at = (at + 1) & mask;
            }

            slots[at] = slot;
        }
    }

    /// <summary>A spelling's hash and its number from 1, so that a new slot is empty.</summary>
    private readonly record struct Slot(uint Hash, int Number)
    {
        public bool IsUsed => Number > 0;

        public int Place => Number - 1;
    }
}
