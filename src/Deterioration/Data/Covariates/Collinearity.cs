using Deterioration.Reporting;
using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Data;

/// <summary>Finds the first term that the intercept and the terms before it explain, from the terms' correlations.</summary>
internal static class Collinearity
{
    // The share of a term's variance that must be its own. A copy in other units, rounded to six digits, has about 1e-12.
    private const double LeastOwnVariance = 1e-10;

    public static void Check(IReadOnlyList<string> terms, IReadOnlyList<double[]> columns, string where)
    {
        var scales = new (double Mean, double Range)[terms.Count];
        var products = Matrix<double>.Build.Dense(terms.Count, terms.Count);
        for (var j = 0; j < terms.Count && columns[j].Length > 0; j++)
        {
            var (least, most) = (columns[j].Min(), columns[j].Max());
            if (most - least <= 1e-13 * Math.Abs(most))
            {
                throw new DeteriorationException(
                    $"{terms[j]} is constant ({Format.Plain(most)}) in {where}, so its effect cannot be told from the intercept. "
                    + "Remove it from those covariates, or merge a rare level of a category with another.");
            }

            scales[j] = (columns[j].Average(), most - least);
            for (var k = 0; k <= j; k++)
            {
                products[j, k] = products[k, j] = Product(columns[j], scales[j], columns[k], scales[k]);
            }

            if (j == 0)
            {
                continue;
            }

            var shared = products.Column(j, 0, j);
            var weights = products.SubMatrix(0, j, 0, j).Cholesky().Solve(shared);
            if (1 - (weights * shared / products[j, j]) < LeastOwnVariance)
            {
                var others = terms.Take(j).Where((_, k) => Math.Abs(weights[k]) * Math.Sqrt(products[k, k] / products[j, j]) > 1e-4);
                throw new DeteriorationException(
                    $"{terms[j]} is collinear with {Format.List(others)} in {where}, so their effects cannot be told apart. Remove one of them.");
            }
        }
    }

    private static double Product(double[] x, (double Mean, double Range) ofX, double[] y, (double Mean, double Range) ofY)
    {
        var (sum, xFactor, yFactor) = (0.0, 1 / ofX.Range, 1 / ofY.Range);
        for (var i = 0; i < x.Length; i++)
        {
            sum += (x[i] - ofX.Mean) * xFactor * ((y[i] - ofY.Mean) * yFactor);
        }

        return sum;
    }
}
