using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Predicts each of a group's pairs from those before it, at a fit's estimates, learning the group's factor on the way.</summary>
internal static class FactorPredictions
{
    private const double FarthestScore = 4.5, SmallestWeight = 1e-9;

    public static double[][] Of(RatingFit fit, PairSet set, CancellationToken token)
    {
        var (factor, point) = (fit.Layout.Rates.Factor!, fit.Estimation.Point);
        var (evidence, filter) = (new FactorEvidence(fit.Layout, set), new RecordFilter(fit, set));
        var (beliefs, rows) = (evidence.At(point), new double[set.Pairs.Length][]);
        Workers.For(evidence.Groups.Count, group =>
        {
            var candidates = Candidates(factor, point, beliefs[evidence.KindOf[group]]);
            foreach (var pair in evidence.Groups.Pairs[group])
            {
                token.ThrowIfCancellationRequested();
                rows[pair] = Predict(candidates, filter, pair, set.Pairs[pair].To);
            }
        });
        return rows;
    }

    // They span the factors of all groups, as closely as this group's pairs will come to tell them apart.
    private static List<Candidate> Candidates(FactorLayout factor, double[] point, FactorBelief last)
    {
        var (spread, spacing) = (factor.Spread(point), last.NodeSpacing);
        if (spread == 0)
        {
            return [new(point, IsNeeded: true) { Weight = 1 }];
        }

        var (centre, lowest, highest) = (FactorLayout.Centre(spread), last.Nodes[0].LogFactor, last.Nodes[^1].LogFactor);
        var first = (int)Math.Floor(Math.Min(-FarthestScore * spread, lowest - centre) / spacing);
        var end = (int)Math.Ceiling(Math.Max(FarthestScore * spread, highest - centre) / spacing);
        return
        [
            .. from place in Enumerable.Range(first, end - first + 1)
               let log = centre + (place * spacing)
               select new Candidate(factor.Given(point, log), log > lowest - spacing && log < highest + spacing)
               {
                   Weight = Math.Max(1e-300, Math.Exp(-Math.Pow(place * spacing / spread, 2) / 2)),
               },
        ];
    }

    private static double[] Predict(List<Candidate> candidates, RecordFilter filter, int pair, int recorded)
    {
        var total = candidates.Sum(candidate => candidate.Weight);
        candidates.RemoveAll(candidate => !candidate.IsNeeded && candidate.Weight < SmallestWeight * total);
        var mean = new double[filter.Codes];
        foreach (var candidate in candidates)
        {
            (var row, candidate.States) = filter.Step(candidate.Point, pair, candidate.States);
            Vectors.AddScaled(mean, candidate.Weight / total, row);
            candidate.Weight = Math.Max(1e-300, candidate.Weight / total * row[recorded]);
        }

        return mean;
    }

    // One value of the factor, with its probability and the hidden states after the pairs so far.
    private sealed record Candidate(double[] Point, bool IsNeeded)
    {
        public double Weight { get; set; }

        public double[] States { get; set; } = [];
    }
}
