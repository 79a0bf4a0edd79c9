using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>A density in the coordinates u of point = origin + scale u. Where scale scaleᵀ is its covariance, it is round.</summary>
internal sealed class AffineDensity(ILogDensity inner, double[] origin, double[][] scale) : ILogDensity
{
    private readonly double[] innerPoint = new double[origin.Length];
    private readonly double[] innerGradient = new double[origin.Length];

    // The stretch of each row outside which it is 0. With hundreds of latent variables the scale is nearly diagonal.
    private readonly Range[] used = Array.ConvertAll(scale, row => Math.Max(0, Array.FindIndex(row, IsUsed))..(Array.FindLastIndex(row, IsUsed) + 1));

    public int Dimension => scale[0].Length;

    public double[][] Scale => scale;

    public double[] ToPoint(ReadOnlySpan<double> coordinates) => [.. Place(coordinates)];

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var value = inner.Evaluate(Place(point), innerGradient);
        gradient.Clear();
        for (var i = 0; i < scale.Length; i++)
        {
            Vectors.AddScaled(gradient[used[i]], innerGradient[i], scale[i].AsSpan(used[i]));
        }

        return double.IsFinite(value) && Vectors.AreFinite(gradient) ? value : double.NegativeInfinity;
    }

    public double Value(ReadOnlySpan<double> point) =>
        inner.Value(Place(point)) is var value && double.IsFinite(value) ? value : double.NegativeInfinity;

    public ILogDensity Fork() => new AffineDensity(inner.Fork(), origin, scale);

    private static bool IsUsed(double entry) => entry != 0;

    private double[] Place(ReadOnlySpan<double> coordinates)
    {
        for (var i = 0; i < scale.Length; i++)
        {
            innerPoint[i] = origin[i] + Vectors.Dot(scale[i].AsSpan(used[i]), coordinates[used[i]]);
        }

        return innerPoint;
    }
}
