namespace Deterioration.Numerics;

/// <summary>
/// Integrates a smooth, peaked function over the whole line, together with the means of other functions under it.
/// The trapezoid rule's error on such a function squares when the step is halved, so comparing it with every second node
/// is a sharp test, and skewness costs nodes rather than accuracy. One instance serves one thread and one level of nesting.
/// </summary>
/// <param name="width">How many means are taken.</param>
internal sealed class Trapezoid(int width)
{
    private const double FirstStep = 0.6;
    private const double Negligible = 18;
    private const double CoarseTolerance = 2e-4;
    private const int MostHalvings = 10;
    private const int MostNodes = 4000;

    private readonly double[] values = new double[width];
    private readonly double[] sums = new double[width];
    private List<double> nodes = [];
    private List<double> spare = [];
    private double peak;
    private double total;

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
        var step = FirstStep;
        March(integrand, -step, reference);
        var first = -step * (nodes.Count - 1);
        nodes.Reverse();
        March(integrand, step, reference);
        for (var halvings = 0; !IsResolved(reference); halvings++)
        {
            if (halvings == MostHalvings || nodes.Count >= MostNodes || !(total > 0))
            {
                return double.NaN;
            }

            first = Halve(integrand, first, step);
            step /= 2;
        }

        for (var j = 0; j < sums.Length; j++)
        {
            means[j] = sums[j] / total;
        }

        return peak + Math.Log(total * step);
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
    private void March(Integrand integrand, double step, double reference)
    {
        for (var j = 1; nodes.Count < MostNodes; j++)
        {
            nodes.Add(Visit(integrand, j * step));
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

        // A narrow peak midway between two nodes would pass the comparison, so its curvature is tested too.
        var curvature = (2 * peak) - nodes[top - 1] - nodes[top + 1];
        if (peak + curvature < reference - Negligible)
        {
            return true;
        }

        var alternating = 0.0;
        foreach (var node in nodes)
        {
            alternating = Math.Exp(node - peak) - alternating;
        }

        return curvature < 1.2 && Math.Abs(alternating) < total * CoarseTolerance * Math.Exp(Math.Max(0, reference - peak) / 2);
    }

    // Adds the midpoints of the stretch that matters, and returns where that stretch starts.
    private double Halve(Integrand integrand, double first, double step)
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
        return first + (from * step);
    }
}
