namespace Deterioration.Numerics;

/// <summary>Summaries of a sample.</summary>
internal static class Samples
{
    public static double Mean(ReadOnlySpan<double> values) => Vectors.Sum(values) / values.Length;

    /// <summary>The variance, with n - 1 as divisor.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        var (mean, sum) = (Mean(values), 0.0);
        foreach (var value in values)
        {
            sum += (value - mean) * (value - mean);
        }

        return sum / (values.Length - 1);
    }

    /// <summary>R's default quantile (type 7) of values already sorted, some of which may be infinite.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        var position = probability * (sorted.Length - 1);
        var (low, high, share) = (sorted[(int)position], sorted[(int)Math.Ceiling(position)], position % 1);
        return low == high ? low : ((1 - share) * low) + (share * high);
    }

    /// <summary>The median and the central interval of the given level. Sorts the values.</summary>
    public static Estimate Interval(Span<double> values, double level)
    {
        values.Sort();
        return new Estimate(Quantile(values, 0.5), Quantile(values, (1 - level) / 2), Quantile(values, (1 + level) / 2));
    }

    public static double[] Mean(IReadOnlyList<double[]> points)
    {
        var mean = new double[points[0].Length];
        foreach (var point in points)
        {
            Vectors.AddScaled(mean, 1.0 / points.Count, point);
        }

        return mean;
    }

    public static double[][] Covariance(IReadOnlyList<double[]> points)
    {
        var mean = Mean(points);
        var covariance = Matrices.Zero(mean.Length, mean.Length);
        foreach (var point in points)
        {
            Matrices.AddOuter(covariance, 1.0 / (points.Count - 1), Vectors.Step(point, -1, mean));
        }

        return covariance;
    }

    /// <summary>The half-width of a central normal interval, in standard deviations: 1.96 for 0.95.</summary>
    public static double NormalWidth(double level) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2);
}
