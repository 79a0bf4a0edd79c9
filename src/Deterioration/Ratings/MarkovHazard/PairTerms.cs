using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The likelihood pair by pair, for what cannot use its sum: clustered errors and cross-validation.</summary>
internal static class PairTerms
{
    public static PointwiseLikelihood Pointwise(HazardDesign design, PairSet set)
    {
        var groups = set.Distinct();
        return new(groups.Of, [.. PairBlock.Of(set, groups, joinStays: false).Select(block => new PointwiseBlock(block.Groups, () =>
        {
            var evaluator = new BlockEvaluator(design);
            return (point, values) =>
            {
                evaluator.Evaluate(block, point, withScores: false);
                evaluator.Values[..values.Length].CopyTo(values);
            };
        }))]);
    }

    /// <summary>For each asset that has a pair, the gradient of its own log-likelihood.</summary>
    public static IEnumerable<double[]> AssetScores(HazardDesign design, PairSet set, double[] point)
    {
        Data.Memory.Reclaim(set.Pairs.Length);
        var (scores, terms, evaluator) = (new double[]?[set.Source.AssetNames.Count], new double[set.Columns.Length], new BlockEvaluator(design));

        // A slice at a time, small enough to be collected young, so that large data are not laid out in memory a second time.
        const int Slice = 2048;
        for (var start = 0; start < set.Pairs.Length && scores.Length > 0; start += Slice)
        {
            var range = start..Math.Min(start + Slice, set.Pairs.Length);
            var slice = set with { Pairs = set.Pairs[range], Columns = Array.ConvertAll(set.Columns, column => column[range]) };
            var each = Enumerable.Range(0, slice.Pairs.Length).ToArray();
            foreach (var block in PairBlock.Of(slice, new Groups(each, each), joinStays: false))
            {
                evaluator.Evaluate(block, point, withScores: true);
                Add(slice, block);
            }
        }

        return scores.OfType<double[]>();

        void Add(PairSet slice, PairBlock block)
        {
            for (var row = 0; row < block.Groups.Length; row++)
            {
                var pair = block.Groups[row];
                for (var term = 0; term < terms.Length; term++)
                {
                    terms[term] = slice.Columns[term][pair];
                }

                for (var rating = block.From; rating <= block.To && rating < design.TermsOf.Length; rating++)
                {
                    design.AddScore(scores[slice.Pairs[pair].Asset] ??= new double[design.Dimension], rating, evaluator.Scores(rating - block.From)[row], terms);
                }
            }
        }
    }
}
