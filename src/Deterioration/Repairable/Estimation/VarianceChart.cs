using Deterioration.Inference;

namespace Deterioration.Repairable;

/// <summary>
/// Coordinates in which the estimate of the factors' variance is taken as normal. A variance that is well known is nearly normal in its log. One
/// that may be 0 has a huge error there, and is nearly normal in itself. Box and Cox's power goes from the one to the other.
/// </summary>
/// <param name="coordinate">The place of the log variance.</param>
/// <param name="estimate">Its estimate.</param>
/// <param name="error">Its standard error.</param>
internal sealed class VarianceChart(int coordinate, double estimate, double error) : Chart
{
    private readonly double power = Math.Clamp(error, 1e-3, 1);

    public override double[] ToPoint(ReadOnlySpan<double> inner)
    {
        var point = inner.ToArray();
        point[coordinate] = inner[coordinate] > 0 ? estimate + (Math.Log(inner[coordinate]) / power) : TrendRenewalCoordinates.LogOfNoVariance;
        return point;
    }

    public override double[] ToInner(ReadOnlySpan<double> point)
    {
        var inner = point.ToArray();
        inner[coordinate] = Math.Exp(power * (point[coordinate] - estimate));
        return inner;
    }

    public override void Pull(ReadOnlySpan<double> inner, Span<double> gradient) =>
        gradient[coordinate] *= inner[coordinate] > 0 ? 1 / (power * inner[coordinate]) : 0;
}
