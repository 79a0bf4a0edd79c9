using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Deterioration.Numerics;

/// <summary>
/// Transition probabilities of a chain that only steps forward. With exposures aₖ = θₖz for the states from i to j,
/// P = aᵢ ⋯ aⱼ₋₁ E(aᵢ, …, aⱼ), where E is the integral of exp(-a·t) over the simplex: up to sign, a divided difference.
/// The textbook sum for E divides by differences of hazards. Here close exposures go through a series of positive terms,
/// and only distant ones are subtracted, so equal hazards and extreme exposures lose no digits.
/// </summary>
internal static class PureBirth
{
    /// <summary>The log probability of going from the first state to the last.</summary>
    /// <param name="logExposures">log θz for each state passed, both ends included; -∞ for an absorbing end.</param>
    /// <param name="gradient">Receives the derivatives by the log exposures, unless it is empty.</param>
    public static double LogProbability(ReadOnlySpan<double> logExposures, Span<double> gradient)
    {
        var count = logExposures.Length;
        Span<double> nodes = stackalloc double[count];
        for (var k = 0; k < count; k++)
        {
            nodes[k] = Math.Exp(logExposures[k]);
        }

        nodes.Sort();
        var least = nodes[0];
        if (!Vectors.AreFinite(nodes))
        {
            return double.NaN;
        }

        var logIntegral = LogIntegral(nodes);

        // The derivative of E by a node is minus E with that node twice.
        Span<double> doubled = stackalloc double[count + 1];
        for (var k = 0; k < gradient.Length; k++)
        {
            nodes.CopyTo(doubled);
            doubled[count] = Math.Exp(logExposures[k]);
            doubled.Sort();
            gradient[k] = (k < count - 1 ? 1 : 0) - Math.Exp(logExposures[k] + LogIntegral(doubled) - logIntegral);
        }

        return Vectors.Sum(logExposures[..^1]) + logIntegral - least;
    }

    /// <summary>The transition matrix over a time. The state after the last hazard is absorbing.</summary>
    public static double[][] Transition(double[] hazards, double time)
    {
        var matrix = Matrices.Zero(hazards.Length + 1, hazards.Length + 1);
        for (var from = 0; from < matrix.Length; from++)
        {
            Row(hazards, time, from, matrix[from]);
        }

        return matrix;
    }

    /// <summary>Writes one row of the transition matrix, from its diagonal on.</summary>
    public static void Row(double[] hazards, double time, int from, Span<double> row)
    {
        Span<double> exposures = stackalloc double[hazards.Length + 1 - from];
        var most = 0.0;
        for (var k = 0; k < exposures.Length; k++)
        {
            // Beyond these limits a state is passed at once or never left, to every digit.
            exposures[k] = from + k < hazards.Length && time > 0 ? Math.Min(hazards[from + k] * time, 1e300) : 0;
            most = Math.Max(most, exposures[k]);
        }

        if (most <= 100)
        {
            Uniformise(exposures, most, row[from..]);
            return;
        }

        foreach (ref var exposure in exposures)
        {
            exposure = Math.Log(exposure);
        }

        for (var k = 0; k < exposures.Length; k++)
        {
            row[from + k] = Math.Exp(LogProbability(exposures[..(k + 1)], []));
        }
    }

    /// <summary>How many terms of the exponential series, at this argument, leave a relative error below 1e-14.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TermsFor(double spread) => 6 + (int)(spread + (8.4 * Math.Sqrt(spread)) + Math.Min(2, 40 * spread));

    // exp(Q) = exp(-m) exp(Q + m I), whose series has no negative terms. It gives a whole row for the cost of one entry.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Uniformise(ReadOnlySpan<double> exposures, double most, Span<double> row)
    {
        Span<double> term = stackalloc double[exposures.Length];
        row.Clear();
        row[0] = term[0] = Math.Exp(-most);
        for (int order = 1, end = TermsFor(most) + exposures.Length; order < end; order++)
        {
            var share = 1.0 / order;
            for (var k = Math.Min(order, term.Length - 1); k >= 0; k--)
            {
                term[k] = share * ((term[k] * (most - exposures[k])) + (k > 0 ? term[k - 1] * exposures[k - 1] : 0));
                row[k] += term[k];
            }
        }
    }

    // log E(nodes) + nodes[0], for sorted nodes. Leaving the shift out keeps the digits of a ratio of two such integrals.
    private static double LogIntegral(ReadOnlySpan<double> nodes)
    {
        var limit = Math.Max(64, 5 * nodes.Length);
        if (nodes[^1] - nodes[0] <= limit)
        {
            return LogSeries(nodes);
        }

        // After each round, table[i] belongs to the run of nodes from i that is one longer than before.
        Span<double> table = stackalloc double[nodes.Length];
        for (var width = 1; width < nodes.Length; width++)
        {
            for (var i = 0; i + width < nodes.Length; i++)
            {
                var spread = nodes[i + width] - nodes[i];
                table[i] = spread <= limit
                    ? LogSeries(nodes.Slice(i, width + 1))
                    : table[i] + Math.Log((1 - Math.Exp(table[i + 1] - (nodes[i + 1] - nodes[i]) - table[i])) / spread);
            }
        }

        return table[0];
    }

    // terms[k] is the current term of the series for the first k + 1 nodes, times k!, which keeps it within range.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LogSeries(ReadOnlySpan<double> nodes)
    {
        var (top, sum) = (nodes[^1], 1.0);
        Span<double> terms = stackalloc double[nodes.Length];
        terms.Fill(1);
        for (int order = 1, end = TermsFor(top - nodes[0]); order < end; order++)
        {
            var previous = 0.0;
            for (var k = 0; k < nodes.Length; k++)
            {
                previous = terms[k] = ((k * previous) + ((top - nodes[k]) * terms[k])) / (order + k);
            }

            sum += previous;
        }

        return Math.Log(sum) - (top - nodes[0]) - SpecialFunctions.FactorialLn(nodes.Length - 1);
    }
}
