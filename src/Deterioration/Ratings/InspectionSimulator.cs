using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Simulates inspections from the times spent in each rating, not from transition probabilities: so it is a check on them.</summary>
internal static class InspectionSimulator
{
    private const string Source = "simulated inspections";
    private const int MostRows = 50_000_000;

    public static Inspections Histories(RatingFit fit, int assets, IReadOnlyList<double> times, int seed) => fit.Design.Terms.Count == 0
        ? Histories(fit, Records.From(Source, [Column.Of("asset", new double[Math.Clamp(assets, 0, MostRows)])]), times, seed)
        : throw new DeteriorationException($"Give a DataFrame with a row for each asset and the columns {Format.List(fit.Design.Covariates.Select(each => each.Name))}.");

    public static Inspections Histories(RatingFit fit, Records assets, IReadOnlyList<double> times, int seed)
    {
        double[] ages = [0, .. times.SkipWhile(time => time == 0)];
        if (ages.Length < 2 || !double.IsFinite(ages[^1]) || ages.Skip(1).Where((age, i) => !(age > ages[i])).Any())
        {
            throw new DeteriorationException("The times of inspection must be positive and rising.");
        }

        if (assets.Count < 1 || (long)assets.Count * ages.Length > MostRows)
        {
            throw new DeteriorationException($"Simulate at least one asset, and at most {Format.Count(MostRows)} inspections.");
        }

        var design = Design.Build(assets, fit.Design.Covariates, [.. Enumerable.Range(0, assets.Count)], strict: true);
        var (random, ratings) = (new RandomStream(seed), new List<int>());
        for (var asset = 0; asset < assets.Count; asset++)
        {
            var chain = fit.Chain(fit.Estimation.Point, Array.ConvertAll(design.Columns, column => column[asset]));
            for (var i = 0; i < ages.Length; i++)
            {
                ratings.Add(i == 0 ? 0 : chain.Advance(ratings[^1], ages[i] - ages[i - 1], random));
            }
        }

        var rows = ratings.Select((_, row) => row / ages.Length).ToArray();
        Column[] columns =
        [
            Column.Of("asset", Array.ConvertAll(rows, asset => asset + 1.0)),
            Column.Of("time", [.. rows.Select((_, row) => ages[row % ages.Length])]),
            Labels("rating", fit.Scale, ratings),
        ];
        return Inspections.Read(WithCovariates(columns, fit, assets, rows), "asset", "time", "rating", fit.Scale);
    }

    public static Inspections Pairs(RatingFit fit, PairSet like, int seed)
    {
        var (random, pairs, names) = (new RandomStream(seed), like.Pairs, like.Source.AssetNames);
        Column[] columns =
        [
            Labels("from", fit.Scale, pairs.Select(pair => pair.From)),
            Labels("to", fit.Scale, pairs.Select((pair, i) => fit.Chain(fit.Estimation.Point, like.TermsOf(i)).Advance(pair.From, pair.Interval, random))),
            Column.Of("interval", Array.ConvertAll(pairs, pair => pair.Interval)),
            .. names.Count == 0 ? Array.Empty<Column>() : [Column.Of("asset", pairs.Select(pair => names[pair.Asset]))],
        ];
        var records = WithCovariates(columns, fit, like.Source.Records, Array.ConvertAll(pairs, pair => pair.Row));
        return Inspections.ReadPairs(records, "from", "to", "interval", fit.Scale, names.Count == 0 ? null : "asset");
    }

    private static Column Labels(string name, RatingScale scale, IEnumerable<int> ratings) => Column.Of(name, ratings.Select(rating => scale.Labels[rating]));

    private static Records WithCovariates(Column[] columns, RatingFit fit, Records source, int[] rows) => Records.Simulated(Source, [
        .. columns,
        .. fit.Design.Covariates.DistinctBy(covariate => covariate.Name).Select(covariate => source[covariate.Name] is var column && covariate.Levels is null
            ? Column.Of(covariate.Name, Array.ConvertAll(rows, column.Number))
            : Column.Of(covariate.Name, rows.Select(column.Text)))]);
}
