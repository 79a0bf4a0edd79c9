using Deterioration.Numerics;

namespace Deterioration.Saving;

/// <summary>What must hold of a saved fit's parts. A checksum misses a file that was changed and packed again.</summary>
internal static class Sound
{
    /// <summary>Stops the loading, which <see cref="FitFile"/> reports as damage.</summary>
    public static void Require(bool holds, string part)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The file's {part} cannot be right.");
        }
    }

    /// <summary>Whether each is a place in a list of this length.</summary>
    public static bool AreIndices(IEnumerable<int> places, int count) => places.All(place => place >= 0 && place < count);

    public static bool AreEqual(params int[] lengths) => lengths.Distinct().Count() == 1;

    public static bool AreAllGiven<T>(IEnumerable<T?> items) => items.All(item => item is not null);

    /// <summary>Whether a matrix is symmetric and gives no combination a negative variance, allowing for rounding.</summary>
    public static bool IsCovariance(double[][] matrix, int size)
    {
        const double Rounding = 1e-3;
        if (matrix.Length != size || matrix.Any(row => row.Length != size) || matrix.Where((row, i) => !(row[i] >= 0)).Any())
        {
            return false;
        }

        // A coordinate that was held fixed has a variance of 0.
        var correlation = Matrices.Create(size, size, (i, j) => matrix[i][j] == 0 ? 0 : matrix[i][j] / Math.Sqrt(matrix[i][i]) / Math.Sqrt(matrix[j][j]));
        var isSymmetric = correlation.Index().All(row => row.Item.Index().All(cell => Math.Abs(cell.Item - correlation[cell.Index][row.Index]) < Rounding));
        return isSymmetric && Matrices.Cholesky(Matrices.Create(size, size, (i, j) => correlation[i][j] + (i == j ? Rounding : 0))) is not null;
    }
}
