using Deterioration.Ratings;

namespace Deterioration.Views.Tests;

public class ReplacementChartsTests
{
    private static readonly ReplacementFit Fit = new ReplacementModel().Fit(
        ReplacementModel.FromHazards([0.09, 0.06], 0.25).SimulateSurvey(Enumerable.Range(0, 2000).Select(i => 1.0 + (i % 50))));

    [Fact]
    public void ToChart_SharesByAge_HasBothModelsInEachRating()
    {
        var traces = Fit.SharesByAge().ToChart().Traces().ToLookup(trace => (string?)trace["name"]);

        foreach (var name in (string[])["Observed", "With replacements", "Ordinary model"])
        {
            Assert.Equal(3, traces[name].Count());
            Assert.Equal(1, traces[name].Sum(trace => trace["y"].Numbers()[^1]), 1e-6);
        }

        Assert.True(traces["Ordinary model"].First()["y"].Numbers()[^1] < traces["With replacements"].First()["y"].Numbers()[^1]);
    }

    [Fact]
    public void ToChart_AssetHistory_SpansItsAgeAndShowsTheCounts()
    {
        var history = Fit.HistoryOf("50");

        var traces = history.ToChart().Traces();

        var times = traces.Last(trace => (string?)trace["name"] == "The last one")["x"].Numbers();
        Assert.Equal((0, 50), (times[0], times[^1]));
        Assert.Equal(history.Counts[1].Value, traces[^1]["y"].Numbers()[1], 1e-6);
        Assert.EndsWith("+", traces[^1]["x"].Texts()[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void ToChart_ForecastAndProfile_DrawTheirNumbers()
    {
        var (forecast, test) = (Fit.ReplacementsPerYear(10), Fit.TestReplacement());

        var (yearly, profile) = (forecast.ToChart().Traces()[^1], test.ToChart().Traces()[^1]);

        Assert.Equal(forecast.Total.Value, yearly["y"].Numbers().Sum(), 0.01);
        Assert.Equal(test.Rate.Value, profile["x"].Numbers().Zip(profile["y"].Numbers()).MaxBy(point => point.Second).First, 1e-6);
    }
}
