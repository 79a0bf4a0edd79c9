using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>A log density that can leave out the terms in which a coordinate plays no part.</summary>
internal interface IConditionalDensity : ILogDensity
{
    /// <summary>The value, up to terms that do not depend on the given coordinate.</summary>
    double Conditional(ReadOnlySpan<double> point, int coordinate);
}

/// <summary>
/// Gibbs sampling, one coordinate at a time, each by <see cref="AdaptiveRejection"/>. The coordinates are those of
/// centred covariates, since a slope can hardly move while an intercept far from the data stands still.
/// </summary>
internal sealed class GibbsChain : IChain
{
    private readonly ILogDensity density;
    private readonly Chart chart;
    private readonly AdaptiveRejection rejection;
    private readonly double[] centre, point;
    private readonly double[][] precision;
    private readonly Func<double, double> conditional;
    private int coordinate;

    /// <summary>Starts near the mode, whose normal approximation also tells each update where to place its first knots.</summary>
    public GibbsChain(ILogDensity density, Mode mode, RandomStream random)
    {
        chart = (density as Posterior)?.Chart ?? new AnchorChart([], []);
        mode = chart.ToInner(mode);
        (this.density, centre, rejection, conditional) = (density, mode.Point, new AdaptiveRejection(random), Conditional);
        precision = Matrices.Inverse(mode.Covariance) ?? Matrices.Identity(centre.Length);
        point = Chains.DispersedStart(chart.Density(density), centre, Matrices.Root(mode.Covariance), random);
    }

    public ReadOnlySpan<double> Advance(bool warmingUp)
    {
        for (coordinate = 0; coordinate < point.Length; coordinate++)
        {
            var (row, current, pull) = (precision[coordinate], point[coordinate], 0.0);
            for (var j = 0; j < point.Length; j++)
            {
                pull += j == coordinate ? 0 : row[j] * (point[j] - centre[j]);
            }

            point[coordinate] = rejection.Update(conditional, current, centre[coordinate] - (pull / row[coordinate]), 1 / Math.Sqrt(row[coordinate]));
        }

        return chart.ToPoint(point);
    }

    private double Conditional(double value)
    {
        point[coordinate] = value;
        var outer = chart.ToPoint(point);
        return density is IConditionalDensity partial ? partial.Conditional(outer, coordinate) : density.Value(outer);
    }
}
