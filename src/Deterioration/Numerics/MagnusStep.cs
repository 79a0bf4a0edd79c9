using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Deterioration.Numerics;

/// <summary>
/// A step of time with smoothly changing rates, as two halves with constant ones. Each half takes the rates at one of Gauss's two nodes,
/// moved a little further from the other's. The error then falls with the fourth power of the step, and not the second: this is the
/// commutator-free Magnus method. The move is damped where the two differ widely, which keeps that order and every rate positive.
/// </summary>
internal static class MagnusStep
{
    // 4 (1/√3 - 1/2).
    private const double Push = 0.30940107675850306;

    /// <summary>Where in the step the rates of a half, 0 or 1, are read.</summary>
    public static double Node(int half) => 0.5 + ((half - 0.5) / Math.Sqrt(3));

    /// <summary>Turns a move's exposures at the nodes into those of the halves, with the same sum. Returns the first node's share of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Spread(ref Lanes first, ref Lanes second)
    {
        var share = first / (first + second + Vector512.Create(1e-300));
        first *= FirstFactor(share);
        second *= FirstFactor(Lanes.One - share);
        return share;
    }

    /// <summary>Turns derivatives by the logs of the halves' exposures into those by the logs at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PullBack(Lanes share, ref Lanes first, ref Lanes second)
    {
        var rest = Lanes.One - share;
        var passed = share * rest * ((first * LogSlope(share)) - (second * LogSlope(rest)));
        first += passed;
        second -= passed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FirstFactor(Lanes share) => Lanes.One + ((Lanes.One - share) * (share + share - Lanes.One) * Push);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes LogSlope(Lanes share) => (Vector512.Create(3 * Push) - (share * (4 * Push))) / FirstFactor(share);
}
