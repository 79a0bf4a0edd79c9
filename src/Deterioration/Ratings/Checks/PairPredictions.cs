using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>For each pair, the probability of each second rating: at the estimates, or averaged over a posterior or prior.</summary>
internal sealed class PairPredictions
{
    private readonly Groups groups;
    private readonly double[][] rows;

    public PairPredictions(RatingFit fit, PairSet set)
    {
        using var supervision = new Supervision("Predicting", 0, null, default);
        (Set, groups) = (set, set.Distinct());

        // With so many pairs that only a few draws are affordable, the posterior is narrow and its mean serves better.
        var draws = Math.Min(1000, 1_000_000 / Math.Max(1, groups.Count));
        var points = fit.Method == FitMethod.MaximumLikelihood || draws < 50 ? [fit.Estimation.Point] : fit.Thinned(draws);
        rows = Workers.Map(groups.Count, group =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            var (pair, terms) = (set.Pairs[groups.First[group]], set.TermsOf(groups.First[group]));
            return Samples.Mean(Array.ConvertAll(points, point => fit.Chain(point, terms).Row(pair.From, pair.Interval)));
        });
    }

    /// <summary>Predictions that a model made itself, a row for each pair, on the scale of the set's source.</summary>
    public PairPredictions(PairSet set, double[][] rows)
    {
        int[] each = [.. Enumerable.Range(0, rows.Length)];
        (Set, groups, this.rows) = (set, new Groups(each, each), rows);
    }

    public PairSet Set { get; }

    public double[] this[int pair] => rows[groups.Of[pair]];
}
