using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>A user's functions, summed over rows, on unconstrained coordinates. It keeps no state, so threads share it.</summary>
internal sealed class CustomLikelihood<TRow>(CustomParts<TRow> parts, TRow[] rows)
{
    // Rows in a block of the pointwise likelihood.
    private const int BlockSize = 256;

    public CustomParts<TRow> Parts => parts;

    public CustomParameters Parameters => parts.Parameters;

    public int Count => rows.Length;

    /// <summary>The log-likelihood, or negative infinity wherever it is no finite number.</summary>
    public double Value(double[] point)
    {
        if (!Parameters.AreInRange(point))
        {
            return double.NegativeInfinity;
        }

        var (values, sum) = (Parameters.At(point), 0.0);
        for (var row = 0; row < rows.Length; row++)
        {
            sum += OfRow(values, row);
            if (!double.IsFinite(sum))
            {
                return double.NegativeInfinity;
            }
        }

        return sum;
    }

    /// <summary>The user's gradient, carried to the coordinates.</summary>
    public double[] Gradient(double[] point)
    {
        var (values, sum) = (Parameters.At(point), new double[point.Length]);
        foreach (var row in rows)
        {
            var slopes = parts.Gradient!(values, row);
            if (slopes?.Length != sum.Length)
            {
                throw new DeteriorationException(
                    $"The gradient must give {Format.Count(sum.Length, "number")}, one for each parameter, and it gives {Format.Count(slopes?.Length ?? 0)}.");
            }

            Vectors.AddScaled(sum, 1, slopes);
        }

        return [.. sum.Select((slope, i) => slope * Parameters.Definitions[i].Link.Slope(point[i]))];
    }

    /// <summary>As a density, with the user's gradient, or else with differences along the columns of a factor of the covariance.</summary>
    public DifferencedDensity Along(double[][] root) => new(Value, root, parts.Gradient is null ? null : Gradient);

    /// <summary>Refuses a model or data with which no search can begin.</summary>
    public void RequireStart()
    {
        if (Parameters.Count == 0 || rows.Length == 0)
        {
            throw new DeteriorationException(
                rows.Length == 0 ? "There is no row to fit." : "The model has no parameters. Add them with WithReal, WithPositive or WithShare.");
        }

        var start = Parameters.At(Parameters.Start);
        for (var row = 0; row < rows.Length; row++)
        {
            if (OfRow(start, row) is var value && !double.IsFinite(value))
            {
                throw CustomAdvice.ImpossibleRow(row, value, start);
            }
        }
    }

    /// <summary>
    /// Whether no row's value is negative, at the start or far to either side of it. A log density can be positive, but
    /// seldom everywhere, so this is the mark of a lost logarithm or a wrong sign.
    /// </summary>
    public bool IsNeverNegative()
    {
        var (start, varies) = (Parameters.At(Parameters.Start), false);
        try
        {
            foreach (var values in Parameters.StartAndFarPoints().Select(point => Parameters.At(point)))
            {
                for (var row = 0; row < rows.Length; row++)
                {
                    var value = OfRow(values, row);
                    if (value < 0)
                    {
                        return false;
                    }

                    varies |= Math.Abs(value - OfRow(start, row)) > 0;
                }
            }
        }
        catch (DeteriorationException)
        {
            // A function need not work so far from its start.
            return false;
        }

        return varies;
    }

    /// <summary>The likelihood of each asset's rows.</summary>
    public IEnumerable<CustomLikelihood<TRow>> ByAsset() =>
        parts.Asset is { } asset ? rows.GroupBy(asset).Select(own => new CustomLikelihood<TRow>(parts, [.. own])) : [];

    public PointwiseLikelihood Pointwise()
    {
        int[] units = [.. Enumerable.Range(0, rows.Length)];
        return new(units, [.. units.Chunk(BlockSize).Select(block => new PointwiseBlock(block, () => (point, into) => Write(block, point, into)))]);
    }

    private void Write(int[] block, double[] point, double[] into)
    {
        var values = Parameters.At(point);
        for (var i = 0; i < block.Length; i++)
        {
            into[i] = OfRow(values, block[i]);
        }
    }

    // The search chooses the values, so an error is of no use without them.
    private double OfRow(ParameterValues values, int row)
    {
        try
        {
            return parts.LogLikelihood(values, rows[row]);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw CustomAdvice.Failed(row, values, error);
        }
    }
}
