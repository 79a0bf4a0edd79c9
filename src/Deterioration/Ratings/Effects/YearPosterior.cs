using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The exact posterior of a model whose years differ, for NUTS. Its coordinates are a <see cref="YearLikelihood"/>'s and then the log
/// sizes, but each weight is measured from its approximate mean given the sizes, in standard deviations. So weights that the data fix
/// and weights that only the prior holds are equally free of the sizes. A poor approximation costs speed, and never correctness.
/// </summary>
internal sealed class YearPosterior : ILogDensity
{
    private readonly ILogDensity likelihood;
    private readonly YearBasis basis;
    private readonly PriorDensity sizePrior;

    // What the data say of each weight, as a precision and that times a mean.
    private readonly (double Precision, double Pull)[] evidence;

    /// <summary>Takes what the data say of each weight from an approximation's draws.</summary>
    public YearPosterior(ILogDensity likelihood, YearBasis basis, PriorDensity sizePrior, YearDraw[] approximate)
        : this(likelihood, basis, sizePrior, [.. Enumerable.Range(0, basis.Count).Select(weight => Evidence(basis, weight, approximate))])
    {
    }

    private YearPosterior(ILogDensity likelihood, YearBasis basis, PriorDensity sizePrior, (double, double)[] evidence) =>
        (this.likelihood, this.basis, this.sizePrior, this.evidence) = (likelihood, basis, sizePrior, evidence);

    public int Dimension => likelihood.Dimension + YearSizes.Count;

    private int First => likelihood.Dimension - basis.Count;

    public double[] PointOf(YearDraw draw)
    {
        double[] point = [.. draw.Coordinates, .. draw.LogSizes];
        var sizes = YearSizes.FromLogs(draw.LogSizes);
        foreach (var (weight, (fromData, pull)) in evidence.Index())
        {
            var precision = fromData + (1 / basis.Variance(weight, sizes));
            point[First + weight] = (point[First + weight] - (pull / precision)) * Math.Sqrt(precision);
        }

        return point;
    }

    public YearDraw DrawAt(ReadOnlySpan<double> point)
    {
        var draw = new YearDraw([.. point[..likelihood.Dimension]], [.. point[likelihood.Dimension..]]);
        var sizes = YearSizes.FromLogs(draw.LogSizes);
        foreach (var (weight, (fromData, pull)) in evidence.Index())
        {
            var precision = fromData + (1 / basis.Variance(weight, sizes));
            draw.Coordinates[First + weight] = (pull / precision) + (point[First + weight] / Math.Sqrt(precision));
        }

        return draw;
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var draw = DrawAt(point);
        var (sizes, count) = (YearSizes.FromLogs(draw.LogSizes), likelihood.Dimension);
        var bySizes = gradient[count..];
        bySizes.Clear();
        var value = likelihood.Evaluate(draw.Coordinates, gradient[..count]) + sizePrior.Add(draw.LogSizes, bySizes);
        for (var i = First; i < count; i++)
        {
            var (weight, variance) = (draw.Coordinates[i], basis.Variance(i - First, sizes));
            var (fromData, pull) = evidence[i - First];
            var precision = fromData + (1 / variance);
            var byWeight = gradient[i] - (weight / variance);
            value -= ((weight * weight / variance) + Math.Log(variance * precision)) / 2;
            gradient[i] = byWeight / Math.Sqrt(precision);

            // A larger variance lowers the precision, which moves the weight and widens its scale.
            var byPrecision = -((byWeight * (weight + (pull / precision))) + 1) / (2 * precision);
            var byVariance = (((weight * weight) - variance) / 2 - byPrecision) / (variance * variance);
            var (shock, drift, ownShock, ownDrift) = basis.Parts(i - First, sizes);
            Vectors.AddScaled(bySizes, 2 * byVariance, [shock, drift, ownShock, ownDrift]);
        }

        return value;
    }

    public ILogDensity Fork() => new YearPosterior(likelihood.Fork(), basis, sizePrior, evidence);

    private static (double Precision, double Pull) Evidence(YearBasis basis, int weight, YearDraw[] draws)
    {
        var values = Array.ConvertAll(draws, draw => draw.Coordinates[^(basis.Count - weight)]);
        var fromPrior = 1 / draws.Average(draw => basis.Variance(weight, YearSizes.FromLogs(draw.LogSizes)));
        var fromData = Math.Max(0, (1 / Samples.Variance(values)) - fromPrior);
        return (fromData, Samples.Mean(values) * (fromData + fromPrior));
    }
}
