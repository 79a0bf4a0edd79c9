using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Numerics;

/// <summary>Scratch vectors that each lie in one cache line. In an ordinary array each straddles two, which halves the speed of loading.</summary>
internal sealed class AlignedVectors
{
    private const int LineBytes = 64;

    private double[] numbers = [];
    private int offset, capacity;

    /// <summary>At least so many vectors. Those of the last call keep their values.</summary>
    public Span<Vector512<double>> Reserve(int count)
    {
        if (count > capacity)
        {
            var kept = All;
            capacity = Math.Max(count, 2 * capacity);
            numbers = GC.AllocateUninitializedArray<double>((capacity + 1) * Vector512<double>.Count, pinned: true);
            offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(numbers, 0) & (LineBytes - 1)) / sizeof(double);
            kept.CopyTo(All);
        }

        return All;
    }

    private Span<Vector512<double>> All => MemoryMarshal.Cast<double, Vector512<double>>(numbers.AsSpan(offset, capacity * Vector512<double>.Count));
}
