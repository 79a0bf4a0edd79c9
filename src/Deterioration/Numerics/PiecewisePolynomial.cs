using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Integration;

namespace Deterioration.Numerics;

/// <summary>
/// Polynomials on adjoining pieces from 0 to <see cref="End"/>, and zero beyond. Each is in powers of a variable that runs from -1 to 1 over its piece.
/// Convolutions use eight Gauss points between breaks, so they are exact while the two degrees sum to 15 or less.
/// </summary>
internal sealed class PiecewisePolynomial
{
    private static readonly GaussLegendreRule Rule = new(-1, 1, 8);
    private static readonly Vector512<double> Abscissas = Vector512.Create(Rule.Abscissas);
    private static readonly Vector512<double> Weights = Vector512.Create(Rule.Weights);

    private readonly List<double> edges = [0];
    private readonly List<double[]> pieces = [];
    private readonly List<double[]> integrals = [];
    private int nonZeroPieces;

    public double End => edges[^1];

    public int Count => pieces.Count;

    /// <summary>The polynomial's value by Horner's rule.</summary>
    public static double Evaluate(double[] coefficients, double s)
    {
        var sum = 0.0;
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            sum = (sum * s) + coefficients[k];
        }

        return sum;
    }

    /// <summary>∫ first(u) second(x - u) du from 0 to x.</summary>
    public static double Convolve(PiecewisePolynomial first, PiecewisePolynomial second, double x) =>
        HalfConvolution(first, second, x) + HalfConvolution(second, first, x);

    /// <summary>Adds a piece, and returns its integral from 0 as a polynomial on the same piece.</summary>
    public double[] Append(double end, double[] coefficients)
    {
        var integral = new double[coefficients.Length + 1];
        for (var k = 0; k < coefficients.Length; k++)
        {
            integral[k + 1] = coefficients[k] * (end - End) / (2 * (k + 1));
        }

        integral[0] = (Count == 0 ? 0 : Evaluate(integrals[^1], 1)) - Evaluate(integral, -1);
        edges.Add(end);
        pieces.Add(coefficients);
        integrals.Add(integral);
        nonZeroPieces = Array.Exists(coefficients, coefficient => coefficient != 0) ? Count : nonZeroPieces;
        return integral;
    }

    /// <summary>The value at x, from 0 to <see cref="End"/>.</summary>
    public double Value(double x) => At(pieces, x);

    /// <summary>The integral from 0 to x, which is at most <see cref="End"/>.</summary>
    public double Integral(double x) => At(integrals, x);

    /// <summary>Sets moments[k] to ∫ p(u) (offset - slope u)^k du from 0 to length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Moments(double length, double offset, double slope, Span<double> moments)
    {
        Span<Vector512<double>> sums = stackalloc Vector512<double>[moments.Length];
        sums.Clear();
        for (var i = 0; i < nonZeroPieces && edges[i] < length; i++)
        {
            var half = (Math.Min(edges[i + 1], length) - edges[i]) / 2;
            var u = Vector512.Create(edges[i] + half) + (Abscissas * half);
            var term = OnPiece(i, u - Vector512.Create(edges[i])) * Weights * half;
            var s = Vector512.Create(offset) - (u * slope);
            for (var k = 0; k < sums.Length; k++)
            {
                sums[k] += term;
                term *= s;
            }
        }

        for (var k = 0; k < sums.Length; k++)
        {
            moments[k] = Vector512.Sum(sums[k]);
        }
    }

    // Each half is integrated in the variable that is small there, since x - u cannot resolve the pieces crowded at 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double HalfConvolution(PiecewisePolynomial near, PiecewisePolynomial far, double x)
    {
        var from = Math.Max(0, x - far.edges[far.nonZeroPieces]);
        var to = Math.Min(x / 2, near.edges[near.nonZeroPieces]);
        var (i, j) = (near.Find(from), Math.Min(far.Find(x), far.nonZeroPieces - 1));
        var sum = Vector512<double>.Zero;
        while (from < to)
        {
            var (nearBreak, farBreak) = (near.edges[i + 1], x - far.edges[j]);
            var next = Math.Min(to, Math.Min(nearBreak, farBreak));
            var half = (next - from) / 2;
            var u = Vector512.Create(from + half) + (Abscissas * half);
            sum += near.OnPiece(i, u - Vector512.Create(near.edges[i])) * far.OnPiece(j, Vector512.Create(farBreak) - u) * half;
            i += next == nearBreak ? 1 : 0;
            j -= next == farBreak ? 1 : 0;
            from = next;
        }

        return Vector512.Sum(sum * Weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> OnPiece(int piece, Vector512<double> fromStart)
    {
        var s = (fromStart * (2 / (edges[piece + 1] - edges[piece]))) - Vector512<double>.One;
        var coefficients = pieces[piece];
        var sum = Vector512.Create(coefficients[^1]);
        for (var k = coefficients.Length - 2; k >= 0; k--)
        {
            sum = (sum * s) + Vector512.Create(coefficients[k]);
        }

        return sum;
    }

    private double At(List<double[]> polynomials, double x)
    {
        var i = Find(x);
        return Evaluate(polynomials[i], (2 * (x - edges[i]) / (edges[i + 1] - edges[i])) - 1);
    }

    private int Find(double x)
    {
        var found = edges.BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Count - 1);
    }
}
