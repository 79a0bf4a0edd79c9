using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings;

namespace Deterioration.Tests.Policies;

public sealed class RepairForecastTests
{
    private static readonly RepairExample Deck = RepairExample.Deck;
    private static readonly int[] Counts = [600, 1200, 1800, 1500, 900];

    [Theory]
    [InlineData(3, null, false)]
    [InlineData(0.5, null, false)]
    [InlineData(2, 60_000.0, false)]
    [InlineData(2, 60_000.0, true)]
    public void Forecast_SpendingAndRatings_MatchSimulatedStocks(double interval, double? budget, bool preventionFirst)
    {
        var policy = Preventive(interval).WithPriority(preventionFirst ? [3, 4] : []);
        var course = Deck.Costs.Forecast(Deck.Asset.Stock(Counts), [policy], 12, budget).Courses[0];
        var runs = Enumerable.Range(0, 30).Select(seed => Simulate(policy, preventionFirst ? [2, 3, 4] : [4, 3, 2], budget, new RandomStream(seed))).ToList();
        RepairExample.ExpectMean(course.DiscountedCost.Value, runs.Select(run => run.Discounted));
        foreach (var year in (int[])[0, 4, 11])
        {
            RepairExample.ExpectMean(course.Spending[year].Value, runs.Select(run => run.Spending[year]));
            RepairExample.ExpectMean(course.Deferred[year].Value, runs.Select(run => run.Deferred[year]));
        }

        for (var rating = 0; rating < Deck.Size; rating++)
        {
            RepairExample.ExpectMean(course.Ratings[12, rating + 1].Value, runs.Select(run => run.Ratings.Average(each => each == rating ? 1 : 0)));
        }

        Assert.Equal(budget is not null, course.Deferred[0].Value > 0);
    }

    [Fact]
    public void Forecast_FarAhead_SettlesOnTheLongRunFigures()
    {
        var costs = (Deck with { YearlyCosts = new double[5] }).Costs;
        var course = costs.Forecast(Deck.Asset.Stock(Counts), [Preventive(1), Preventive(4).Named("rare")], 400);
        var outcomes = costs.Compare(Deck.Asset, [Preventive(1), Preventive(4).Named("rare")]);
        Assert.Equal(outcomes["rare"].AverageCost.Value, course["rare"].Spending[^1].Value / 6000, 1e-9);
        Assert.Equal(outcomes["preventive"].WorstShare.Value, course["preventive"].Ratings[400, 5].Value, 1e-9);
    }

    [Fact]
    public void Forecast_MixedStockWithNoRepairs_IsTheStocksOwnForecast()
    {
        var stock = new MarkovHazardModel("load").Fit(Examples.Simulated(37)).Stock();
        var course = new RepairCosts(1).Forecast(stock, [new("none", 3)], 10).Courses[0];
        foreach (var (ours, theirs) in course.Ratings.Shares[10].Zip(stock.RatingDistribution(10).Shares[10]))
        {
            Assert.Equal(theirs.Value, ours.Value, 1e-12);
            Assert.Equal(theirs.Upper, ours.Upper, 1e-12);
        }
    }

    [Fact]
    public void Forecast_BudgetThatAlwaysBinds_TiesOnCostAndDiffersInCondition()
    {
        var costs = (Deck with { YearlyCosts = new double[5] }).Costs;
        var forecast = costs.Forecast(Deck.Asset.Stock(Counts), [Preventive(2), Preventive(2).WithPriority(3, 4).Named("early")], 40, 18_000);
        Assert.All(forecast.Courses, course => Assert.Equal(18_000, course.MeanSpending.Value, 1e-6));
        Assert.All(forecast.Courses, course => Assert.Equal(0.5, course.ProbabilityCheapest));
        Assert.Equal(1, forecast.Courses.MinBy(course => course.Ratings[40, 5].Value)!.ProbabilityFewestWorst);
    }

    [Fact]
    public void RepairCosts_ReplacementModel_DoNotCountItsOwnReplacements()
    {
        var replaced = ReplacementModel.FromHazards(Deck.Hazards, replacementRate: 0.5).At();
        Assert.Equal(Deck.Costs.Optimal(Deck.Asset, 3).Best.DiscountedCost, Deck.Costs.Optimal(replaced, 3).Best.DiscountedCost);
        Assert.Equal(Spending(Deck.Asset), Spending(replaced));

        static IReadOnlyList<Estimate> Spending(RatingForecast asset) => Deck.Costs.Forecast(asset.Stock(Counts), [Preventive(3)], 10).Courses[0].Spending;
    }

