using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// Finds quantities' least and greatest values on a <see cref="LikelihoodRegion"/>, by climbing along its edge. Every place tried
/// counts for every quantity, so the neighbouring points of a curve share most of the work.
/// </summary>
internal sealed class ProfileLimits
{
    private const int MostSteps = 40;

    // In standard errors: wide enough to rise above the noise of a quantity that is itself found by a search.
    private const double DifferenceStep = 0.02;

    private readonly LikelihoodRegion region;
    private readonly Func<double[], double[]> quantities;
    private readonly CancellationToken token;
    private readonly Trial[] least, greatest;

    // The angle to the best direction at which a climb stops. It costs a limit half its square, as a share of the half-width.
    private readonly double closeEnough;

    private ProfileLimits(LikelihoodRegion region, Func<double[], double[]> quantities, double[] atMaximum, CancellationToken token)
    {
        (this.region, this.quantities, this.token) = (region, quantities, token);
        var centre = new Trial(new(new double[region.Dimension], []), atMaximum);
        least = [.. Enumerable.Repeat(centre, atMaximum.Length)];
        greatest = [.. least];
        closeEnough = atMaximum.Length > 30 ? 0.08 : 0.005;
    }

    /// <summary>Each quantity's value at the maximum, with its limits. They are NaN if the quantity is anywhere.</summary>
    public static Estimate[] Of(LikelihoodRegion region, Func<double[], double[]> quantities, double[] atMaximum, CancellationToken token)
    {
        var search = new ProfileLimits(region, quantities, atMaximum, token);
        foreach (var edge in region.Outline)
        {
            search.Try(edge);
        }

        for (var k = 0; k < atMaximum.Length && region.Dimension > 1; k++)
        {
            search.Climb(k, search.least, -1);
            search.Climb(k, search.greatest, 1);
        }

        return [.. atMaximum.Select((value, k) => new Estimate(value, search.least[k].Values[k], search.greatest[k].Values[k]))];
    }

    private void Climb(int k, Trial[] best, int sign)
    {
        var share = 1.0;
        for (var step = 0; step < MostSteps; step++)
        {
            var from = best[k];
            if (Turn(from, k, sign) is not { } turn || share * Vectors.Length(turn) < closeEnough)
            {
                return;
            }

            var place = from.Edge.Place;
            Try(region.EdgeAlong(Vectors.Step(Vectors.Unit(place), share, turn), Vectors.Length(place)));
            var moved = best[k];

            // Where the edge curves more than a ball, a whole turn overshoots, and the next one points back.
            var overshot = moved == from || (Turn(moved, k, sign) is { } next && Vectors.Dot(next, turn) < -0.3 * Vectors.Dot(turn, turn));
            share = overshot ? share / 2 : Math.Min(1, 1.3 * share);
        }
    }

    // The change of direction that would reach the extreme if the quantity were linear and the region a ball. Null if none helps.
    private double[]? Turn(Trial from, int k, int sign)
    {
        var (place, outward) = from.Edge;
        if (outward.Length == 0 || !double.IsFinite(from.Values[k]))
        {
            return null;
        }

        from.Nearby ??= [.. Matrices.Identity(place.Length).Select(axis => (Beside(axis, -1), Beside(axis, 1)))];
        var slope = Array.ConvertAll(from.Nearby, near => sign * (near.After[k] - near.Before[k]));
        var largest = slope.Max(Math.Abs);
        if (!(largest > 1e-12 * Math.Abs(from.Values[k]) && double.IsFinite(largest)))
        {
            return null;
        }

        slope = Vectors.Unit(Array.ConvertAll(slope, value => value / largest));
        return Vectors.Step(slope, -Vectors.Dot(slope, place) / Vectors.Dot(outward, place), outward);

        double[] Beside(double[] axis, int side) => At(Vectors.Step(place, side * DifferenceStep, axis));
    }

    private void Try(LikelihoodRegion.Edge edge)
    {
        var trial = new Trial(edge, At(edge.Place));
        for (var k = 0; k < least.Length; k++)
        {
            var value = trial.Values[k];
            if (value < least[k].Values[k] || double.IsNaN(value))
            {
                least[k] = trial;
            }

            if (value > greatest[k].Values[k])
            {
                greatest[k] = trial;
            }
        }
    }

    private double[] At(double[] place)
    {
        token.ThrowIfCancellationRequested();
        return quantities(region.PointAt(place));
    }

    private sealed class Trial(LikelihoodRegion.Edge edge, double[] values)
    {
        public LikelihoodRegion.Edge Edge => edge;

        public double[] Values => values;

        /// <summary>The quantities a small step to either side along each axis, once they are needed.</summary>
        public (double[] Before, double[] After)[]? Nearby { get; set; }
    }
}
