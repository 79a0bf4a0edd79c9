using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>For each pair, the probability of each second record, given what was recorded until then.</summary>
internal sealed class PairPredictions
{
    private readonly int[]? groupOf;
    private readonly double[][] rows;

    private PairPredictions(PairSet set, int[]? groupOf, double[][] rows) => (Set, Scale, this.groupOf, this.rows) = (set, set.Archive.RecordedScale, groupOf, rows);

    public PairSet Set { get; }

    /// <summary>The ratings of the pairs and of the predictions: any old ones, and then the new.</summary>
    public RatingScale Scale { get; }

    public double[] this[int pair] => rows[groupOf?[pair] ?? pair];

    public static PairPredictions Of(RatingFit fit, PairSet set)
    {
        using var supervision = new Supervision("Predicting", 0, null, default);
        return set.Paths is null ? OfSeen(fit, set, supervision.Token) : OfHidden(fit, set, supervision.Token);
    }

    // At the estimates, or averaged over a posterior or prior.
    private static PairPredictions OfSeen(RatingFit fit, PairSet set, CancellationToken token)
    {
        // With so many pairs that only a few draws are affordable, the posterior is narrow and its mean serves better.
        var groups = set.Distinct();
        var draws = Math.Min(1000, (fit.Design.HasAge ? 100_000 : 1_000_000) / Math.Max(1, groups.Count));
        var points = fit.Method == FitMethod.MaximumLikelihood || draws < 50 ? [fit.Estimation.Point] : fit.Thinned(draws);
        return new(set, groups.Of, Workers.Map(groups.Count, group =>
        {
            token.ThrowIfCancellationRequested();
            var (pair, terms) = (set.Pairs[groups.First[group]], set.TermsOf(groups.First[group]));
            return Samples.Mean(Array.ConvertAll(points, point => fit.Chain(point, terms).Row(pair.From, pair.Interval)));
        }));
    }

    // At the estimates, by carrying a belief about the hidden state through each history.
    private static PairPredictions OfHidden(RatingFit fit, PairSet set, CancellationToken token)
    {
        var (layout, olds) = (fit.Layout, set.Archive.Olds);
        var shares = layout.Shares.Shares(fit.Estimation.Point);
        var records = Matrices.Create(olds + fit.Scale.Count, layout.States.Count, (code, state) => layout.Shares.Chance(code + set.CodeShift, state, shares));
        var (rows, belief) = (new double[set.Pairs.Length][], Array.Empty<double>());
        foreach (var (i, pair) in set.Pairs.Index())
        {
            token.ThrowIfCancellationRequested();
            var start = set.OpeningOf(i) switch
            {
                Opening.Built => layout.States.Entering(0),
                Opening.Continued => belief,
                _ => layout.Shares.StartStates(pair.From + set.CodeShift, shares) ?? throw Trellis.UnknownStart(set.Archive, set.Archive.Visits[set.Ends![i] - 1]),
            };
            var ahead = fit.Chain(fit.Estimation.Point, set.TermsOf(i)).Carry(start, pair.Interval);
            rows[i] = [.. records.Select((chances, code) => code < olds == pair.To < olds ? Vectors.Dot(chances, ahead) : 0)];

            // After a record that the parameters rule out, all that is known is what the pattern allows.
            var chance = rows[i][pair.To];
            belief = chance > 0 ? [.. ahead.Zip(records[pair.To], (prior, seen) => prior * seen / chance)] : HiddenHistory.Evenly(layout.States, set.After(i));
        }

        return new(set, null, rows);
    }
}
