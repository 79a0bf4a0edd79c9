using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Deterioration.Views;

/// <summary>The shape of a sample, for drawing.</summary>
internal static class Densities
{
    private const int Points = 128;

    /// <summary>The edges of equal bins and the density from each edge on, which is zero at the last.</summary>
    public static (double[] Edges, double[] Heights) Histogram(double[] values, int bins)
    {
        if (values.Length == 0)
        {
            return ([], []);
        }

        var (low, high) = (values.Min(), values.Max());
        (low, high, bins) = low < high ? (low, high, bins) : (low - 0.5, high + 0.5, 1);
        var width = (high - low) / bins;
        var heights = new double[bins + 1];
        foreach (var value in values)
        {
            heights[Math.Min(bins - 1, (int)((value - low) / width))] += 1 / (width * values.Length);
        }

        return (Generate.LinearSpaced(bins + 1, low, high), heights);
    }

    /// <summary>
    /// A Gaussian kernel estimate with Silverman's bandwidth. Far outliers count but are out of view. The curve is reflected at the
    /// sample's ends, so that it neither crosses a parameter's bound nor sags there. Empty if the sample has no spread.
    /// </summary>
    public static (double[] X, double[] Density) Smooth(IEnumerable<double> sample)
    {
        var sorted = sample.Where(double.IsFinite).Order().ToArray();
        if (sorted.Length < 2 || sorted[0] == sorted[^1])
        {
            return ([], []);
        }

        var (first, third) = (SortedArrayStatistics.LowerQuartile(sorted), SortedArrayStatistics.UpperQuartile(sorted));
        var deviation = ArrayStatistics.StandardDeviation(sorted);
        var spread = third > first ? Math.Min(deviation, (third - first) / 1.34) : deviation;
        var bandwidth = 0.9 * spread * Math.Pow(sorted.Length, -0.2);
        var x = Generate.LinearSpaced(Points, Math.Max(sorted[0], first - (8 * spread)), Math.Min(sorted[^1], third + (8 * spread)));
        return (x, [.. x.Select(at => (Sum(at) + Sum((2 * sorted[0]) - at) + Sum((2 * sorted[^1]) - at)) / (sorted.Length * bandwidth * Constants.Sqrt2Pi))]);

        double Sum(double at)
        {
            var start = Array.BinarySearch(sorted, at - (5 * bandwidth));
            var sum = 0.0;
            for (var i = start < 0 ? ~start : start; i < sorted.Length && sorted[i] < at + (5 * bandwidth); i++)
            {
                var z = (sorted[i] - at) / bandwidth;
                sum += Math.Exp(-0.5 * z * z);
            }

            return sum;
        }
    }
}
