using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A backtest in words and tables.</summary>
internal static class BacktestReport
{
    public static Report Of(Backtest test) => new(Title(test), [
        .. test.Warnings.Select(text => new Warning(text)),
        .. Verdicts(test).Select(text => new Paragraph(text)),
        Summary(test),
        Scores(test),
        WorstCounts(test),
        .. Notes(test),
        .. Tally.Describe(test.LeftOut)]);

    public static string Title(Backtest test) =>
        $"Backtest{(test.Source.IsSimulated ? " on simulated data" : "")}: forecasts from {Format.List(test.Results.Select(result => Format.Plain(result.Origin)).Distinct())}";

    public static IEnumerable<string> Verdicts(Backtest test) =>
        test.Models.Skip(Baselines.All.Count).Select(model => $"{Ranking(test, model)} {Coverage(test, model)}");

    public static Table Summary(Backtest test)
    {
        var baseline = test[BestBaseline(test)];
        var rows = test.Models.Select(model => test[model]).Select(own => new Cell[]
        {
            own[0].Model,
            Cell.Fixed(ScoreDifference.MeanScore(own), 4),
            Cell.Of(ScoreDifference.Of(own, baseline), 4),
            Cell.Fixed(own.Sum(result => result.LogScore * result.Assets) / own.Sum(result => result.Assets), 3),
            Held(own),
            Cell.Fixed(own.Average(result => result.IntervalScore), 0),
            Cell.Fixed(own.Average(result => result.RiskiestShare), 2),
        });
        return new(["model", .. ScoreHeaders], [.. rows], "Over all origins and horizons");
    }

    public static Table Scores(Backtest test) => new(
        ["origin", "horizon", "model", "assets", .. ScoreHeaders],
        [.. test.Results.Select(result => new Cell[]
        {
            Plain(result.Origin), Plain(result.Horizon), result.Model, result.Assets, Cell.Fixed(result.RankedProbabilityScore, 4),
            Cell.Of(result.AgainstBaseline, 4), Cell.Fixed(result.LogScore, 3), Held([result]), Cell.Fixed(result.IntervalScore, 0), Cell.Fixed(result.RiskiestShare, 2),
        })],
        "By origin and horizon");

    public static Table WorstCounts(Backtest test) => new(
        ["origin", "horizon", "found", .. test.Models],
        [.. test.Results.GroupBy(result => result.Trial).Select(same => (Cell[])[
            Plain(same.Key.Origin), Plain(same.Key.Horizon), same.First().Counts[^1].Actual, .. same.Select(result => Cell.Of(result.Counts[^1].Forecast, 0))])],
        $"Assets in the worst rating, {test.Results[0].Counts[^1].Rating}, with {Format.Percent(test.Level)} limits");

    public static IEnumerable<Block> Notes(Backtest test)
    {
        yield return new Note("For every score, lower is better. The ranked probability score (RPS) adds up the squared errors of an asset's cumulative " +
            "probabilities, and the log score is minus the log of the probability given to the rating found. The interval score is the width of a " +
            "count's limits, plus a penalty for missing. Riskiest tenth is the share of the assets thought most at risk that were found in the worst rating.");
        yield return new Note("No change keeps each asset's latest rating. The counted matrix repeats the shares of transitions counted in the past.");
        if (test.Untested.Count > 0)
        {
            yield return new Note($"There were no inspections, or hardly any, to predict at {Format.List(test.Untested, 8)}.");
        }

        if (test.Schedule.IsSample)
        {
            yield return new Note($"The test used an even sample of {Format.Count(test.Schedule.AssetCount, "asset")}.");
        }
    }

    private static string[] ScoreHeaders => ["RPS", "less the best baseline's", "log score", "limits held", "interval score", "riskiest tenth"];

    private static Cell Plain(double value) => new(Format.Plain(value), value);

    private static string Held(IReadOnlyList<BacktestResult> results) =>
        $"{results.Sum(result => result.Counts.Count(count => count.Held))} of {results.Sum(result => result.Counts.Count)}";

    private static string BestBaseline(Backtest test) => test.Models.Take(Baselines.All.Count).MinBy(model => ScoreDifference.MeanScore(test[model]))!;

    private static string Ranking(Backtest test, string model)
    {
        var name = BestBaseline(test);
        var (ours, theirs) = (ScoreDifference.MeanScore(test[model]), ScoreDifference.MeanScore(test[name]));
        var difference = ScoreDifference.Of(test[model], test[name]);
        var finding = difference.Upper < 0 ? "better than" : difference.Lower > 0 ? "worse than" : "no better, and no worse, than";
        var rival = name == Baselines.NoChange.Name ? "assuming no change" : "the counted matrix";
        return $"{CellText.Quote(model)} forecast the ratings {finding} {rival}: its score was {Format.Fixed(ours, 3)} against {Format.Fixed(theirs, 3)}.";
    }

    private static string Coverage(Backtest test, string model)
    {
        var counts = test[model].SelectMany(result => result.Counts).ToList();
        var (below, above) = (counts.Count(count => !count.Held && count.Actual < count.Forecast.Lower), counts.Count(count => !count.Held && count.Actual > count.Forecast.Upper));

        // Counts from one origin miss together, so only a doubling of the misses is taken as evidence.
        var expected = (1 - test.Level) * counts.Count;
        var advice = below + above > (2 * expected) + 1 ? "They are too narrow for this stock: allow a wider margin."
            : below + above < (expected / 2) - 1 ? "They may be wider than this stock needs."
            : "That is about as they should.";
        return $"Its {Format.Percent(test.Level)} limits held for {Held(test[model])} counts, with {below} found below them and {above} above. {advice}";
    }
}
