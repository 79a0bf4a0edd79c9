using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// Steps that are the same in any units. One in a coefficient changes a log rate by 1 across its term's range, and leaves every
/// rate at the typical values as it is. So to hold an intercept is to hold its rate there.
/// </summary>
internal sealed class StandardSteps(RatingLayout layout, Typical[] typicals)
{
    // Keeps terms that are collinear, which a prior can tell apart, from breaking a factorisation.
    private const double Ridge = 1e-6;

    /// <summary>A column for each of some coordinates. A rate that is 0 at the point stays so.</summary>
    public double[][] Basis(double[] point, int[] coordinates)
    {
        var basis = Matrices.Zero(layout.Dimension, coordinates.Length);
        for (var column = 0; column < coordinates.Length; column++)
        {
            basis[coordinates[column]][column] = 1;
        }

        foreach (var rate in layout.Rates.Rates)
        {
            foreach (var (coordinate, term) in rate.Effects)
            {
                if (Array.IndexOf(coordinates, coordinate) is >= 0 and var column)
                {
                    basis[coordinate][column] = 1 / typicals[term].Range;
                    basis[rate.Intercept][column] = rate.IsZero(point) ? 0 : -typicals[term].Mean / typicals[term].Range;
                }
            }
        }

        return basis;
    }

    /// <summary>An information matrix in these steps. A smaller one is that of the first coordinates.</summary>
    public double[][] ToSteps(double[][] information, double[] point)
    {
        var basis = Basis(point, [.. Enumerable.Range(0, layout.Dimension)]);
        return Matrices.Sandwich(Matrices.Transpose(basis[..information.Length]), information);
    }

    /// <summary>A factor of the covariance of some coordinates with the rest held, from the information in these steps.</summary>
    public double[][] Scale(double[][] information, double[] point, int[] free)
    {
        var own = Matrices.Create(free.Length, free.Length, (i, j) =>
            i == j ? (information[free[i]][free[i]] * (1 + 1e-10)) + Ridge : information[free[i]][free[j]]);
        return Matrices.Cholesky(own) is { } lower ? Matrices.Times(Basis(point, free), Matrices.InverseTransposed(lower)) : throw new DeteriorationException(
            "The covariates are too large or too nearly constant to compute with. Subtract a typical value from each, or change its units.");
    }

    /// <summary>The weights that give one coordinate in these steps from a point.</summary>
    public double[] Weights(int coordinate)
    {
        var weights = new double[layout.Dimension];
        weights[coordinate] = 1;
        foreach (var rate in layout.Rates.Rates)
        {
            foreach (var effect in rate.Effects)
            {
                if (rate.Intercept == coordinate)
                {
                    weights[effect.Coordinate] = typicals[effect.Term].Mean;
                }
                else if (effect.Coordinate == coordinate)
                {
                    weights[coordinate] = typicals[effect.Term].Range;
                }
            }
        }

        return weights;
    }

    /// <summary>A coordinate's standard error in these steps: of a log rate at the typical values, or of a term's whole effect.</summary>
    public double Error(Mode mode, int coordinate)
    {
        var weights = Weights(coordinate);
        return Math.Sqrt(Math.Abs(Vectors.Dot(weights, Matrices.Times(mode.Covariance, weights))));
    }
}
