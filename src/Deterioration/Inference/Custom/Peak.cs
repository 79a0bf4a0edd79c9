using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// How a log density really falls away from where the optimiser stopped. Nothing is known of a user's function, so the
/// curvature is not trusted until steps along each coordinate's own direction bear it out.
/// </summary>
internal sealed class Peak(ILogDensity density, Mode mode)
{
    /// <summary>Whether it is a parabola nearby. It is not on a ridge or a plateau, or at the edge of what is possible.</summary>
    public bool IsClear(int coordinate)
    {
        const double Near = 0.02;
        var ratio = (Fall(coordinate, Near) + Fall(coordinate, -Near)) / (Near * Near);
        return ratio is > 0.5 and < 2;
    }

    /// <summary>Whether it still resembles that parabola at the ends of a 95% interval, where that has fallen by 2.</summary>
    public bool IsNearlyNormal(int coordinate) => Fall(coordinate, 2) is > 0.7 and < 8 && Fall(coordinate, -2) is > 0.7 and < 8;

    /// <summary>Whether it has hardly fallen on one side, ten errors out. At an edge the error is meaningless, so a least step is given.</summary>
    public bool LevelsOff(int coordinate, double leastStep)
    {
        var far = 10 * Math.Max(1, leastStep / Math.Sqrt(mode.Covariance[coordinate][coordinate]));
        return Fall(coordinate, far) < 0.5 || Fall(coordinate, -far) < 0.5;
    }

    // The other coordinates move as their correlations say, so this follows the profile to first order.
    private double Fall(int coordinate, double errors)
    {
        var row = mode.Covariance[coordinate];
        return mode.Value - density.Value(Vectors.Step(mode.Point, errors / Math.Sqrt(row[coordinate]), row));
    }
}
