using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Σ log exp(zQ)[from, to] over the pairs. The exponential sums over every number and time of replacements and repairs.</summary>
internal sealed class ReplacementLikelihood : ILogDensity
{
    // The split does not depend on the number of threads, and so neither does the rounding of the sum.
    private const int BatchesInPart = 256;

    private readonly RateLayout layout;
    private readonly (PairBatch[] Batches, BatchEvaluator Evaluator, double[] Gradient)[] parts;

    public ReplacementLikelihood(RateLayout layout, PairSet pairs)
        : this(layout, PairBatch.Of(pairs, pairs.Distinct()))
    {
    }

    private ReplacementLikelihood(RateLayout layout, PairBatch[] batches)
    {
        (this.layout, Batches) = (layout, batches);
        parts = [.. batches.Chunk(Math.Max(BatchesInPart, batches.Length / 64)).Select(chunk => (chunk, new BatchEvaluator(layout), new double[Dimension]))];
    }

    public int Dimension => layout.Dimension;

    public PairBatch[] Batches { get; }

    public static PointwiseLikelihood Pointwise(RateLayout layout, PairSet set)
    {
        var groups = set.Distinct();
        var batches = PairBatch.Of(set, groups);
        var blocks = batches.Chunk(Math.Max(1, 256 / batches.Max(batch => batch.Rows.Length)));
        return new(groups.Of, [.. blocks.Select(block => new PointwiseBlock([.. block.SelectMany(batch => batch.Rows).Select(row => row.Group)], () =>
        {
            var evaluator = new BatchEvaluator(layout);
            return (point, values) =>
            {
                var start = 0;
                foreach (var batch in block)
                {
                    evaluator.Evaluate(batch, point, [], values.AsSpan(start, batch.Rows.Length));
                    start += batch.Rows.Length;
                }
            };
        }))]);
    }

    /// <summary>For each asset that has a pair, the gradient of its own log-likelihood.</summary>
    public static IEnumerable<double[]> AssetScores(RateLayout layout, PairSet set, double[] point)
    {
        var (scores, evaluator) = (new double[]?[set.Source.AssetNames.Count], new BatchEvaluator(layout));
        foreach (var (i, pair) in set.Pairs.Index().Where(each => each.Item.Asset >= 0))
        {
            evaluator.Evaluate(new(pair.From, set.TermsOf(i), [new(pair.To, pair.Interval, 1, 0)]), point, scores[pair.Asset] ??= new double[layout.Dimension]);
        }

        return scores.OfType<double[]>();
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var (at, length) = (point.ToArray(), gradient.Length);
        var values = Workers.Map(parts.Length, number =>
        {
            var (part, value) = (parts[number], 0.0);
            Array.Clear(part.Gradient);
            foreach (var batch in part.Batches)
            {
                value += part.Evaluator.Evaluate(batch, at, part.Gradient.AsSpan(0, length));
            }

            return value;
        });
        gradient.Clear();
        foreach (var part in parts)
        {
            Vectors.AddScaled(gradient, 1, part.Gradient.AsSpan(0, length));
        }

        return Vectors.Sum(values);
    }

    public double Value(ReadOnlySpan<double> point) => Evaluate(point, []);

    public ILogDensity Fork() => new ReplacementLikelihood(layout, Batches);
}
