using Deterioration.Policies;
using Deterioration.Ratings;

namespace Deterioration.Views.Tests;

public sealed class RepairChartsTests
{
    private static readonly RatingForecast Deck = MarkovHazardModel.FromLives([8, 12]).At();
    private static readonly RepairCosts Costs = new RepairCosts(1).WithRepair("patch", 2, 1, 20).WithRepair("renew", 3, 1, 100);
    private static readonly RepairPolicy[] Policies = [new("<b>late", 2, (3, "renew")), new("early", 2, (2, "patch"), (3, "renew"))];

    [Fact]
    public void ToChart_Comparison_HasABarForEachPolicy()
    {
        var comparison = Costs.Compare(Deck, Policies, CostCriterion.LongRunAverage);
        var bars = comparison.ToChart().Traces();
        Assert.Equal(["&lt;b&gt;late", "early"], bars[0]["x"].Texts());
        Assert.Equal(comparison.Outcomes.Select(outcome => outcome.AverageCost.Value), bars[0]["y"].Numbers());
        Assert.Equal(comparison.Outcomes.Select(outcome => outcome.WorstShare.Value), bars[1]["y"].Numbers());
    }

    [Fact]
    public void ToChart_InspectionChoice_MarksTheBestAndThoseThatFail()
    {
        var choice = Costs.BestInterval(Deck, 0.05);
        Assert.Equal([choice.Policy.Interval], choice.ToChart().Traces().First(trace => (string?)trace["name"] == "Best")["x"].Numbers());
        Assert.All(Costs.BestInterval(Deck, 1e-6).ToChart().Traces(), trace => Assert.Equal("Fails the limit", (string?)trace["name"]));
    }

    [Fact]
    public void ToChart_Forecast_DrawsSpendingAndRatings()
    {
        var forecast = Costs.Forecast(Deck.Stock(50, 30, 20), Policies, 20, budget: 400);
        var lines = forecast.ToChart().Traces();
        Assert.Equal(forecast["early"].Spending.Select(year => year.Value), lines[1]["y"].Numbers());
        Assert.Equal(forecast["early"].Ratings.Shares.Select(year => year[2].Value), lines[3]["y"].Numbers());
        Assert.Equal(6, forecast.RatingPlot().Traces().Count);
    }
}
