using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The moments of (1, some terms) over the time spent in one rating, and how often it was left for a worse one. They are summed
/// about the first row, so that a large mean costs no digits.
/// </summary>
internal sealed class Moments(int[] terms)
{
    private readonly double[] origin = new double[terms.Length + 1], row = new double[terms.Length + 1];
    private readonly double[][] sums = Matrices.Zero(terms.Length + 1, terms.Length + 1);

    public int Pairs { get; private set; }

    public int Exits { get; private set; }

    public double Time => sums[0][0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double[][] columns, int pair, double time, bool exits)
    {
        for (var i = 0; i < row.Length; i++)
        {
            if (Pairs == 0 && i > 0)
            {
                origin[i] = columns[terms[i - 1]][pair];
            }

            row[i] = i == 0 ? 1 : columns[terms[i - 1]][pair] - origin[i];
            for (var j = 0; j <= i; j++)
            {
                sums[i][j] += time * row[i] * row[j];
            }
        }

        (Pairs, Exits) = (Pairs + 1, Exits + (exits ? 1 : 0));
    }

    public double Mean(int term) => origin[Place(term)] + Shifted(Place(term), 0);

    public double Covariance(int first, int second) =>
        Shifted(Place(first), Place(second)) - (Shifted(Place(first), 0) * Shifted(Place(second), 0));

    /// <summary>A quick screen; the full check then gives the verdict and the names.</summary>
    public bool LookCollinear(int[] some) => Matrices.Cholesky(Matrices.Create(some.Length, some.Length, (i, j) =>
    {
        var (covariance, mean) = (Covariance(some[i], some[j]), Mean(some[i]));
        return i == j ? (covariance * (1 - 1e-6)) - (1e-20 * mean * mean) : covariance;
    })) is null;

    private int Place(int term) => Array.IndexOf(terms, term) + 1;

    private double Shifted(int i, int j) => Time > 0 ? sums[Math.Max(i, j)][Math.Min(i, j)] / Time : 0;
}
