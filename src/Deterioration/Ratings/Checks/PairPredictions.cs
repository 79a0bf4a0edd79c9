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
        if (fit.Design.Factors is not null)
        {
            return new(set, null, FactorPredictions.Of(fit, set, supervision.Token));
        }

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
        var (filter, rows, belief) = (new RecordFilter(fit, set), new double[set.Pairs.Length][], Array.Empty<double>());
        for (var i = 0; i < rows.Length; i++)
        {
            token.ThrowIfCancellationRequested();
            (rows[i], belief) = filter.Step(fit.Estimation.Point, i, belief);
        }

        return new(set, null, rows);
    }
}

/// <summary>Carries a belief about the hidden state over one pair at a time, with the shares at a fit's estimates.</summary>
internal sealed class RecordFilter
{
    private readonly RatingFit fit;
    private readonly PairSet set;
    private readonly double[] shares;
    private readonly double[][] records;

    public RecordFilter(RatingFit fit, PairSet set)
    {
        (this.fit, this.set, shares) = (fit, set, fit.Layout.Shares.Shares(fit.Estimation.Point));
        records = Matrices.Create(Codes, fit.Layout.States.Count, (code, state) => fit.Layout.Shares.Chance(code + set.CodeShift, state, shares));
    }

    /// <summary>The number of records that can be made.</summary>
    public int Codes => set.Archive.Olds + fit.Scale.Count;

    /// <summary>The probability of each record at the end of a pair, and the belief once that is seen.</summary>
    /// <param name="point">The point that gives the rates.</param>
    /// <param name="place">The pair.</param>
    /// <param name="belief">The belief after the pair before, if this goes on from it.</param>
    public (double[] Row, double[] Belief) Step(double[] point, int place, double[] belief)
    {
        var (layout, olds, pair) = (fit.Layout, set.Archive.Olds, set.Pairs[place]);
        var chain = fit.Chain(point, set.TermsOf(place));
        if (set.Paths is null)
        {
            return (chain.Row(pair.From, pair.Interval), belief);
        }

        var start = set.OpeningOf(place) switch
        {
            Opening.Built => layout.States.Entering(0),
            Opening.Continued => belief,
            _ => layout.Shares.StartStates(pair.From + set.CodeShift, shares) ?? throw Trellis.UnknownStart(set.Archive, set.Archive.Visits[set.Ends![place] - 1]),
        };
        var ahead = chain.Carry(start, pair.Interval);
        double[] row = [.. records.Select((chances, code) => code < olds == pair.To < olds ? Vectors.Dot(chances, ahead) : 0)];

        // After a record that the parameters rule out, all that is known is what the pattern allows.
        var chance = row[pair.To];
        return (row, chance > 0 ? [.. ahead.Zip(records[pair.To], (prior, seen) => prior * seen / chance)] : HiddenHistory.Evenly(layout.States, set.After(place)));
    }
}
