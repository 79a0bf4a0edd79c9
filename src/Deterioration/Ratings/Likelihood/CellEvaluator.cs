using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The probabilities of some <see cref="TransitionCells"/> at a point, and the gradient of a weighted sum of their logs. Used by one thread.</summary>
internal sealed class CellEvaluator(RatingLayout layout, TransitionCells cells)
{
    private readonly BlockEvaluator evaluator = new(layout);
    private Vector512<double>[][]? scores;

    public double[] Logs { get; } = new double[cells.Count];

    public double[] Probabilities { get; } = [.. new double[cells.Count - 1], 1];

    /// <summary>The weights: how often each transition happened, as expected or as drawn.</summary>
    public double[] Counts { get; } = new double[cells.Count];

    private Vector512<double>[][] Scores =>
        scores ??= Array.ConvertAll(cells.Blocks, block => new Vector512<double>[block.Route.Coordinates.Length * block.Weights.Length]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> point, bool withScores)
    {
        for (var b = 0; b < cells.Blocks.Length; b++)
        {
            evaluator.Evaluate(cells.Blocks[b], point, withScores);
            evaluator.Values[..(cells.Offsets[b + 1] - cells.Offsets[b])].CopyTo(Logs.AsSpan(cells.Offsets[b]));
            if (withScores)
            {
                evaluator.WriteScores(cells.Blocks[b], Scores[b]);
            }
        }

        var logs = AsVectors(Logs);
        var probabilities = AsVectors(Probabilities);
        for (var v = 0; v < logs.Length; v++)
        {
            probabilities[v] = Elementwise.Exp(logs[v]);
        }
    }

    /// <summary>Σ count × log probability, over the transitions that depend on a coordinate, or over all.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point, int? coordinate)
    {
        var value = 0.0;
        for (var b = 0; b < cells.Blocks.Length; b++)
        {
            if (coordinate is not { } own || cells.Blocks[b].Route.Feels(own))
            {
                evaluator.Evaluate(cells.Blocks[b], point, withScores: false);
                value += Vectors.Dot(Counts.AsSpan(cells.Offsets[b]..cells.Offsets[b + 1]), evaluator.Values);
            }
        }

        return value;
    }

    /// <summary>Adds the gradient of Σ count × log probability, after <see cref="Evaluate"/> with scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(Span<double> gradient)
    {
        for (var b = 0; b < cells.Blocks.Length; b++)
        {
            var counts = AsVectors(Counts.AsSpan(cells.Offsets[b]..cells.Offsets[b + 1]));
            var coordinates = cells.Blocks[b].Route.Coordinates;
            for (var k = 0; k < coordinates.Length; k++)
            {
                gradient[coordinates[k]] += BlockEvaluator.Dot(counts, Scores[b].AsSpan(k * counts.Length));
            }
        }
    }

    /// <summary>Adds one cell's part of that gradient, and clears its count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveToGradient(int cell, Span<double> gradient)
    {
        if (cell < cells.Count - 1)
        {
            var b = cells.BlockOf[cell / Vector512<double>.Count];
            var (coordinates, lanes) = (cells.Blocks[b].Route.Coordinates, cells.Offsets[b + 1] - cells.Offsets[b]);
            var own = PairBlock.Lanes(Scores[b]);
            for (var k = 0; k < coordinates.Length; k++)
            {
                gradient[coordinates[k]] += Counts[cell] * own[(k * lanes) + cell - cells.Offsets[b]];
            }
        }

        Counts[cell] = 0;
    }

    private static Span<Vector512<double>> AsVectors(Span<double> lanes) => MemoryMarshal.Cast<double, Vector512<double>>(lanes);
}
