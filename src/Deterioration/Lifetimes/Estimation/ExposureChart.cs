using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// Inner coordinates for a plain Weibull model, with the number of failures that it expects in place of the intercept. The
/// likelihood is then a Poisson one in that number, times a function of the slopes and the shape, in any unit and with any censoring.
/// </summary>
/// <remarks>
/// That number and the shape are each a multiple of log(1 + eᵛ), with v the inner coordinate. On the scale of their logarithms the
/// likelihood falls away like exp(-eᵛ), a wall against which a sampler diverges; on this one its slope is bounded.
/// </remarks>
internal sealed class ExposureChart : Chart
{
    private readonly WeibullLayout layout;
    private readonly (double[] Centre, Exposure Exposure)[] types;
    private readonly double logCountUnit, logShapeUnit;

    /// <param name="layout">A Weibull layout with no heterogeneity.</param>
    /// <param name="fleet">The data.</param>
    /// <param name="likely">A likely point.</param>
    public ExposureChart(WeibullLayout layout, Fleet fleet, double[] likely)
    {
        var shape = Math.Exp(likely[layout.Shape]);
        var tangents = Array.ConvertAll(fleet.Sums, type => type.Tangent(type.Offset(likely), shape, likely[1..layout.Shape]));
        (this.layout, types) = (layout, [.. fleet.Sums.Zip(tangents, (type, tangent) => (type.Centre, tangent.Exposure))]);

        // Likely values lie at v near 2, where the map is close to the cube root that makes a gamma variable normal.
        (logCountUnit, logShapeUnit) = (Math.Log((tangents.Sum(tangent => tangent.Failures) + 1) / 2), Math.Log(shape / 2));
    }

    public override double[] ToPoint(ReadOnlySpan<double> inner)
    {
        var point = inner.ToArray();
        point[layout.Shape] = logShapeUnit + LogSoftplus(inner[layout.Shape]);
        point[0] = logCountUnit + LogSoftplus(inner[0]) - LogExposure(point, []);
        return point;
    }

    public override double[] ToInner(ReadOnlySpan<double> point)
    {
        var inner = point.ToArray();
        inner[0] = InverseLogSoftplus(point[0] + LogExposure(point, []) - logCountUnit);
        inner[layout.Shape] = InverseLogSoftplus(point[layout.Shape] - logShapeUnit);
        return inner;
    }

    public override void Pull(ReadOnlySpan<double> inner, Span<double> gradient)
    {
        var (point, slopes) = (inner.ToArray(), new double[inner.Length]);
        point[layout.Shape] = logShapeUnit + LogSoftplus(inner[layout.Shape]);
        LogExposure(point, slopes);
        Vectors.AddScaled(gradient, -gradient[0], slopes);
        gradient[0] *= Slope(inner[0]);
        gradient[layout.Shape] *= Slope(inner[layout.Shape]);
    }

    public override double AddLogJacobian(ReadOnlySpan<double> inner, Span<double> gradient)
    {
        var sum = 0.0;
        foreach (var place in (ReadOnlySpan<int>)[0, layout.Shape])
        {
            var slope = Slope(inner[place]);
            sum += Math.Log(slope);
            if (!gradient.IsEmpty)
            {
                gradient[place] += Link.Logit.Inverse(-inner[place]) - slope;
            }
        }

        return sum;
    }

    private static double LogSoftplus(double v) => v < -35 ? v : Math.Log(Math.Max(v, 0) + Precise.LogOnePlus(Math.Exp(-Math.Abs(v))));

    private static double InverseLogSoftplus(double log) => log < -35 ? log : Math.Exp(log) + Math.Log(-Precise.ExpMinusOne(-Math.Exp(log)));

    private static double Slope(double v) => v < -35 ? 1 : Link.Logit.Inverse(v) * Math.Exp(-LogSoftplus(v));

    // The log of the failures expected with an intercept of 0, and its derivatives unless there is no room for them.
    private double LogExposure(ReadOnlySpan<double> point, Span<double> derivatives)
    {
        var (power, total) = (Math.Exp(point[layout.Shape]), double.NegativeInfinity);
        var slopes = point[1..layout.Shape];
        Span<double> bySlopes = derivatives.IsEmpty ? [] : new double[slopes.Length];
        foreach (var type in types)
        {
            var own = Vectors.Dot(type.Centre, slopes) + type.Exposure.Log(power, slopes, out var byShape, bySlopes);
            total = Vectors.LogSumExp(total, own);
            if (derivatives.IsEmpty)
            {
                continue;
            }

            // A running mean, weighted by exposure.
            var share = Math.Exp(own - total);
            derivatives[layout.Shape] += share * ((power * byShape) - derivatives[layout.Shape]);
            for (var j = 0; j < slopes.Length; j++)
            {
                derivatives[j + 1] += share * (type.Centre[j] + bySlopes[j] - derivatives[j + 1]);
            }
        }

        return total;
    }
}
