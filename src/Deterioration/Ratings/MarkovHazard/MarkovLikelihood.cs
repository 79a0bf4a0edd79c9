using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The log-likelihood of inspection pairs, Σ log P(from, to), with identical rows merged.</summary>
internal sealed class MarkovLikelihood : IConditionalDensity
{
    // Handing work to another thread costs as much as some thousands of rows, so only large data are split. The split
    // does not depend on the number of threads, and so neither does the rounding of the sum.
    private const int BlocksInPart = 128;

    private readonly HazardDesign design;
    private readonly PairBlock[] blocks;
    private readonly int[] ratingOf;
    private readonly Part[] parts;
    private readonly double[] shared;
    private readonly Action<int> evaluatePart;
    private (int? Rating, bool WithGradient) request;

    public MarkovLikelihood(HazardDesign design, PairSet pairs)
        : this(design, PairBlock.Of(pairs, pairs.Distinct(joinStays: true), joinStays: true))
    {
    }

    private MarkovLikelihood(HazardDesign design, PairBlock[] blocks)
    {
        (this.design, this.blocks, shared, evaluatePart) = (design, blocks, new double[design.Dimension], EvaluatePart);
        ratingOf = [.. Enumerable.Range(0, Dimension).Select(design.RatingOf)];
        parts = [.. blocks.Chunk(Math.Max(BlocksInPart, blocks.Length / 64)).Select(chunk => new Part(chunk, new BlockEvaluator(design), new double[Dimension]))];
    }

    public int Dimension => design.Dimension;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => Sum(point, gradient, null);

    public double Value(ReadOnlySpan<double> point) => Sum(point, [], null);

    public double Conditional(ReadOnlySpan<double> point, int coordinate) => Sum(point, [], ratingOf[coordinate]);

    public ILogDensity Fork() => new MarkovLikelihood(design, blocks);

    private double Sum(ReadOnlySpan<double> point, Span<double> gradient, int? rating)
    {
        point.CopyTo(shared);
        request = (rating, !gradient.IsEmpty);
        Workers.For(parts.Length, evaluatePart);
        gradient.Clear();
        var value = 0.0;
        foreach (var part in parts)
        {
            value += part.Value;
            Vectors.AddScaled(gradient, 1, part.Gradient.AsSpan(0, gradient.Length));
        }

        return value;
    }

    private void EvaluatePart(int number)
    {
        var (part, value) = (parts[number], 0.0);
        Array.Clear(part.Gradient);
        foreach (var block in part.Blocks)
        {
            if (request.Rating < block.From || request.Rating > block.To)
            {
                continue;
            }

            value += part.Evaluator.Evaluate(block, shared, request.WithGradient);
            if (request.WithGradient)
            {
                part.Evaluator.AddGradient(block, part.Gradient);
            }
        }

        part.Value = value;
    }

    private sealed record Part(PairBlock[] Blocks, BlockEvaluator Evaluator, double[] Gradient)
    {
        public double Value { get; set; }
    }
}
