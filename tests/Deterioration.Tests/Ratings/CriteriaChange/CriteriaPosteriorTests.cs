using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.CriteriaChange;

public sealed class CriteriaPosteriorTests
{
    [Theory]
    [InlineData(Lamps.Pattern, true)]
    [InlineData(Lamps.Pattern, false)]
    [InlineData("unknown", true)]
    public void Sample_GibbsOverHiddenRatings_AgreesWithNuts(string pattern, bool withBuildDates)
    {
        var (model, data) = (new CriteriaChangeModel(pattern), withBuildDates ? Lamps.Simulated(120) : Lamps.WithoutBuildDates(Lamps.Simulated(120)));
        var prior = Prior.Normal(sd: 1, mean: -2);

        var nuts = model.Sample(data, prior, new() { Sampler = Sampler.Nuts, Chains = 2, Draws = 1500 });
        var gibbs = model.Sample(data, prior, new() { Sampler = Sampler.Gibbs, Chains = 2, Draws = withBuildDates ? 6000 : 12_000 });

        Assert.All(nuts.Parameters.Zip(gibbs.Parameters), two =>
        {
            var (first, second) = two;
            var ess = Math.Min(first.EssBulk!.Value, second.EssBulk!.Value);
            Assert.InRange(ess, 400, double.MaxValue);
            Assert.Equal(first.Estimate, second.Estimate, 4 * double.Hypot(first.MonteCarloError!.Value, second.MonteCarloError!.Value));

            // The relative error of a standard deviation, for tails as heavy as an exponential's.
            Assert.Equal(1, first.StandardError!.Value / second.StandardError!.Value, 4 * Math.Sqrt(4 / ess));
        });
    }

    [Theory]
    [InlineData(Sampler.Automatic)]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    public void Sample_RatedUnderBothCriteriaAtOnce_GivesTheBetaPosterior(Sampler sampler)
    {
        // Seven lamps in C were old OK and two were old B, and the prior adds 2 and 3: Beta(9, 5).
        var lines = Enumerable.Range(0, 9).SelectMany(lamp => new[] { $"{lamp},10,{(lamp < 7 ? "OK" : "B")},0,old", $"{lamp},10,C,0,new" });
        var data = CriteriaInspections.Read(Lamps.Frame(["asset,time,rating,built,era", .. lines]), "asset", "time", "rating", Changeover.InColumn("era"), Lamps.Old, Lamps.New, "built");

        var share = Lamps.Model.WithConversionPrior("C", ("OK", 2), ("B", 3)).Sample(data, Prior.Normal(sd: 0.5, mean: -2), new() { Sampler = sampler })["C as old OK"];

        Assert.Equal(9.0 / 14, share.Estimate, 4 * share.MonteCarloError!.Value);
        Assert.Equal(1, share.StandardError!.Value / Math.Sqrt(9.0 * 5 / (14 * 14 * 15)), 4 / Math.Sqrt(share.EssTail!.Value));
    }

    [Fact]
    public void Sample_UnknownCorrespondenceWithNoOldData_IsUniformOverTheOrderedMatrices()
    {
        var data = new CriteriaChangeModel("1=1;2=1;3=2").WithParameters(RatingScale.Numbered(2), RatingScale.Numbered(3), -2, -2).SimulateChange(50, [10], 0);

        var posterior = new CriteriaChangeModel("unknown").Sample(data, Prior.Normal(sd: 1, mean: -2), new() { Sampler = Sampler.Nuts });

        // The order statistics of three uniform numbers.
        Assert.All(posterior.Parameters.Skip(2), (share, rank) => Assert.Equal((3 - rank) / 4.0, share.Estimate, 4 * share.MonteCarloError!.Value));
    }

    [Fact]
    public void Of_PosteriorsOfTwoConversions_PrefersTheTrueOneByAsset()
    {
        var data = Lamps.Simulated(400);
        var (free, wrong) = (Lamps.Model.Sample(data), Lamps.Model.WithConversion("C", ("OK", 0.3), ("B", 0.7)).Sample(data));

        var models = ModelComparison.Of(("free", free), ("wrong", wrong)).Models;

        Assert.Equal(400, free.Pointwise()!.UnitOf.Length);
        Assert.Equal(Lamps.Model.Fit(data).Aic!.Value, models[0].Loo!.Value, 1.5);
        Assert.True(models[1].Difference > 3 * models[1].DifferenceError);
        Assert.Empty(free.Warnings);
        Assert.Equal(1, free.Translate().Rows[0].Chances!.Sum(), 1e-12);
    }

    [Fact]
    public void WithPrior_ThenUpdate_IsThePosteriorOfThatPrior()
    {
        var (prior, data) = (Prior.Vague.WithLife("OK", 5).WithLife("C", 10).WithLife("B", 20), Lamps.Simulated(100));

        var before = Lamps.Model.WithPrior(Lamps.Old, Lamps.New, prior);

        Assert.Equal(10, before.At().Lives[1].Value, 0.01);
        Assert.Equal(3, before.Parameters.Count);
        Assert.Equal(Lamps.Model.Sample(data, prior, new() { Threads = 1 }).Parameters, before.Update(data).Parameters);
    }
}
