using Deterioration.Data;
using Deterioration.Ratings;
using MathNet.Numerics.Distributions;
using Microsoft.Data.Analysis;
using static Deterioration.Tests.Ratings.Examples;

namespace Deterioration.Tests.Ratings;

public class ForecastTests
{
    // With equal hazards, the number of steps is Poisson and the time for several is gamma.
    private static readonly RatingForecast Equal = MarkovHazardModel.FromHazards([0.2, 0.2, 0.2]).At();

    [Fact]
    public void RatingDistribution_EqualHazards_IsPoisson()
    {
        Assert.Equal(Poisson.PMF(3.4, 2), Equal.RatingDistribution(50)[17, 3].Value, 1e-12);
        Assert.Equal(Poisson.PMF(0.5, 1), Equal.RatingDistribution(2.5, from: 2)[2.5, 3].Value, 1e-12);
        Assert.Equal(Poisson.PMF(1.4, 1), Equal.TransitionMatrix(7)[1, 2].Value, 1e-12);
    }

    [Fact]
    public void TimeToReach_EqualHazards_IsGamma()
    {
        var time = Equal.TimeToReach(4);
        Assert.Equal(15, time.Mean.Value, 1e-12);
        Assert.All((double[])[0.01, 0.5, 0.99], share => Assert.Equal(share, Gamma.CDF(3, 0.2, time.Quantile(share).Value), 1e-8));
        Assert.Equal(Gamma.CDF(1, 0.2, 4), Equal.TimeToReach(3, from: 2).ProbabilityWithin(4).Value, 1e-12);
        Assert.Contains("not worse", Refusal(() => Equal.TimeToReach(2, from: 3)));
    }

    [Fact]
    public void SamplePath_OnAverage_IsTheExpectedPath()
    {
        const int Count = 2000;
        Assert.Equal(Equal.ExpectedPath()[4].Value, Enumerable.Range(0, Count).Average(seed => Equal.SamplePath(seed)[^1].Age), 4 * Math.Sqrt(75.0 / Count));
    }

    [Fact]
    public void Life_ItsInterval_IsNarrowerThanTheScenariosOfEveryRatingsLimit()
    {
        var fit = Truth.Model.Sample(Simulated(100));
        var forecast = fit.At(("load", 0));
        Assert.Equal(forecast.Lives.Sum(life => life.Lower), forecast.Pessimistic().Life.Value, 1e-3);
        Assert.Equal(forecast.Lives.Sum(life => life.Upper), forecast.Optimistic().Life.Value, 1e-3);
        Assert.True(forecast.Pessimistic().Life.Value < forecast.Life.Lower && forecast.Life.Upper < forecast.Optimistic().Life.Value);
        Assert.Equal(Estimate.Exact(Math.Exp(fit["1:intercept"].Estimate)).Upper, fit.PlugIn().At(("load", 0)).Hazards[0].Upper, 1e-10);
    }

    [Fact]
    public void Optimistic_AModelWithReplacement_KeepsIt()
    {
        var forecast = ReplacementModel.FromHazards([0.09, 0.06], 0.25).At();
        Assert.Equal(4 / (4 + (1 / 0.09) + (1 / 0.06)), forecast.Optimistic().RatingDistribution(200)[200, 3].Value, 1e-9);
    }

    [Fact]
    public void Stock_TwoAssets_AveragesTheirOwnForecasts()
    {
        var frame = new DataFrame(
            new StringDataFrameColumn("id", ["a", "a", "b", "b", "c"]),
            new StringDataFrameColumn("date", ["2010-01-01", "2016-01-01", "2018-01-01", "2020-01-01", "2020-01-01"]),
            new StringDataFrameColumn("rating", ["1", "2", "3", "1", "1"]),
            new StringDataFrameColumn("load", ["0", "1", "-1", "-1", ""]));
        var stock = Truth.Stock(Inspections.Read(frame, "id", "date", "rating", Truth.Scale));
        var (a, b) = (Truth.At(("load", 1)), Truth.At(("load", -1)));

        Assert.Equal((2, 1), (stock.Count, stock.Assets.LeftOut.Single().Count));
        Assert.Equal((a.TransitionMatrix(3)[1, 3].Value + b.TransitionMatrix(3)[1, 3].Value) / 2, stock.TransitionMatrix(3)[1, 3].Value, 1e-12);
        Assert.Equal((a.TransitionMatrix(9)[2, 3].Value + b.TransitionMatrix(9)[1, 3].Value) / 2, stock.RatingDistribution(20)[9, 3].Value, 1e-12);

        var risks = stock.ChanceOfReaching(4, by: new DateTime(2028, 1, 1));
        Assert.Equal(a.TransitionMatrix(12)[2, 4].Value, risks["a"].Value, 1e-12);
        Assert.Equal(b.TransitionMatrix(8)[1, 4].Value, risks["b"].Value, 1e-12);
        Assert.Contains("2020-01-01", Refusal(() => stock.ChanceOfReaching(4, by: new DateTime(2019, 1, 1))));
    }

    [Fact]
    public void Results_AllShowThemselves_AsTextAndAsFrames()
    {
        var fit = Truth.Model.Fit(Simulated(100));
        var forecast = fit.AtMeans();
        Result[] results =
        [
            fit, forecast, forecast.TransitionMatrix(), forecast.ExpectedPath(), forecast.RatingDistribution(10), forecast.TimeToReach(4),
            fit.HazardRatios(), fit.Stock(), fit.Stock().ChanceOfReaching(4, 5), fit.CheckTransitions(), fit.Surprises(),
        ];
        Assert.All(results, result => Assert.DoesNotContain("NaN", result.ToString()));
        Assert.All(results, result => Assert.InRange(result.ToDataFrame().Rows.Count, 1, 100));
        Assert.Equal(forecast.Lives[1].Upper, forecast.ToDataFrame()["expected life (years) upper"][1]);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Forecast_NoRealTime_IsRefused(double years)
    {
        Assert.Contains("zero or more", Refusal(() => Equal.TransitionMatrix(years)));
        Assert.Contains("positive", Refusal(() => Equal.RatingDistribution(years)));
        Assert.Contains("positive", Refusal(() => MarkovHazardModel.FromLives([years])));
    }
}
