using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>One kind of improvement that is far more common than a model with only replacements expects.</summary>
internal sealed record UnexplainedRepairs(Move Move, double Seen, double Expected)
{
    // The root of a Poisson count has a standard deviation of a half, so this is an excess of four.
    private const double LargeExcess = 2;

    /// <summary>Whole cycles can explain any improvement, but not one kind of it far more often than the others.</summary>
    public static UnexplainedRepairs? Of(RatingSearch search, double[] point)
    {
        var (rates, set) = (search.Rates, search.Set);
        if (rates.Plan.Repairs.Count > 0 || set.Paths is not null || !search.Crude.ShowsImprovement)
        {
            return null;
        }

        var (groups, factor) = (set.Distinct(), rates.Factor);
        var nodes = FactorBelief.OfNew(factor?.Spread(point) ?? 0).Nodes;
        var (seen, expected) = (Matrices.Zero(rates.Worst + 1, rates.Worst + 1), Matrices.Zero(rates.Worst + 1, rates.Worst + 1));
        foreach (var (first, count) in groups.First.Zip(groups.Sizes()).Where(group => set.Pairs[group.First].From > 0))
        {
            var pair = set.Pairs[first];
            seen[pair.From][pair.To] += count;
            foreach (var (logFactor, weight) in nodes)
            {
                var chain = new RatingChain(rates, factor?.Given(point, logFactor) ?? point, set.TermsOf(first));
                Vectors.AddScaled(expected[pair.From], count * weight, chain.Row(pair.From, pair.Interval));
            }
        }

        var improvements = Enumerable.Range(1, rates.Worst).SelectMany(first => Enumerable.Range(0, first).Select(second => new Move(first, second)));
        var most = improvements.MaxBy(Excess);
        return Excess(most) > LargeExcess ? new(most, seen[most.From][most.To], expected[most.From][most.To]) : null;

        double Excess(Move move) => Math.Sqrt(seen[move.From][move.To]) - Math.Sqrt(expected[move.From][move.To]);
    }
}
