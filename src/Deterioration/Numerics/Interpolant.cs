using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Numerics;

/// <summary>
/// A function on the positive numbers, of size about 1, replaced by polynomial pieces as far as it is asked for.
/// The error is held relative to the function's mean from 0, which makes its integrals right in relative terms. Not for several threads.
/// </summary>
internal sealed class Interpolant
{
    // What rounding leaves in a value computed as one minus a probability.
    private const double Noise = 4e-15;

    private static readonly double[][] ValuesToPowers = Matrix<double>.Build
        .Dense(AdaptiveMesh.Order + 1, AdaptiveMesh.Order + 1, (i, k) => Math.Pow(AdaptiveMesh.Nodes[i], k)).Inverse().ToRowArrays();

    private readonly PiecewisePolynomial pieces = new();
    private readonly Func<double, double> function;
    private readonly AdaptiveMesh mesh;
    private readonly double leastMean;

    /// <summary>Interpolates a function, taking it as constant below <paramref name="start"/>. A precise one keeps its relative accuracy however small it gets.</summary>
    public Interpolant(Func<double, double> function, double start, double tolerance, bool isPrecise = false)
    {
        this.function = function;
        leastMean = isPrecise ? double.Epsilon : Noise / tolerance;
        mesh = new AdaptiveMesh(start, tolerance);
        pieces.Append(start, [function(start)]);
    }

    /// <summary>The largest relative error so far.</summary>
    public double Error => mesh.Error;

    /// <summary>The pieces, reaching at least to x.</summary>
    public PiecewisePolynomial To(double x)
    {
        while (pieces.End < x)
        {
            var (end, coefficients) = mesh.Next(Fit);
            pieces.Append(end, coefficients);
        }

        return pieces;
    }

    /// <summary>The integral from 0 to x.</summary>
    public double Integral(double x) => To(x).Integral(x);

    private (double[] Coefficients, double Error) Fit(double start, double width)
    {
        var values = Array.ConvertAll(AdaptiveMesh.Nodes, At);

        // Differences from the middle value, so that a constant comes out exactly.
        var middle = values[AdaptiveMesh.Order / 2];
        var coefficients = new double[values.Length];
        for (var k = 0; k < values.Length; k++)
        {
            for (var i = 0; i < values.Length; i++)
            {
                coefficients[k] += ValuesToPowers[k][i] * (values[i] - middle);
            }
        }

        coefficients[0] += middle;
        var mean = (Math.Abs(pieces.Integral(start)) + (Math.Abs(middle) * width)) / (start + width);
        var error = 0.0;
        foreach (var s in AdaptiveMesh.Checks)
        {
            error = Math.Max(error, Math.Abs(PiecewisePolynomial.Evaluate(coefficients, s) - At(s)));
        }

        return (coefficients, error / Math.Max(mean, leastMean));

        double At(double s) => function(start + (width * (s + 1) / 2));
    }
}
