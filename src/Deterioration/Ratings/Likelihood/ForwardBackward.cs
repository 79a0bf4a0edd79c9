using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// Sums, samples and maximises over the hidden histories of a <see cref="Trellis"/>. Call <see cref="MoveTo"/>, then for
/// one segment at a time <see cref="Forward"/> and whatever follows it. Used by one thread.
/// </summary>
internal sealed class ForwardBackward
{
    private readonly Trellis trellis;
    private readonly double[] logShares, forward, backward, inverses;

    public ForwardBackward(Trellis trellis)
    {
        (this.trellis, Cells) = (trellis, new CellEvaluator(trellis.Layout, trellis.Cells));
        var shares = trellis.Layout.Shares.Count;
        (Shares, logShares, ByShare) = (new double[shares], new double[shares], new double[shares]);
        var nodes = trellis.Layers.Select(layer => layer.EndNode).DefaultIfEmpty(1).Max();
        (forward, backward, inverses) = (new double[nodes], new double[nodes], new double[nodes]);
    }

    public CellEvaluator Cells { get; }

    public double[] Shares { get; }

    /// <summary>For each share, the log-likelihood's derivative (from <see cref="Backward"/>) or its number of uses (from <see cref="Sample"/>).</summary>
    public double[] ByShare { get; }

    /// <summary>Evaluates the probabilities and shares at a point, and clears the counts.</summary>
    public void MoveTo(ReadOnlySpan<double> point, bool withScores)
    {
        Cells.Evaluate(point, withScores);
        trellis.Layout.Shares.Fill(point, Shares);
        for (var i = 0; i < Shares.Length; i++)
        {
            logShares[i] = Math.Log(Shares[i]);
        }

        Array.Clear(Cells.Counts);
        Array.Clear(ByShare);
    }

    /// <summary>A segment's log-likelihood. Each layer is scaled to a sum of 1, so a long history does not underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forward(Segment segment)
    {
        if (IsCertain(segment, out var only))
        {
            return Cells.Logs[only.Cell] + logShares[only.Share];
        }

        var (edges, probabilities, shares, alpha) = (trellis.Edges, Cells.Probabilities, Shares, forward);
        var (log, product) = (0.0, alpha[0] = 1.0);
        for (var l = segment.FirstLayer; l < segment.EndLayer; l++)
        {
            var (layer, sum) = (trellis.Layers[l], 0.0);
            for (var node = layer.FirstNode; node < layer.EndNode; node++)
            {
                alpha[node] = 0;
            }

            for (var e = layer.FirstEdge; e < layer.EndEdge; e++)
            {
                ref var edge = ref edges[e];
                var flow = alpha[edge.From] * probabilities[edge.Cell] * shares[edge.Share];
                alpha[edge.To] += flow;
                sum += flow;
            }

            var inverse = inverses[l - segment.FirstLayer] = sum > 0 ? 1 / sum : 0;
            for (var node = layer.FirstNode; node < layer.EndNode; node++)
            {
                alpha[node] *= inverse;
            }

            (log, product) = product * sum < 1e-100 ? (log + Math.Log(product) + Math.Log(sum), 1) : (log, product * sum);
        }

        return log + Math.Log(product);
    }

    /// <summary>Adds a multiple of the segment's expected transitions to the cells' counts, and of its derivatives to <see cref="ByShare"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(Segment segment, double weight)
    {
        var (edges, probabilities, counts, shares, byShare, alpha, beta) = (trellis.Edges, Cells.Probabilities, Cells.Counts, Shares, ByShare, forward, backward);
        if (IsCertain(segment, out var only))
        {
            counts[only.Cell] += weight;
            byShare[only.Share] += weight / shares[only.Share];
            alpha[1] = beta[1] = 1;
            return;
        }

        var last = trellis.Layers[segment.EndLayer - 1];
        for (var node = 0; node < last.EndNode; node++)
        {
            beta[node] = node < last.FirstNode ? 0 : weight;
        }

        for (var l = segment.EndLayer - 1; l >= segment.FirstLayer; l--)
        {
            var (layer, inverse) = (trellis.Layers[l], inverses[l - segment.FirstLayer]);
            for (var e = layer.FirstEdge; e < layer.EndEdge; e++)
            {
                ref var edge = ref edges[e];
                var ahead = beta[edge.To] * inverse * probabilities[edge.Cell];
                beta[edge.From] += ahead * shares[edge.Share];
                counts[edge.Cell] += alpha[edge.From] * ahead * shares[edge.Share];
                byShare[edge.Share] += alpha[edge.From] * ahead;
            }
        }
    }

