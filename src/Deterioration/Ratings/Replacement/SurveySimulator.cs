using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Simulates a survey from the times spent in each rating, not from transition probabilities: so it is a check on them.</summary>
internal static class SurveySimulator
{
    private const int MostMoves = 100_000;

    public static Inspections Run(ReplacementFit fit, Records sites, string age, int seed)
    {
        var ages = sites[age].Numbers();
        if (ages.Length == 0 || Array.Exists(ages, each => !(each > 0)))
        {
            throw new DeteriorationException("Give at least one site, and a positive age for each.");
        }

        var design = Design.Build(sites, fit.Design.Covariates, [.. Enumerable.Range(0, sites.Count)], strict: true);
        var (random, ratings, counts, standing) = (new RandomStream(seed), new int[ages.Length], new double[ages.Length], (double[])ages.Clone());
        for (var site = 0; site < ages.Length; site++)
        {
            var (chain, left, moves) = (fit.Chain(fit.Estimation.Point, Array.ConvertAll(design.Columns, column => column[site])), ages[site], 0);
            for (var move = chain.Move(0, random); move.Stay <= left; move = chain.Move(move.Next, random))
            {
                left -= moves++ < MostMoves
                    ? move.Stay
                    : throw new DeteriorationException("The rates are too fast for these ages to simulate. Check that both are in one unit of time.");
                if (move.Next == 0 && ratings[site] == fit.Layout.Worst)
                {
                    (counts[site], standing[site]) = (counts[site] + 1, left);
                }

                ratings[site] = move.Next;
            }
        }

        Column[] columns =
        [
            Column.Of(sites[age].Name, ages),
            Column.Of("rating", ratings.Select(rating => fit.Scale.Labels[rating])),
            Column.Of("true replacements", counts),
            Column.Of("true age", standing),
        ];
        var records = Records.Simulated("simulated survey", [.. columns.UnionBy(sites.Columns, column => CellText.Key(column.Name))]);
        return Inspections.ReadSurvey(records, sites[age].Name, "rating", fit.Scale);
    }
}
