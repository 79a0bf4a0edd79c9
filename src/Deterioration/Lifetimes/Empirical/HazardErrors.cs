using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The variance of an estimated cumulative hazard after each of its steps, from the observed information.</summary>
internal static class HazardErrors
{
    // With more steps than this, those between two knots are taken to move together.
    private const int MostKnots = 200;

    /// <param name="ranges">The failures, with steps for cells.</param>
    /// <param name="cumulative">The cumulative hazard before each step and after the last. It rises strictly.</param>
    public static double[] Variances(CellRange[] ranges, double[] cumulative) =>
        ranges.All(range => range.To == range.From + 1) ? Greenwood(ranges, cumulative) : Overlapping(ranges, cumulative);

    // Where no failure can lie in two steps, they are independent.
    private static double[] Greenwood(CellRange[] ranges, double[] cumulative)
    {
        var (information, variances) = (new double[cumulative.Length], new double[cumulative.Length]);
        foreach (var range in ranges)
        {
            information[range.To] += Turnbull.Information(range, cumulative);
        }

        for (var i = 1; i < variances.Length; i++)
        {
            variances[i] = variances[i - 1] + (1 / information[i]);
        }

        return variances;
    }

    private static double[] Overlapping(CellRange[] ranges, double[] cumulative)
    {
        var steps = cumulative.Length - 1;
        var size = Math.Min(steps, MostKnots);
        double[] knots = [.. Enumerable.Range(0, size + 1).Select(knot => cumulative[(long)knot * steps / size])];
        var blends = Array.ConvertAll(cumulative, value => Blend(knots, value));
        var information = Matrices.Zero(size + 1, size + 1);
        foreach (var range in ranges)
        {
            var weight = Turnbull.Information(range, cumulative);
            (int Knot, double Share)[] parts = [.. blends[range.To], .. blends[range.From].Select(part => (part.Knot, -part.Share))];
            foreach (var (one, other) in parts.SelectMany(_ => parts, (one, other) => (one, other)))
            {
                information[one.Knot][other.Knot] += weight * one.Share * other.Share;
            }
        }

        // The first knot is 0 and has no error. The ridge gives a huge variance to what the data do not fix.
        var ridge = 1e-12 * information.Max(row => row.Max());
        var covariance = Matrices.Inverse(Matrices.Create(size, size, (i, j) => information[i + 1][j + 1] + (i == j ? ridge : 0)));
        double Variance(int knot) => knot == 0 ? 0 : covariance?[knot - 1][knot - 1] ?? 1 / ridge;
        return Array.ConvertAll(blends, parts => parts.Sum(part => part.Share * Variance(part.Knot)));
    }

    // A value as a weighted mean of the knots on either side.
    private static (int Knot, double Share)[] Blend(double[] knots, double value)
    {
        var found = Array.BinarySearch(knots, value);
        if (found >= 0)
        {
            return [(found, 1)];
        }

        var share = (value - knots[~found - 1]) / (knots[~found] - knots[~found - 1]);
        return [(~found - 1, 1 - share), (~found, share)];
    }
}
