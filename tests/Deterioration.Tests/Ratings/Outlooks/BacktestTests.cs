using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Ratings.Outlooks;

public sealed class BacktestTests
{
    // Up to 2001, rating 1 stays once in two, and rating 2 always.
    private static readonly Inspections Four = Histories("asset,year,rating\na,2000,1\na,2001,1\na,2002,3\nb,2000,1\nb,2001,2\nb,2002,2\nc,2000,2\nc,2001,2\nc,2002,2\nd,2001,1\nd,2002,1");

    private static readonly Forecaster Fixed = Forecaster.FromProbabilities("fixed", _ => _ => [0.5, 0.3, 0.2]);

    [Fact]
    public void Backtest_FourAssets_HasTheScoresWorkedOutOnPaper()
    {
        var data = Inspections.Read(Four.Records, "asset", "year", "rating", RatingScale.Numbered(3));

        var test = data.Backtest(new() { Origins = [2001], Horizons = [1], Forecasters = [Fixed] });

        var (unchanged, counted, own) = (test["no change"][0], test["counted matrix"][0], test["fixed"][0]);
        Assert.Equal([2 / 4.0, (1.25 + 0.25) / 4, (0.89 + (3 * 0.29)) / 4], test.Results.Select(result => result.RankedProbabilityScore), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(-Math.Log(0.2 * 0.3 * 0.3 * 0.5) / 4, own.LogScore, 1e-9);
        Assert.Equal(double.PositiveInfinity, unchanged.LogScore);
        Assert.Equal(own.RankedProbabilityScore - counted.RankedProbabilityScore, own.AgainstBaseline.Value, 1e-9);
        Assert.Equal([1, 2, 1], own.Counts.Select(count => count.Actual));
        Assert.Equal([false, true, false], unchanged.Counts.Select(count => count.Held));
        Assert.Equal(2 * 20 / 3.0, unchanged.IntervalScore, 1e-9);
        Assert.Equal(0.25, own.RiskiestShare, 1e-9);
    }

    [Fact]
    public void Backtest_ScramblingEveryRowAfterTheOrigin_ChangesNoForecast()
    {
        var (rows, random) = (new Panel(1, 8).Rows(240, asset => Enumerable.Range(0, 8).Select(year => year + (asset % 4 / 4.0))), new RandomStream(1));
        var options = new BacktestOptions
        {
            Origins = [2005],
            Horizons = [2],
            Forecasters = [Forecaster.Default, new("loaded", RatingModel.Parse("shared=load,category(kind)").WithRepairsSeen()), new("paper", past => new MarkovHazardModel().Fit(past))],
        };

        // The later rows also bring a rating, a category and loads that the past never had.
        var honest = Read((row, _) => $"{row.Rating + 1},{row.Asset % 5},{row.Asset % 2}").Backtest(options);
        var scrambled = Read((row, isLater) => isLater ? $"{1 + random.Next(4)},{random.Next(900)},{random.Next(3)}" : $"{row.Rating + 1},{row.Asset % 5},{row.Asset % 2}").Backtest(options);

        Assert.NotEqual(honest.Results[^1].RankedProbabilityScore, scrambled.Results[^1].RankedProbabilityScore);
        Assert.Equal(honest.Results.SelectMany(result => result.Chances.SelectMany(each => each)), scrambled.Results.SelectMany(result => result.Chances.SelectMany(each => each[..3])));
        Assert.Equal(honest.Results.SelectMany(result => result.Counts).Select(count => count.Forecast), scrambled.Results.SelectMany(result => result.Counts.Take(3)).Select(count => count.Forecast));

        Inspections Read(Func<(int Asset, double Time, int Rating), bool, string> rest) =>
            Histories("asset,time,rating,load,kind\n" + string.Concat(rows.Select(row => FormattableString.Invariant($"{row.Asset},{row.Time},{rest(row, row.Time > 2005)}\n"))));
    }

    [Fact]
    public void Backtest_OfTheSimulatedPanel_FindsThatLeavingOutRepairsLoses()
    {
        var test = Datasets.SimulatedBridgePanel().Backtest(new() { Horizons = [8], Forecasters = [new("paper", past => new MarkovHazardModel().Fit(past))] });

        Assert.Contains("worse than the counted matrix", test.Verdict, StringComparison.Ordinal);
        Assert.Contains("too narrow", test.Verdict, StringComparison.Ordinal);
        Assert.All(test["paper"], result => Assert.True(result.Counts[^1].Forecast.Lower > result.Counts[^1].Actual));
    }

    [Fact]
    public void Backtest_BadRequests_AreRefused()
    {
        Refuses(() => Four.Backtest(new() { Origins = [2001], Forecasters = [Fixed] }), "\"fixed\" must give 2 probabilities");
        Refuses(() => Four.Backtest(new() { Origins = [1990], Forecasters = [Fixed] }), "origin 1990");
        Refuses(() => Four.Backtest(new() { Origins = [2001], Horizons = [9], Forecasters = [Fixed] }), "2001 + 9");
        Refuses(() => Four.Backtest(new() { Forecasters = [Fixed, Fixed] }), "a name of its own");
    }
}
