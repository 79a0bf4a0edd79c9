using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// A function with its gradient by central differences. They are taken along the columns of a factor of the covariance,
/// so that they keep their digits in any units, and between parameters that are almost perfectly correlated.
/// </summary>
/// <param name="function">The log density. It must be safe to call from several threads.</param>
/// <param name="root">A lower triangular matrix whose columns are steps of about one standard error.</param>
/// <param name="exact">The gradient, where it is known.</param>
internal sealed class DifferencedDensity(Func<double[], double> function, double[][] root, Func<double[], double[]>? exact = null) : ILogDensity
{
    private const double Step = 1e-3;

    private readonly double[][] directions = Matrices.Transpose(root);
    private readonly double[][] toCoordinates = Matrices.InverseTransposed(root);

    public int Dimension => root.Length;

    /// <summary>A diagonal first guess at the factor: for each coordinate, a step over which the function bends by about 1.</summary>
    public static double[][] Probe(Func<double[], double> function, double[] point, IReadOnlyList<ParameterDefinition> definitions)
    {
        var (centre, root) = (function(point), Matrices.Zero(point.Length, point.Length));
        for (var i = 0; i < point.Length; i++)
        {
            // A logarithm has a natural unit, and a real number has none.
            var longest = definitions[i].Link == Link.Identity ? 1e12 * (1 + Math.Abs(point[i])) : 1;
            var step = 1.0;
            while (Bend(i, step) < 0.25 && 2 * step <= longest)
            {
                step *= 2;
            }

            while (!(Bend(i, step) < 2) && step > 1e-11 * Math.Abs(point[i]) + 1e-30)
            {
                step /= 2;
            }

            root[i][i] = step;
        }

        return root;

        double Bend(int i, double step) => Math.Abs(Moved(i, step) + Moved(i, -step) - (2 * centre));

        double Moved(int i, double step) => function([.. point.Select((value, j) => j == i ? value + step : value)]);
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] at = [.. point];
        var value = function(at);
        if (!double.IsFinite(value))
        {
            return value;
        }

        // No search can go on from a point with no slope, such as the tip of a spike.
        var slopes = exact?.Invoke(at) ?? Differences(at, value);
        if (!slopes.All(double.IsFinite))
        {
            return double.NegativeInfinity;
        }

        slopes.CopyTo(gradient);
        return value;
    }

    public double Value(ReadOnlySpan<double> point) => function([.. point]);

    public ILogDensity Fork() => this;

    /// <summary>The numerical gradient at a point where the function has this value.</summary>
    public double[] Differences(double[] point, double value) =>
        Matrices.Times(toCoordinates, Array.ConvertAll(directions, direction => Slope(point, value, direction)));

    // Beside the edge of what is possible, only one side can be used.
    private double Slope(double[] point, double value, double[] direction)
    {
        var ahead = function(Vectors.Step(point, Step, direction));
        var behind = function(Vectors.Step(point, -Step, direction));
        if (!double.IsFinite(ahead))
        {
            return (value - behind) / Step;
        }

        return double.IsFinite(behind) ? (ahead - behind) / (2 * Step) : (ahead - value) / Step;
    }
}
