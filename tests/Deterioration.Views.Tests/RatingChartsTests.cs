using Deterioration.Data;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Views.Tests;

public sealed class RatingChartsTests
{
    private static readonly MarkovHazardFit Truth = MarkovHazardModel.FromLives([4, 6], new RatingScale("good", "<i>fair", "poor"));
    private static readonly MarkovHazardFit Fitted = new MarkovHazardModel().Fit(Truth.Simulate(60, [2, 5, 10]));

    [Fact]
    public void ToChart_StatedPath_IsTheRunningSumOfLivesWithNoBand()
    {
        var chart = Truth.At().ExpectedPath().ToChart();

        Assert.Equal([0, 4, 10], chart.Traces().Single()["x"].Numbers(), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(["good", "&lt;i&gt;fair", "poor"], chart.Figure()["layout"]!["yaxis"]!["ticktext"].Texts());
    }

    [Fact]
    public void Path_Fitted_HasABandFromTheLowerToTheUpperAgesUnlessDeclined()
    {
        var path = Fitted.At().ExpectedPath();

        Assert.Equal([.. path.Ages.Select(age => age.Lower), .. path.Ages.Reverse().Select(age => age.Upper)], path.ToChart().Traces()[0]["x"].Numbers());
        Assert.Single(new Plot().Path(path, band: false).ToChart().Traces());
    }

    [Fact]
    public void Compare_PathsOnDifferentScales_IsRefused() =>
        Assert.Throws<DeteriorationException>(() => Plot.Compare(("a", Truth.At().ExpectedPath()), ("b", MarkovHazardModel.FromLives([1, 2]).At().ExpectedPath())));

    [Fact]
    public void ToChart_Distribution_StacksSharesThatStartWithTheBestAndSumToOne()
    {
        var layers = Truth.At().RatingDistribution(20).ToChart().Traces().ConvertAll(trace => trace["y"].Numbers());

        Assert.Equal(Math.Exp(-8 / 4.0), layers[0][8], 1e-12);
        Assert.All(Enumerable.Range(0, 21), year => Assert.Equal(1, layers.Sum(layer => layer[year]), 1e-12));
    }

    [Fact]
    public void SharePlot_OneRating_HasItsBandAndLine()
    {
        var distribution = Fitted.At().RatingDistribution(20);

        var traces = distribution.SharePlot("poor").Traces();

        Assert.Equal([distribution[7, "poor"].Upper, distribution[7, "poor"].Value], traces.Select(trace => trace["y"].Numbers()[7]));
    }

    [Fact]
    public void ToChart_TimeToTheNextRating_IsExponentialUpToItsNinetyNinthPercentile()
    {
        var trace = Truth.At().TimeToReach("<i>fair").ToChart().Traces().Single();

        Assert.All(trace["x"].Numbers().Zip(trace["y"].Numbers()), point => Assert.Equal(1 - Math.Exp(-point.First / 4), point.Second, 1e-10));
        Assert.Equal(0.99, trace["y"].Numbers()[^1], 1e-8);
    }

    [Fact]
    public void ToChart_TransitionMatrix_LeavesImprovementsEmpty()
    {
        var row = Truth.At().TransitionMatrix(6).ToChart().Traces()[0]["z"]![1].Numbers();

        Assert.True(double.IsNaN(row[0]));
        Assert.Equal(1 - Math.Exp(-1), row[2], 1e-12);
    }

    [Fact]
    public void ToChart_TransitionCheck_PairsObservedWithExpected()
    {
        var check = Fitted.CheckTransitions();

        var traces = check.ToChart().Traces();

        Assert.Equal(check["good", "poor"], ((int)traces[0]["y"].Numbers()[2], traces[1]["y"].Numbers()[2]));
    }

    [Fact]
    public void CompareLives_FittedAndStated_GivesADensityOverTheIntervalAndAMarker()
    {
        var (life, traces) = (Fitted.At().Life, Plot.CompareLives(("fitted", Fitted.At()), ("true", Truth.At())).Traces());

        var (x, y) = (traces[0]["x"].Numbers(), traces[0]["y"].Numbers());
        Assert.Equal(0.95, x.Zip(y).Where(point => life.Contains(point.First)).Sum(point => point.Second) * (x[1] - x[0]), 0.02);
        Assert.Equal(10, traces[1]["x"].Numbers().Single(), 1e-12);
        Assert.Equal([life.Value, life.Lower, life.Upper], Fitted.At().LifePlot().Figure()["layout"]!["shapes"]!.AsArray().Select(line => (double)line!["x0"]!));
    }

    [Fact]
    public void SamplePathPlot_Assets_AreTheForecastsSamplePaths()
    {
        var traces = Truth.At().SamplePathPlot(assets: 2, seed: 5).Traces();

        Assert.Equal(Truth.At().SamplePath(6).Select(step => step.Age), traces[1]["x"].Numbers()[..^1]);
        Assert.Equal([0, 1, 2, 2], traces[1]["y"].Numbers());
    }

    [Fact]
    public void Html_PathOfAFitWithWarnings_ShowsThemAboveTheChart()
    {
        var reversed = new DataFrame(new Int32DataFrameColumn("a", [1, 1, 2, 2]), new Int32DataFrameColumn("b", [1, 2, 1, 1]), new Int32DataFrameColumn("t", [1, 1, 1, 1]));
        var fit = new MarkovHazardModel().Fit(Inspections.ReadPairs(reversed, "a", "b", "t"));

        var parts = ChartHtml.Split(ResultCharts.Html(fit.At().ExpectedPath()));

        Assert.Equal(3, parts.Length);
        Assert.Contains("Warning.", parts[0], StringComparison.Ordinal);
        Assert.Equal("", ChartHtml.Split(ResultCharts.Html(Truth.At().ExpectedPath()))[0]);
    }
}
