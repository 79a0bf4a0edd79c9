using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// Integrates exp f from the values of a smooth f at evenly spaced nodes, by the trapezoidal rule, which converges geometrically once
/// the nodes are closer than the peak is wide. For a narrower peak the spacing is halved until they are, and f at each new node is
/// interpolated (Deslauriers and Dubuc 1989): a large group's log-likelihood is steep, but no less smooth than a small one's. Used by one thread.
/// </summary>
internal sealed class FactorRefinement
{
    /// <summary>The nodes that one polynomial passes through.</summary>
    public const int Order = 12;

    /// <summary>The fall of f from its peak beyond which exp f no longer counts.</summary>
    public const double Negligible = 18;

    // The largest second difference of f at the peak. The rule's relative error is then about 2e-7 at worst.
    private const double Sharpest = 0.7;

    private const int MostNodes = 1024, MostLevels = 20;

    // For each gap between the nodes, the weights that give the polynomial's value in its middle.
    private static readonly double[][] Stencils = Matrices.Create(Order - 1, Order, (gap, node) =>
        Enumerable.Range(0, Order).Where(other => other != node).Aggregate(1.0, (product, other) => product * (gap + 0.5 - other) / (node - other)));

    private readonly Level[] levels = new Level[MostLevels];
    private int depth;
    private double total;

    /// <summary>The values of f at the finest nodes, after <see cref="LogIntegral"/>.</summary>
    public ReadOnlySpan<double> Finest => levels[depth].Logs.AsSpan(0, levels[depth].Count);

    /// <summary>The place of the first of those, counted in nodes from the first that was given.</summary>
    public double FinestStart => levels[depth].Start;

    /// <summary>Their spacing, as a share of that given.</summary>
    public double FinestStep => Math.ScaleB(1, -depth);

    /// <summary>Begins an integral. The caller writes the values of f, which must be finite.</summary>
    public Span<double> Begin(int count)
    {
        depth = 0;
        var level = levels[0] ??= new();
        level.Count = count;
        return level.Logs.AsSpan(0, count);
    }

    /// <summary>The logarithm of the integral, for nodes 1 apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogIntegral()
    {
        var peak = Peak(Finest);
        while (IsSharp(Finest, peak))
        {
            Halve(peak);
            peak = Peak(Finest);
        }

        var (level, highest) = (levels[depth], Finest[peak]);
        var vectors = (level.Count + Vector512<double>.Count - 1) / Vector512<double>.Count;
        level.Logs.AsSpan(level.Count, Vector512<double>.Count).Fill(double.NegativeInfinity);
        var logs = MemoryMarshal.Cast<double, Vector512<double>>(level.Logs.AsSpan());
        var weights = MemoryMarshal.Cast<double, Vector512<double>>(level.Weights.AsSpan());
        var sums = Vector512<double>.Zero;
        for (var v = 0; v < vectors; v++)
        {
            sums += weights[v] = Elementwise.Exp(logs[v] - Vector512.Create(highest));
        }

        total = Vector512.Sum(sums);
        return highest + Math.Log(total * FinestStep);
    }

    /// <summary>That logarithm's derivative by each value given. These are the weights of a mean under exp f, and a few may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Weights()
    {
        foreach (ref var weight in levels[depth].Weights.AsSpan(0, levels[depth].Count))
        {
            weight /= total;
        }

        for (var d = depth; d > 0; d--)
        {
            var (fine, coarse) = (levels[d], levels[d - 1]);
            Array.Clear(coarse.Weights, 0, coarse.Count);
            for (var (i, node) = (0, fine.FirstCoarse); i < fine.Count; i += 2, node++)
            {
                coarse.Weights[node] += fine.Weights[i];
                if (i + 1 < fine.Count)
                {
                    var first = StencilStart(node, coarse.Count);
                    Vectors.AddScaled(coarse.Weights.AsSpan(first), fine.Weights[i + 1], Stencils[node - first]);
                }
            }
        }

        return levels[0].Weights.AsSpan(0, levels[0].Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Peak(ReadOnlySpan<double> logs)
    {
        var peak = 0;
        for (var i = 1; i < logs.Length; i++)
        {
            peak = logs[i] > logs[peak] ? i : peak;
        }

        return peak;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StencilStart(int gap, int count) => Math.Clamp(gap + 1 - (Order / 2), 0, count - Order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSharp(ReadOnlySpan<double> logs, int peak)
    {
        var canHalve = depth + 1 < MostLevels && logs.Length is >= Order and < MostNodes / 2 && peak > 0 && peak + 1 < logs.Length;
        return canHalve && (2 * logs[peak]) - logs[peak - 1] - logs[peak + 1] > Sharpest;
    }

    // Keeps the nodes that count, and enough about the peak to be halved again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve(int peak)
    {
        var logs = Finest;
        var low = Math.Clamp(peak - (Order / 4), 0, logs.Length - 1 - (Order / 2));
        var high = low + (Order / 2);
        while (low > 0 && logs[low] > logs[peak] - Negligible)
        {
            low--;
        }

        while (high + 1 < logs.Length && logs[high] > logs[peak] - Negligible)
        {
            high++;
        }

        var start = FinestStart + (low * FinestStep);
        var fine = levels[++depth] ??= new();
        (fine.Count, fine.FirstCoarse, fine.Start) = ((2 * (high - low)) + 1, low, start);
        for (var node = low; node < high; node++)
        {
            var first = StencilStart(node, logs.Length);
            fine.Logs[2 * (node - low)] = logs[node];
            fine.Logs[(2 * (node - low)) + 1] = Vectors.Dot(Stencils[node - first], logs.Slice(first, Order));
        }

        fine.Logs[fine.Count - 1] = logs[high];
    }

    private sealed class Level
    {
        public double[] Logs { get; } = new double[MostNodes + Vector512<double>.Count];

        public double[] Weights { get; } = new double[MostNodes + Vector512<double>.Count];

        public int Count { get; set; }

        /// <summary>The node of the level before at which this one starts.</summary>
        public int FirstCoarse { get; set; }

        public double Start { get; set; }
    }
}
