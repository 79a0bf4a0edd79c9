using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// The points whose log-likelihood is within z²/2 of the maximum. A quantity's least and greatest values there are its
/// profile-likelihood limits. Places are given in standard errors from the maximum, in which the region is nearly a ball of radius z.
/// </summary>
internal sealed class LikelihoodRegion
{
    // Where the likelihood levels off the region has no edge, and is cut at this many times z.
    private const double Farthest = 4;
    private const int DirectionsInPlane = 24;

    private readonly AffineDensity round;
    private readonly Chart chart;
    private readonly double highest, width;

    private LikelihoodRegion(ILogDensity likelihood, Chart chart, double[] inner, double[][] root, double level)
    {
        (round, this.chart, width) = (new AffineDensity(chart.Likelihood(likelihood), inner, root), chart, Samples.NormalWidth(level));
        highest = round.Value(new double[Dimension]);
        Outline = [.. Directions().Select(direction => EdgeAlong(direction, width))];
    }

    public int Dimension => round.Dimension;

    /// <summary>A few points of the edge, all round it.</summary>
    public IReadOnlyList<Edge> Outline { get; }

    /// <summary>The region about a maximum, with any coordinate that has no variance held there. Null if all are.</summary>
    public static LikelihoodRegion? Of(ILogDensity likelihood, Chart chart, Mode maximum, double level)
    {
        var inner = chart.ToInner(maximum);
        var root = Matrices.Root(inner.Covariance);
        var free = Enumerable.Range(0, root.Length).Where(i => root[i][i] > 0).ToArray();
        return free.Length == 0 ? null : new(likelihood, chart, inner.Point, Array.ConvertAll(root, row => Array.ConvertAll(free, i => row[i])), level);
    }

    public double[] PointAt(ReadOnlySpan<double> place)
    {
        lock (round)
        {
            return chart.ToPoint(round.ToPoint(place));
        }
    }

    /// <summary>Where a ray from the maximum leaves the region, by Newton's method on the root of the deviance, which is nearly linear.</summary>
    /// <param name="direction">A vector of any length.</param>
    /// <param name="radius">A first guess at the distance.</param>
    public Edge EdgeAlong(double[] direction, double radius)
    {
        var (unit, gradient) = (Vectors.Unit(direction), new double[Dimension]);
        var (inside, outside, farthest) = (0.0, double.PositiveInfinity, Farthest * width);
        for (var i = 0; i < 40 && inside < farthest && outside - inside > 1e-4 * width; i++)
        {
            var place = Vectors.Scaled(unit, radius);
            var root = RootDeviance(place, gradient);
            var rise = -Vectors.Dot(gradient, unit) / root;
            if (Math.Abs(root - width) < 1e-4 * width && rise > 0)
            {
                return new Edge(place, Vectors.Scaled(gradient, -1));
            }

            (inside, outside) = root < width ? (radius, outside) : (inside, radius);
            var next = radius + ((width - root) / rise);
            radius = Math.Min(farthest, next > inside && next < outside ? next : Math.Min(2 * radius, (inside + outside) / 2));
        }

        return new Edge(Vectors.Scaled(unit, Math.Max(inside, 1e-9)), unit);
    }

    private double RootDeviance(double[] place, double[] gradient)
    {
        lock (round)
        {
            return Math.Sqrt(2 * Math.Max(0, highest - round.Evaluate(place, gradient)));
        }
    }

    private IEnumerable<double[]> Directions() => Dimension == 2
        ? Enumerable.Range(0, DirectionsInPlane).Select(i => 2.0 * i / DirectionsInPlane).Select(turn => new[] { double.CosPi(turn), double.SinPi(turn) })
        : Matrices.Identity(Dimension).SelectMany(axis => new[] { axis, Vectors.Scaled(axis, -1) });

    /// <summary>A place on the edge, and a vector that points straight out of the region there.</summary>
    internal sealed record Edge(double[] Place, double[] Outward);
}
