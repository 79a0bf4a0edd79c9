using System.Numerics;

namespace Deterioration.Numerics;

/// <summary>
/// Integrates a smooth, peaked function over the whole line, together with the means of other functions under it.
/// The trapezoid rule's error is the function's spectrum at one turn a step. That is about the square of its spectrum at half a turn, which the nodes
/// show. So the step is halved until the latter is small, and skewness costs nodes rather than accuracy. One instance serves one thread and level of nesting.
/// </summary>
/// <param name="width">How many means are taken.</param>
internal sealed class Trapezoid(int width)
{
    private const double FirstStep = 0.6;
    private const double Negligible = 18;
    private const double RippleTolerance = 5e-4;
    private const int MostHalvings = 10;
    private const int MostNodes = 4000;

    // At exactly half a turn, which compares odd nodes with even ones, an unlucky position of the peak hides any error.
    private static readonly Complex Turn = Complex.FromPolarCoordinates(1, 0.85 * Math.PI);

    private readonly double[] values = new double[width];
    private readonly double[] sums = new double[width];
    private List<double> nodes = [];
    private List<double> spare = [];
    private double peak;
    private double total;
    private double first;
    private double step;

    /// <summary>The log of the integrand at z, which should peak near 0 with a width near 1. It fills in the functions to average.</summary>
    public delegate double Integrand(double z, Span<double> values);

    /// <summary>The log of the integral, or NaN if it could not be resolved.</summary>
    /// <param name="integrand">What to integrate.</param>
    /// <param name="means">Receives the means.</param>
    /// <param name="reference">The log of a larger integral that this one is added to, if any: no accuracy is spent far below it.</param>
    public double LogIntegral(Integrand integrand, Span<double> means, double reference = double.NegativeInfinity)
    {
        (peak, total) = (double.NegativeInfinity, 0);
        Array.Clear(sums);
        nodes.Clear();
        nodes.Add(Visit(integrand, 0));
        step = FirstStep;
        March(integrand, -step, reference);
        first = -step * (nodes.Count - 1);
        nodes.Reverse();
        March(integrand, step, reference);
        for (var halvings = 0; !IsResolved(reference); halvings++)
        {
            if (halvings == MostHalvings || nodes.Count >= MostNodes || !(total > 0))
            {
                return double.NaN;
            }

            Halve(integrand);
        }

        for (var j = 0; j < sums.Length; j++)
        {
            means[j] = sums[j] / total;
        }

        return peak + Math.Log(total * step);
    }

    /// <summary>A quantile of the latest integrand, with its log taken as straight between nodes.</summary>
    public double Quantile(double probability)
    {
        double Rise(int j) => Math.Clamp(nodes[j + 1] - nodes[j], -700, 700) is var rise && Math.Abs(rise) > 1e-6 ? rise : 1e-6;
        var masses = new double[nodes.Count - 1];
        for (var j = 0; j < masses.Length; j++)
        {
            masses[j] = Math.Exp(Math.Max(nodes[j], nodes[j + 1]) - peak) * (1 - Math.Exp(-Math.Abs(Rise(j)))) / Math.Abs(Rise(j));
        }

        var (piece, left) = (0, probability * Vectors.Sum(masses));
        while (piece < masses.Length - 1 && left > masses[piece])
        {
            left -= masses[piece++];
        }

        return first + (step * (piece + (Math.Log(double.Lerp(1, Math.Exp(Rise(piece)), Math.Min(1, left / masses[piece]))) / Rise(piece))));
    }

    private double Visit(Integrand integrand, double z)
    {
        var log = integrand(z, values);
        if (log < peak - 40 || double.IsNegativeInfinity(log))
        {
            return log;
        }

        var (kept, weight) = log > peak ? (Math.Exp(peak - log), 1) : (1.0, Math.Exp(log - peak));
        peak = Math.Max(peak, log);
        total = (total * kept) + weight;
        for (var j = 0; j < sums.Length; j++)
        {
            sums[j] = (sums[j] * kept) + (weight * values[j]);
        }

        return log;
    }

    // Walks out from 0 until the integrand is both falling and negligible.
    private void March(Integrand integrand, double stride, double reference)
    {
        for (var j = 1; nodes.Count < MostNodes; j++)
        {
            nodes.Add(Visit(integrand, j * stride));
            if (!(nodes[^1] > nodes[^2] || nodes[^1] > Math.Max(peak, reference) - Negligible))
            {
                return;
            }
        }
    }

    private bool IsResolved(double reference)
    {
        var top = nodes.IndexOf(peak);
        if (!(total > 0) || nodes.Count >= MostNodes || top <= 0 || top == nodes.Count - 1)
        {
            return false;
        }

        // Between nodes, a narrow peak can rise about this far above the highest.
        var curvature = (2 * peak) - nodes[top - 1] - nodes[top + 1];
        if (peak + curvature < reference - Negligible)
        {
            return true;
        }

        var ripple = Complex.Zero;
        foreach (var node in nodes)
        {
            ripple = (ripple * Turn) + Math.Exp(node - peak);
        }

        return ripple.Magnitude < total * RippleTolerance * Math.Exp(Math.Max(0, reference - peak) / 2);
    }

    // Adds the midpoints of the stretch that matters, and forgets the rest.
    private void Halve(Integrand integrand)
    {
        var (from, to) = (0, nodes.Count - 1);
        while (from + 1 < to && nodes[from + 1] < peak - Negligible)
        {
            from++;
        }

        while (to - 1 > from && nodes[to - 1] < peak - Negligible)
        {
            to--;
        }

        spare.Clear();
        for (var j = from; j < to; j++)
        {
            spare.Add(nodes[j]);
            spare.Add(Visit(integrand, first + ((j + 0.5) * step)));
        }

        spare.Add(nodes[to]);
        (nodes, spare) = (spare, nodes);
        (first, step) = (first + (from * step), step / 2);
    }
}
