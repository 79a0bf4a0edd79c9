using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Views.Tests;

public class FactorChartsTests
{
    [Fact]
    public void ToChart_AFewAssets_NamesEachWithItsFactorAndChance()
    {
        var factors = Factors(12);

        var chart = factors.ToChart();

        Assert.Equal(factors.Select(each => each.Name), chart.Figure()["layout"]!["yaxis"]!["ticktext"].Texts());
        Assert.All(factors.Zip(chart.Traces()[0]["x"].Numbers()), each => Assert.Equal(each.First.Factor.Value, each.Second, 1e-4));
        Assert.Equal(2, chart.Traces()[1]["x"].Numbers().Sum(), 1e-4);
    }

    [Fact]
    public void ToChart_ManyAssets_FallsFromTheFirstRankToTheLast()
    {
        var factors = Factors(500);

        var line = factors.ToChart().Traces()[1];

        Assert.Equal((1, 500), (line["x"].Numbers()[0], line["x"].Numbers()[^1]));
        Assert.Equal(factors[0].Factor.Value, line["y"].Numbers()[0], 1e-4);
        Assert.Equal(line["y"].Numbers().OrderDescending(), line["y"].Numbers());
    }

    private static GroupFactors Factors(int assets)
    {
        var truth = new RatingModel().VaryingByAsset().WithParameters(RatingScale.Numbered(3), -1.5, -2, 0.8);
        return truth.Factors(truth.Simulate(assets, [3, 6, 9]));
    }
}
