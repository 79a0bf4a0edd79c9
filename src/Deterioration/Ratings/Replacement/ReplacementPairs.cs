using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The pairs of the replacement model, which unlike the Markov model's include those in which the rating improves.</summary>
internal static class ReplacementPairs
{
    /// <summary>For a new fit.</summary>
    public static (RateLayout Layout, PairSet Pairs) Bind(Inspections inspections, ReplacementModel model)
    {
        var repairs = model.RepairsOn(inspections.Scale, inspections.Improvements);
        var (pairs, leftOut) = Possible(inspections, model.FixedRate != 0, repairs);
        var (hazards, rows) = model.Choice.Bind(inspections.Scale, inspections.Records, Array.ConvertAll(pairs, pair => pair.Row));
        return (new RateLayout(hazards, model.FixedRate, model.Choice.OtherTerms(hazards), repairs), Of(inspections, pairs, rows, leftOut));
    }

    /// <summary>For a fit that exists.</summary>
    public static PairSet Bind(Inspections inspections, RateLayout layout)
    {
        var (pairs, leftOut) = Possible(PairSet.RequireScale(inspections, layout.Hazards.Scale), layout.FixedRate != 0, layout.Repairs);
        var rows = Design.Build(inspections.Records, layout.Hazards.Covariates, Array.ConvertAll(pairs, pair => pair.Row), inspections.Options.Strict);
        return Of(inspections, pairs, rows, leftOut);
    }

    /// <summary>Some pairs in place of each, with its covariates.</summary>
    public static PairSet Rewrite(this PairSet set, Func<Pair, Pair[]> parts)
    {
        var all = set.Pairs.SelectMany((pair, i) => parts(pair).Select(part => (Part: part, Of: i))).ToArray();
        return set with
        {
            Pairs = Array.ConvertAll(all, each => each.Part),
            Columns = Array.ConvertAll(set.Columns, column => Array.ConvertAll(all, each => column[each.Of])),
        };
    }

    private static PairSet Of(Inspections inspections, Pair[] pairs, Design rows, IReadOnlyList<LeftOutRows> leftOut) =>
        new(inspections, Array.ConvertAll(rows.Kept, i => pairs[i]), rows.Columns, Tally.Sum(leftOut, rows.LeftOut));

    // With the rate fixed at 0, an improvement that no repair explains stays left out.
    private static (Pair[] Pairs, IReadOnlyList<LeftOutRows> LeftOut) Possible(Inspections inspections, bool replacement, IReadOnlyList<Move> repairs)
    {
        var (used, tally) = (new List<Pair>(inspections.Pairs), new Tally(inspections.Records, inspections.Options.Strict));
        foreach (var pair in inspections.Improvements)
        {
            if (RateLayout.Allows(pair.From, pair.To, replacement, repairs))
            {
                used.Add(pair);
            }
            else
            {
                tally.Add(Inspections.Improves, pair.EndRow);
            }
        }

        return used.Count > 0
            ? ([.. used], Tally.Sum(inspections.LeftOut.Where(rows => rows.Reason != Inspections.Improves), tally.LeftOut))
            : throw tally.NothingLeft("pair of inspections");
    }
}
