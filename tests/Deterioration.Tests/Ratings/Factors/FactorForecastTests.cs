using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;
using static Deterioration.Tests.Ratings.Factors.Districts;

namespace Deterioration.Tests.Ratings.Factors;

public sealed class FactorForecastTests
{
    private const double Spread = 0.8;

    private static readonly RatingModelFit ByAssets = Truth(Steps.VaryingByAsset(), Spread), ByDistricts = Truth(Steps.VaryingBy("district"), Spread);

    private static readonly RepairCosts Costs = new RepairCosts(1).WithRepair("patch", 3, 2, 10).WithRepair("replace", 4, 1, 100);

    [Fact]
    public void At_ANewAsset_AveragesOverTheFactorAndHoldsItInTheLimits()
    {
        var (asset, usual) = (ByAssets.At(), Given(Steps, ByAssets, 0).At().Life.Value);
        double Reached(double years) => Mean(Spread, log => Given(Steps, ByAssets, log).At().TimeToReach(4).ProbabilityWithin(years).Value);

        Assert.Equal(Reached(15), asset.TimeToReach(4).ProbabilityWithin(15).Value, 1e-3);
        Assert.Equal(Reached(15), asset.RatingDistribution(15)[15, 4].Value, 1e-3);
        Assert.Equal(0.05, Reached(asset.TimeToReach(4).Quantile(0.05).Value), 1e-3);
        Assert.Equal(Spread * Spread / 2, Math.Log(asset.Life.Value / usual), 0.01);
        Assert.Equal(2 * 1.96 * Spread, Math.Log(asset.Life.Upper / asset.Life.Lower), 0.04);
        Assert.Equal(usual / 2, asset.WithFactor(2).Life.Upper, 1e-9);
        Assert.Contains("differences between assets", asset.ToString(), StringComparison.Ordinal);
        var ends = Enumerable.Range(0, 4000).Count(seed => asset.SamplePath(seed)[^1].Age < 15) / 4000.0;
        Assert.Equal(Reached(15), ends, 4 * Math.Sqrt(0.25 / 4000));
    }

    [Fact]
    public void For_AKnownDistrict_WeighsItsFactorByItsInspections()
    {
        var data = ByDistrict(12, 4, Spread);
        var expected = Posterior(Steps, ByDistricts, Only(data, "district", "d2"), given => given.At().TransitionMatrix(5)[1, 1].Value);

        Assert.Equal(expected, ByDistricts.At().For("d2", data).TransitionMatrix(5)[1, 1].Value, 1e-3);
    }

    [Fact]
    public void Outlook_AKnownAsset_IsTheProbabilityOfItsLongerHistory()
    {
        var model = Steps.WithPhases(2).WithMisreading(2, 3).WithRepair(4, 1);
        var truth = model.VaryingByAsset().WithParameters(Scale, -1.5, -1.2, -2.2, 0.1, 0.4, 0.05, Spread, 0.2);
        var data = truth.Simulate(12, [3, 6, 9]);
        var at = new Outlook(truth, data).At(truth.Estimation.Point, withRepairs: true);

        for (var asset = 0; asset < 12; asset++)
        {
            var rows = data.Visits.Where(visit => visit.Asset == asset && visit.Time > 0).Select(visit => $"a,{(int)visit.Time},{visit.Rating + 1},0\n");
            double Likelihood(string more) => Math.Exp(truth.LogLikelihoodOf(Data.Sample.Histories($"asset,time,rating,built\n{string.Concat(rows)}{more}", null, "1,2,3,4", "built")));

            Assert.All(at.Recorded(asset, 14).Index(), each => Assert.Equal(Likelihood($"a,14,{each.Index + 1},0") / Likelihood(""), each.Item, 2e-3));
        }
    }

    [Fact]
    public void Outlook_AssetsOfOneDistrict_MoveTogetherAndAverageToTheCentre()
    {
        var outlook = new Outlook(ByDistricts, Data.Sample.Histories("asset,time,rating,district\na,0,1,x\nb,0,1,x\nc,0,1,y\nd,0,1,z\nd,1,1,z", null, "1,2,3,4"));
        var worlds = Array.ConvertAll(FactorWorld.Points(ByDistricts, 400), point => outlook.At(point, withRepairs: true));
        double[] Stays(int asset) => Array.ConvertAll(worlds, world => world.Ratings(asset, 4)[0]);
        var mean = Mean(Spread, log => Math.Exp(-4 * Math.Exp(log - 1.5)));

        Assert.Equal(Stays(0), Stays(1));
        Assert.Equal(0, MathNet.Numerics.Statistics.Correlation.Pearson(Stays(0), Stays(2)), 4 / Math.Sqrt(400));
        Assert.Equal(mean, Samples.Mean(Stays(0)), 4 * Math.Sqrt(Samples.Variance(Stays(0)) / 400));
        Assert.Equal(Mean(Spread, log => Math.Exp(-8 * Math.Exp(log - 1.5))) - (mean * mean), Samples.Variance(Stays(0)), 0.012);
        Assert.Equal(mean, outlook.At(ByDistricts.Estimation.Point, withRepairs: true).Ratings(0, 4)[0], 2e-4);
    }

