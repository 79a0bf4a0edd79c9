using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>Identical rows of a table of numbers, so that each is computed once.</summary>
/// <param name="Of">Each row's group. Groups are numbered in order of first appearance.</param>
/// <param name="First">Each group's first row.</param>
internal sealed record Groups(int[] Of, int[] First)
{
    public int Count => First.Length;

    /// <summary>Groups rows that are equal in every column. With no columns, all are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Groups Find(int rows, double[][] columns)
    {
        // Open addressing on row numbers: a dictionary would need several times the memory for ten million rows.
        var slots = new int[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(rows + (rows / 2) + 1))];
        var (of, first, count) = (new int[rows], new int[rows], 0);
        for (var row = 0; row < rows; row++)
        {
            var hash = 0UL;
            foreach (var column in columns)
            {
                hash = (hash ^ BitConverter.DoubleToUInt64Bits(column[row])) * 0x9E3779B97F4A7C15;
                hash ^= hash >> 32;
            }

            var slot = (int)((hash * 0x9E3779B97F4A7C15) >> 33) & (slots.Length - 1);
            while (slots[slot] != 0 && !Same(columns, row, first[slots[slot] - 1]))
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            if (slots[slot] == 0)
            {
                first[count] = row;
                slots[slot] = ++count;
            }

            of[row] = slots[slot] - 1;
        }

        Array.Resize(ref first, count);
        return new Groups(of, first);
    }

    public double[] Sizes()
    {
        var sizes = new double[Count];
        foreach (var group in Of)
        {
            sizes[group]++;
        }

        return sizes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Same(double[][] columns, int a, int b)
    {
        foreach (var column in columns)
        {
            if (column[a] != column[b])
            {
                return false;
            }
        }

        return true;
    }
}
