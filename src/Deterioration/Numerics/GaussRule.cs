using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Numerics;

/// <summary>Replaces many weighted points by a few that give the same sum for every polynomial of degree below twice their number.</summary>
internal static class GaussRule
{
    /// <summary>The Gauss rule of a discrete measure: the Lanczos recurrence, then Golub and Welsch's eigenvalue problem.</summary>
    public static (double Point, double Weight)[] Compress(IReadOnlyList<(double Point, double Weight)> measure, int size)
    {
        var total = measure.Sum(atom => atom.Weight);
        var points = measure.Select(atom => atom.Point).ToArray();
        var current = measure.Select(atom => Math.Sqrt(atom.Weight / total)).ToArray();
        var previous = new double[points.Length];
        var jacobi = Matrix<double>.Build.Dense(size, size);
        var (count, norm) = (0, 0.0);
        do
        {
            var mean = 0.0;
            for (var i = 0; i < points.Length; i++)
            {
                previous[i] = (points[i] * current[i]) - (norm * previous[i]);
                mean += previous[i] * current[i];
            }

            jacobi[count, count] = mean;
            if (count > 0)
            {
                jacobi[count, count - 1] = jacobi[count - 1, count] = norm;
            }

            var squares = 0.0;
            for (var i = 0; i < points.Length; i++)
            {
                previous[i] -= mean * current[i];
                squares += previous[i] * previous[i];
            }

            norm = Math.Sqrt(squares);
            for (var i = 0; i < points.Length; i++)
            {
                (previous[i], current[i]) = (current[i], previous[i] / norm);
            }
        }
        while (++count < size && norm > 1e-10);

        var eigen = jacobi.SubMatrix(0, count, 0, count).Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(0, count).Select(j => (eigen.EigenValues[j].Real, total * eigen.EigenVectors[0, j] * eigen.EigenVectors[0, j]))];
    }
}