    /// <summary>The probability of a node of the last layer, after <see cref="Forward"/>.</summary>
    public double ChanceAtEnd(Segment segment, int node) => IsCertain(segment, out _) ? 1 : forward[node];

    /// <summary>A node's probability given its whole history, after <see cref="Backward"/> with a weight of 1.</summary>
    public double Chance(int node) => forward[node] * backward[node];

    /// <summary>Draws the hidden histories of so many assets with this segment, from its end back, and counts their transitions and shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(Segment segment, int assets, RandomStream random)
    {
        if (IsCertain(segment, out var only))
        {
            Cells.Counts[only.Cell] += assets;
            ByShare[only.Share] += assets;
            return;
        }

        var (last, present) = (trellis.Layers[segment.EndLayer - 1], backward);
        Array.Clear(present, 0, last.EndNode);
        var (left, mass) = (assets, 1.0);
        for (var node = last.FirstNode; node < last.EndNode; node++)
        {
            present[node] = Take(ref left, ref mass, forward[node], node == last.EndNode - 1, random);
        }

        for (var l = segment.EndLayer - 1; l >= segment.FirstLayer; l--)
        {
            var layer = trellis.Layers[l];
            for (var e = layer.FirstEdge; e < layer.EndEdge; e++)
            {
                var edge = trellis.Edges[e];
                (left, mass) = e == layer.FirstEdge || trellis.Edges[e - 1].To != edge.To ? ((int)present[edge.To], forward[edge.To]) : (left, mass);
                var flow = forward[edge.From] * Cells.Probabilities[edge.Cell] * Shares[edge.Share] * inverses[l - segment.FirstLayer];
                var taken = Take(ref left, ref mass, flow, e == layer.EndEdge - 1 || trellis.Edges[e + 1].To != edge.To, random);
                present[edge.From] += taken;
                Cells.Counts[edge.Cell] += taken;
                ByShare[edge.Share] += taken;
            }
        }
    }

    /// <summary>The likeliest hidden history, by Viterbi's algorithm: a state for each layer.</summary>
    public int[] Likeliest(Segment segment)
    {
        var (last, best) = (trellis.Layers[segment.EndLayer - 1], backward);
        var previous = new int[last.EndNode];
        Array.Fill(best, double.NegativeInfinity, 1, last.EndNode - 1);
        best[0] = 0;
        foreach (var edge in trellis.Edges.AsSpan(trellis.Layers[segment.FirstLayer].FirstEdge..last.EndEdge))
        {
            var value = best[edge.From] + Cells.Logs[edge.Cell] + logShares[edge.Share];
            (best[edge.To], previous[edge.To]) = value > best[edge.To] ? (value, edge.From) : (best[edge.To], previous[edge.To]);
        }

        var path = new int[segment.EndLayer - segment.FirstLayer];
        for (var (l, node) = (path.Length - 1, Enumerable.Range(last.FirstNode, last.EndNode - last.FirstNode).MaxBy(end => best[end])); l >= 0; l--, node = previous[node])
        {
            path[l] = trellis.States[segment.NodeOffset + node];
        }

        return path;
    }

    // One category of a multinomial draw: how many of those left fall in it.
    private static int Take(ref int left, ref double mass, double own, bool isLast, RandomStream random)
    {
        var taken = isLast ? left : 0;
        for (var i = 0; i < left && !isLast; i++)
        {
            taken += random.Uniform() * mass < own ? 1 : 0;
        }

        (left, mass) = (left - taken, mass - own);
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCertain(Segment segment, out Edge only)
    {
        ref var layer = ref trellis.Layers[segment.FirstLayer];
        only = trellis.Edges[layer.FirstEdge];
        return segment.EndLayer - segment.FirstLayer == 1 && layer.EndEdge - layer.FirstEdge == 1;
    }
}