    [Fact]
    public void Stock_KnownAssets_UsesEachOnesHistory()
    {
        var data = ByAsset(20, Spread);
        var stock = ByAssets.Stock(data);

        var risks = stock.ChanceOfReaching(4, 6);

        var expected = data.AssetNames.Select(name => Only(data, "asset", name)).Select(own =>
            Posterior(Steps, ByAssets, own, given => given.At().TransitionMatrix(6)[own.Visits[^1].Rating + 1, 4].Value)).ToList();
        Assert.All(data.AssetNames.Zip(expected), each => Assert.Equal(each.Second, risks[each.First].Value, 3e-3));
        Assert.Equal(expected.Average(), stock.RatingDistribution(6)[6, 4].Value, 5e-3);
    }

    [Fact]
    public void Forecast_ANewStock_HasWideLimitsOnlyIfItSharesOneFactor()
    {
        RepairPolicy[] policy = [new("replace", 1, [(4, "replace")])];
        RepairCourse Course(RatingModelFit fit) => Costs.Forecast(fit.At().Stock(1000, 0, 0, 0), policy, years: 20).Courses[0];
        var mean = Mean(Spread, log => Course(Given(Steps, ByAssets, log)).MeanSpending.Value);

        var (apart, together) = (Course(ByAssets), Course(ByDistricts));

        Assert.Equal(1, apart.MeanSpending.Value / mean, 0.01);
        Assert.Equal(1, together.MeanSpending.Value / mean, 0.01);
        Assert.InRange(apart.MeanSpending.Upper / apart.MeanSpending.Lower, 1, 1.2);
        Assert.Equal(1, together.MeanSpending.Upper / Course(Given(Steps, ByAssets, (1.96 * Spread) - (Spread * Spread / 2))).MeanSpending.Value, 0.02);
        Assert.Contains("differences between groups", together.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Compare_ANewAsset_CostsTheMeanOverFactors()
    {
        RepairPolicy[] policy = [new("both", 2, [(3, "patch"), (4, "replace")])];
        double Cost(RatingForecast asset) => Costs.Compare(asset, policy).Best.DiscountedCost.Value;

        Assert.Equal(1, Cost(ByAssets.At()) / Mean(Spread, log => Cost(Given(Steps, ByAssets, log).At())), 0.01);
        Assert.Equal(Costs.Optimal(Given(Steps, ByAssets, Math.Log(3)).At(), 2).Best.DiscountedCost.Value, Costs.Optimal(ByAssets.At().WithFactor(3), 2).Best.DiscountedCost.Value, 1e-6);
    }

    // The predictions, each from the pairs before, multiply to the likelihood.
    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 30)]
    public void Predictions_Always_MultiplyToTheLikelihood(bool isMisread, int districts)
    {
        var truth = isMisread ? Steps.WithMisreading(2, 1).VaryingBy("district").WithParameters(Scale, -1.5, -1.8, -2.2, Spread, 0.2) : ByDistricts;
        var data = truth.Simulate(Assets(90, districts), [2, 4, 7, 10]);

        var predictions = PairPredictions.Of(truth, truth.Past(data));

        Assert.Equal(truth.LogLikelihoodOf(data), predictions.Set.Pairs.Select((pair, i) => Math.Log(predictions[i][pair.To])).Sum(), 0.01);
    }

    [Fact]
    public void CheckTransitions_AssetsThatDiffer_PassesOnlyWithFactors()
    {
        var data = ByAsset(1500, 1.2);

        Assert.Contains("Every count is within", Steps.VaryingByAsset().Fit(data).CheckTransitions().ToString(), StringComparison.Ordinal);
        Assert.Contains("misses these counts", Steps.Fit(data).CheckTransitions().ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void HistoryOf_AMisreadAsset_IsAveragedOverItsFactor()
    {
        var model = Steps.WithMisreading(2, 1);
        var truth = model.VaryingByAsset().WithParameters(Scale, -1.5, -1.8, -2.2, Spread, 0.3);
        var data = Data.Sample.Histories("asset,time,rating,built\na,2,1,0\na,4,1,0\na,6,4,0", null, "1,2,3,4", "built");
        double Chance(RatingModelFit fit) => fit.HistoryOf("a", data).Rows[1].Chances![1];

        Assert.Equal(Posterior(model, truth, data, Chance), Chance(truth), 1e-3);
    }

    private static double Posterior(RatingModel plain, RatingModelFit fit, Inspections own, Func<RatingModelFit, double> quantity)
    {
        double Weighted(Func<RatingModelFit, double> of) => Mean(Spread, log => Given(plain, fit, log) is var given ? Math.Exp(given.LogLikelihoodOf(own)) * of(given) : 0);
        return Weighted(quantity) / Weighted(_ => 1);
    }
}
