using System.Runtime.CompilerServices;

namespace Deterioration.Views.Pictures;

/// <summary>
/// Makes a picture pack into about half the bytes, by rounding the in-between shades of smoothed edges to 16 levels a
/// channel. A palette would save more, but would alter flat colours, grid lines and gradual shading. These stay exact.
/// </summary>
internal static class EdgeRounding
{
    private const int Channels = 4;
    private const int Step = 17;

    // Gradual shading changes by less than this from one pixel to the next.
    private const int LeastEdge = 5;

    /// <summary>Rounds rows of RGBA pixels in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<byte> pixels, int rowBytes)
    {
        // Backwards, so that the neighbours to the left and above are still as they were drawn.
        for (var at = pixels.Length - Channels; at >= rowBytes; at -= Channels)
        {
            var left = Difference(pixels, at, at - Channels);
            if (left == 0)
            {
                continue;
            }

            var above = Difference(pixels, at, at - rowBytes);
            if (above == 0 || Math.Max(left, above) < LeastEdge)
            {
                continue;
            }

            foreach (ref var level in pixels.Slice(at, 3))
            {
                level = (byte)((level + (Step / 2)) / Step * Step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Difference(Span<byte> pixels, int first, int second) => Math.Max(
        Math.Abs(pixels[first] - pixels[second]),
        Math.Max(Math.Abs(pixels[first + 1] - pixels[second + 1]), Math.Abs(pixels[first + 2] - pixels[second + 2])));
}
