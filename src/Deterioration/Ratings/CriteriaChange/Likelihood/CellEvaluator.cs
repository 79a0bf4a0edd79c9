using System.Numerics;
using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The probabilities of some <see cref="TransitionCells"/> at a point, and the gradient of a weighted sum of their logs. Used by one thread.</summary>
internal sealed class CellEvaluator(HazardDesign design, TransitionCells cells)
{
    private readonly BlockEvaluator evaluator = new(design);
    private readonly double[] weighted = new double[PairBlock.MostRows];
    private readonly double[][][] scores = Array.ConvertAll(cells.Blocks, block =>
        Matrices.Zero(Math.Min(block.To + 1, design.TermsOf.Length) - block.From, PairBlock.Lanes(block.Weights).Length));

    public double[] Logs { get; } = new double[cells.Count];

    public double[] Probabilities { get; } = [.. new double[cells.Count - 1], 1];

    /// <summary>The weights: how often each transition happened, as expected or as drawn.</summary>
    public double[] Counts { get; } = new double[cells.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> point, bool withScores)
    {
        for (var b = 0; b < scores.Length; b++)
        {
            var (offset, length) = (cells.Offsets[b], cells.Offsets[b + 1] - cells.Offsets[b]);
            evaluator.Evaluate(cells.Blocks[b], point, withScores);
            evaluator.Values[..length].CopyTo(Logs.AsSpan(offset));
            for (var state = 0; withScores && state < scores[b].Length; state++)
            {
                evaluator.Scores(state)[..length].CopyTo(scores[b][state]);
            }
        }

        for (var i = 0; i < Logs.Length - 1; i += Vector<double>.Count)
        {
            Vector.Exp(new Vector<double>(Logs, i)).CopyTo(Probabilities, i);
        }
    }

    /// <summary>Σ count × log probability, over the transitions that involve a rating, or over all.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point, int? rating)
    {
        var value = 0.0;
        for (var b = 0; b < scores.Length; b++)
        {
            if (!(rating < cells.Blocks[b].From || rating > cells.Blocks[b].To))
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
        for (var b = 0; b < scores.Length; b++)
        {
            var block = cells.Blocks[b];
            for (var state = 0; state < scores[b].Length; state++)
            {
                var (own, coordinate, sum) = (scores[b][state], design.Offsets[block.From + state], Vector<double>.Zero);
                for (var i = 0; i < own.Length; i += Vector<double>.Count)
                {
                    var product = new Vector<double>(own, i) * new Vector<double>(Counts, cells.Offsets[b] + i);
                    product.CopyTo(weighted, i);
                    sum += product;
                }

                gradient[coordinate] += Vector.Sum(sum);
                foreach (var term in design.TermsOf[block.From + state])
                {
                    gradient[++coordinate] += Vectors.Dot(PairBlock.Lanes(block.Terms[term]), weighted);
                }
            }
        }
    }

    /// <summary>Adds one cell's part of that gradient, and clears its count.</summary>
    public void MoveToGradient(int cell, Span<double> gradient)
    {
        var b = Array.BinarySearch(cells.Offsets, cell) is var found && found >= 0 ? found : ~found - 1;
        for (var state = 0; b < scores.Length && state < scores[b].Length; state++)
        {
            var (block, row) = (cells.Blocks[b], cell - cells.Offsets[b]);
            var (coordinate, score) = (design.Offsets[block.From + state], Counts[cell] * scores[b][state][row]);
            gradient[coordinate] += score;
            foreach (var term in design.TermsOf[block.From + state])
            {
                gradient[++coordinate] += score * PairBlock.Lanes(block.Terms[term])[row];
            }
        }

        Counts[cell] = 0;
    }
}
