using Deterioration.Reporting;
using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Numerics;

/// <summary>
/// The renewal function M = F + F ∗ M of any continuous distribution on the positive numbers, from its distribution function alone.
/// It is solved as far as it is asked for, and is safe to share between threads.
/// </summary>
/// <remarks>
/// The equation is solved in the form ∫ m(v) (1 - F(x - v)) dv = F(x), whose kernel is bounded even where the density is not.
/// The renewal density m is a polynomial on each piece of an <see cref="AdaptiveMesh"/>, found by collocation. A residual r leaves the error
/// r + r ∗ M, so |r| ≤ ε F everywhere gives a relative error of at most ε. Each piece is held to that, between its nodes.
/// </remarks>
internal sealed class RenewalSolver
{
    /// <summary>A tolerance that keeps <see cref="RelativeError"/> well under 1e-6.</summary>
    public const double DefaultTolerance = 5e-8;

    private const int Order = AdaptiveMesh.Order;

    private readonly Lock gate = new();
    private readonly Func<double, double> distribution;
    private readonly PiecewisePolynomial density = new();
    private readonly PiecewisePolynomial renewals = new();
    private readonly Interpolant survival;
    private readonly AdaptiveMesh mesh;
    private readonly double start;
    private readonly double tolerance;

    /// <summary>Prepares to solve for a distribution function F, which is called a few hundred times.</summary>
    /// <param name="distribution">F. It should keep its relative accuracy where it is small.</param>
    /// <param name="tolerance">The relative error allowed to each step: the start, the interpolation of F, and the collocation.</param>
    /// <param name="tail">1 - F, if it can be had without cancellation. It matters only where gaps beyond 1e8 times the usual one add to the mean.</param>
    public RenewalSolver(Func<double, double> distribution, double tolerance = DefaultTolerance, Func<double, double>? tail = null)
    {
        this.distribution = distribution;
        this.tolerance = tolerance;
        start = LastBelow(distribution, tolerance);
        survival = new Interpolant(tail ?? (x => 1 - distribution(x)), start, tolerance, isPrecise: tail is not null);
        mesh = new AdaptiveMesh(start, tolerance);
        Append(start, [distribution(start) / survival.Integral(start)]);
    }

    /// <summary>An estimate of the largest relative error in any <see cref="Value"/> returned so far.</summary>
    /// <remarks>Both the kernel and the density are taken as constant below the start, and each can cost the whole tolerance.</remarks>
    public double RelativeError => (2 * tolerance) + survival.Error + mesh.Error;

    /// <summary>The largest x at which a distribution function is at most a small probability.</summary>
    public static double LastBelow(Func<double, double> distribution, double probability)
    {
        var (low, high) = (1.0, 1.0);
        while (!(distribution(low) <= probability))
        {
            (low, high) = low > 1e-280 ? (low / 256, low) : throw new DeteriorationException(
                "The renewal function needs a distribution of positive gaps, but this one has weight at 0, below it, or too close to it to compute with.");
        }

        while (distribution(high) <= probability)
        {
            (low, high) = high < 1e280 ? (high, high * 256) : throw new DeteriorationException("The distribution gives no finite gap between renewals.");
        }

        // To the last bit, since a distribution with a least lifetime has a corner there.
        for (var middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2)
        {
            (low, high) = distribution(middle) <= probability ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>M(x), the expected number of renewals up to x.</summary>
    public double Value(double x)
    {
        if (x <= start)
        {
            // F ≤ M ≤ F / (1 - F), and F is below the tolerance.
            return x <= 0 ? 0 : distribution(x);
        }

        lock (gate)
        {
            SolveTo(x);
            return renewals.Value(x);
        }
    }

    /// <summary>The variance of the number of renewals up to x, from E N² = M + 2 M ∗ M. Where it is nearly 0, its error is absolute.</summary>
    public double Variance(double x)
    {
        lock (gate)
        {
            var mean = Value(x);
            return Math.Max(0, mean - (mean * mean) + (x <= start ? 0 : 2 * PiecewisePolynomial.Convolve(density, renewals, x)));
        }
    }

    private void SolveTo(double x)
    {
        if (!double.IsFinite(x))
        {
            throw new DeteriorationException($"The renewal function needs a finite time, not {Format.Plain(x)}.");
        }

        while (density.End < x && RelativeError <= 20 * tolerance)
        {
            var (end, coefficients) = mesh.Next(Collocate);
            Append(end, coefficients);
        }

        if (RelativeError > 20 * tolerance)
        {
            throw new DeteriorationException(
                $"The renewal function needs a continuous distribution, but this one jumps, or nearly so, before {Format.Significant(density.End)}.");
        }
    }

    private void Append(double end, double[] coefficients) => renewals.Append(end, density.Append(end, coefficients));

    private (double[] Coefficients, double Error) Collocate(double from, double width)
    {
        var kernel = survival.To(from + width);
        var moments = new double[Order];
        var (matrix, right) = (Matrix<double>.Build.Dense(Order, Order), Vector<double>.Build.Dense(Order));
        for (var i = 0; i < Order; i++)
        {
            right[i] = Equation(AdaptiveMesh.Nodes[i + 1]).Remainder;
            matrix.SetRow(i, moments);
        }

        var coefficients = matrix.Solve(right).ToArray();
        var error = 0.0;
        foreach (var s in AdaptiveMesh.Checks)
        {
            var (residual, probability) = Equation(s);
            for (var k = 0; k < Order; k++)
            {
                residual -= moments[k] * coefficients[k];
            }

            error = Math.Max(error, Math.Abs(residual) / Math.Max(probability, tolerance));
        }

        return (coefficients, error);

        // What the new piece must supply at a point, with its weights on each power left in moments.
        (double Remainder, double Probability) Equation(double s)
        {
            var x = from + (width * (s + 1) / 2);
            kernel.Moments(x - from, (2 * (x - from) / width) - 1, 2 / width, moments);
            var probability = distribution(x);
            return (probability - PiecewisePolynomial.Convolve(density, kernel, x), probability);
        }
    }
}