    [Fact]
    public void RepairCosts_CriteriaChangeModel_AreThoseOfItsHiddenRatings()
    {
        var fit = CriteriaChangeModel.FromLives(
            [.. Deck.Hazards.Select(hazard => 1 / hazard)], "1=1;2=1,2;3=2;4=3;5=4", RatingScale.Numbered(4), RatingScale.Numbered(5), 0.6);
        Assert.Equal(Deck.Costs.Optimal(Deck.Asset, 3).Best.DiscountedCost.Value, Deck.Costs.Optimal(fit.At(), 3).Best.DiscountedCost.Value, 1e-9);

        // Seen only under the old criteria, so the stock starts from a mixture of new ratings. Cost is linear in that.
        var stock = fit.Stock(fit.SimulateChange(assets: 200, times: [4, 8], changed: 9));
        var expected = stock.RatingDistribution(1).Shares[0].Select((share, rating) =>
            200 * share.Value * Cost(Deck.Asset.Stock([.. Enumerable.Range(0, Deck.Size).Select(other => other == rating ? 1 : 0)]))).Sum();
        Assert.Equal(1, Cost(stock) / expected, 1e-9);

        static double Cost(StockForecast assets) => Deck.Costs.Forecast(assets, [Preventive(3)], 10).Courses[0].DiscountedCost.Value;
    }

    [Fact]
    public void Forecast_BadInput_IsRefused()
    {
        var stock = Deck.Asset.Stock(Counts);
        Assert.Contains("which cost 6000 a year", Examples.Refusal(() => Deck.Costs.Forecast(stock, [Preventive(2)], budget: 100)));
        Assert.Contains("budget of NaN", Examples.Refusal(() => Deck.Costs.Forecast(stock, [Preventive(2)], budget: double.NaN)));
        Assert.Contains("has 2.5", Examples.Refusal(() => Deck.Costs.Forecast(stock, [Preventive(2.5)])));
        Assert.Contains("from 1 to 500", Examples.Refusal(() => Deck.Costs.Forecast(stock, [Preventive(2)], 0)));
        Assert.Contains("each of the ratings 1, 2, 3, 4, 5", Examples.Refusal(() => Deck.Asset.Stock(1, 2)));
    }

    private static RepairPolicy Preventive(double interval) => new("preventive", interval, (3, "seal"), (4, "patch"), (5, "renew"));

    // Whole assets, one by one. Money too little for a repair buys it with a matching probability, as if it were carried over.
    private static (double[] Spending, double[] Deferred, int[] Ratings, double Discounted) Simulate(RepairPolicy policy, int[] order, double? budget, RandomStream random)
    {
        int[] ratings = [.. Counts.SelectMany((count, rating) => Enumerable.Repeat(rating, count))];
        var (rule, step, cohorts) = (Deck.Rule(policy), Math.Min(1, policy.Interval), (int)Math.Max(1, policy.Interval));
        var (spending, deferred, discounted) = (new double[12], new double[12], 0.0);
        for (var time = 0.0; time < 12; time += step)
        {
            var found = Enumerable.Range(0, ratings.Length).Where(asset => asset % cohorts == (int)time % cohorts).ToLookup(asset => ratings[asset]);
            var spent = Deck.Inspection * found.Sum(same => same.Count());
            foreach (var asset in order.SelectMany(rating => found[rating]))
            {
                var repair = rule[ratings[asset]];
                var paid = Math.Min(repair.Cost, (budget ?? double.MaxValue) - spent);
                (spent, ratings[asset]) = (spent + paid, random.Uniform() * repair.Cost < paid ? repair.To : repair.From);
                deferred[(int)time] += repair.Cost - paid;
            }

            spending[(int)time] += spent;
            discounted += spent * Math.Pow(1 + Deck.Rate, -time);
            for (var asset = 0; asset < ratings.Length; asset++)
            {
                discounted += Deck.Wear(ref ratings[asset], time, time + step, Deck.Rate, random);
            }
        }

        return (spending, deferred, ratings, discounted);
    }
}
