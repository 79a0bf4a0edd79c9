using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Numerics;

/// <summary>
/// Small dense matrices, as arrays of rows. Math.NET's linear algebra takes longer to start than a whole fit takes to
/// run, so it is used only for eigenvectors, which an ordinary fit does not need.
/// </summary>
internal static class Matrices
{
    public static double[][] Zero(int rows, int columns)
    {
        var result = new double[rows][];
        for (var i = 0; i < rows; i++)
        {
            result[i] = new double[columns];
        }

        return result;
    }

    public static double[][] Create(int rows, int columns, Func<int, int, double> entry)
    {
        var result = Zero(rows, columns);
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns; j++)
            {
                result[i][j] = entry(i, j);
            }
        }

        return result;
    }

    public static double[][] Identity(int size) => Create(size, size, (i, j) => i == j ? 1 : 0);

    public static double[][] Transpose(double[][] a) => Create(a[0].Length, a.Length, (i, j) => a[j][i]);

    /// <summary>A x.</summary>
    public static double[] Times(double[][] a, ReadOnlySpan<double> x)
    {
        var result = new double[a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            result[i] = Vectors.Dot(a[i], x);
        }

        return result;
    }

    /// <summary>xᵀ A.</summary>
    public static double[] Times(ReadOnlySpan<double> x, double[][] a)
    {
        var result = new double[a[0].Length];
        for (var i = 0; i < a.Length; i++)
        {
            if (x[i] != 0)
            {
                Vectors.AddScaled(result, x[i], a[i]);
            }
        }

        return result;
    }

    public static double[][] Times(double[][] a, double[][] b) => Array.ConvertAll(a, row => Times(row, b));

    /// <summary>A B Aᵀ.</summary>
    public static double[][] Sandwich(double[][] a, double[][] b) => Times(Times(a, b), Transpose(a));

    /// <summary>target += factor × x xᵀ.</summary>
    public static void AddOuter(double[][] target, double factor, ReadOnlySpan<double> x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            Vectors.AddScaled(target[i], factor * x[i], x);
        }
    }

    /// <summary>The lower factor L of A = L Lᵀ, or null if A is not positive definite.</summary>
    public static double[][]? Cholesky(double[][] a) => Factor(a, allowSingular: false);

    /// <summary>A lower factor of a covariance matrix, with a zero column for each direction that has no variance.</summary>
    public static double[][] Root(double[][] covariance) => Factor(covariance, allowSingular: true)!;

    /// <summary>L⁻ᵀ: given the lower factor of a precision matrix, a factor of the covariance.</summary>
    public static double[][] InverseTransposed(double[][] lower)
    {
        var result = Zero(lower.Length, lower.Length);
        for (var j = 0; j < lower.Length; j++)
        {
            for (var i = j; i < lower.Length; i++)
            {
                result[j][i] = ((i == j ? 1 : 0) - Vectors.Dot(lower[i].AsSpan(0, i), result[j])) / lower[i][i];
            }
        }

        return result;
    }

    /// <summary>L⁻¹ b, for a lower triangle.</summary>
    public static double[] SolveLower(double[][] lower, ReadOnlySpan<double> b)
    {
        var x = new double[b.Length];
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = (b[i] - Vectors.Dot(lower[i].AsSpan(0, i), x)) / lower[i][i];
        }

        return x;
    }

    /// <summary>L⁻ᵀ b.</summary>
    public static double[] SolveUpper(double[][] lower, ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= lower[i][i];
            Vectors.AddScaled(x, -x[i], lower[i].AsSpan(0, i));
        }

        return x;
    }

    /// <summary>A Aᵀ.</summary>
    public static double[][] Square(double[][] a) => Create(a.Length, a.Length, (i, j) => Vectors.Dot(a[i], a[j]));

    /// <summary>The inverse of a symmetric matrix, or null if it is not positive definite.</summary>
    public static double[][]? Inverse(double[][] a) => Cholesky(a) is { } lower ? Square(InverseTransposed(lower)) : null;

    /// <summary>V f(Λ), where the symmetric matrix is V Λ Vᵀ.</summary>
    public static double[][] ScaledEigenvectors(double[][] symmetric, Func<double, double> function)
    {
        var eigen = Matrix<double>.Build.DenseOfRowArrays(symmetric).Evd(Symmetricity.Symmetric);
        var factors = eigen.EigenValues.Select(value => function(value.Real)).ToArray();
        return Create(factors.Length, factors.Length, (i, j) => eigen.EigenVectors[i, j] * factors[j]);
    }

    private static double[][]? Factor(double[][] a, bool allowSingular)
    {
        var lower = Zero(a.Length, a.Length);
        for (var i = 0; i < a.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                lower[i][j] = lower[j][j] == 0 ? 0 : (a[i][j] - Vectors.Dot(lower[i].AsSpan(0, j), lower[j])) / lower[j][j];
            }

            var pivot = a[i][i] - Vectors.Dot(lower[i].AsSpan(0, i), lower[i]);
            if (pivot > 1e-14 * Math.Abs(a[i][i]) && double.IsFinite(pivot))
            {
                lower[i][i] = Math.Sqrt(pivot);
            }
            else if (!allowSingular)
            {
                return null;
            }
        }

        return lower;
    }
}
