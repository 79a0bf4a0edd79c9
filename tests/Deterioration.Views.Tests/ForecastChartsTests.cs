using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Views.Tests;

public class ForecastChartsTests
{
    private static readonly Backtest Test = Inspections.Read(Repository.File("examples/bridges-simulated.csv"), "bridge", "year", "rating")
        .Backtest(new() { Origins = [2016], Horizons = [2, 4], Forecasters = [new("ours", new RatingModel().WithRepairsSeen())] });

    private static IEnumerable<BacktestResult> Ours => Test.Results.Where(result => result.Model == "ours");

    [Fact]
    public void ToChart_OfABacktest_SetsEachCountFoundBesideItsForecast()
    {
        var traces = Test.ToChart().Traces();
        var found = traces.FindAll(trace => (string?)trace["name"] == "found");
        var forecast = traces.FindLast(trace => (string?)trace["name"] == "ours")!;

        Assert.Equal(5, found.Count);
        Assert.Equal(Ours.Select(result => (double)result.Counts[^1].Actual), found[^1]["x"].Numbers());
        Assert.All(Ours.Zip(forecast["x"].Numbers()), pair => Assert.Equal(1, pair.Second / pair.First.Counts[^1].Forecast.Value, 1e-3));
    }

    [Fact]
    public void ScorePlot_FromOneOrigin_HasABarForEachHorizonsScore()
    {
        var bars = Test.ScorePlot().Traces().Single(trace => (string?)trace["name"] == "ours");

        Assert.Equal(2, bars["y"].Numbers().Length);
        Assert.All(Ours.Zip(bars["y"].Numbers()), pair => Assert.Equal(pair.First.RankedProbabilityScore, pair.Second, 1e-3));
    }
}
