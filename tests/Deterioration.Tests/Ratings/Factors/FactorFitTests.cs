using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings.Combined;
using static Deterioration.Tests.Data.Sample;
using static Deterioration.Tests.Ratings.Factors.Districts;

namespace Deterioration.Tests.Ratings.Factors;

public sealed class FactorFitTests
{
    private static readonly SamplerOptions Short = new() { Chains = 2, Warmup = 100, Draws = 300 };

    [Fact]
    public void Sample_TwelveDistricts_MatchesStanAndR()
    {
        var reference = Fixture.Read("factors.json");
        var rows = reference.Get<int[][]>("rows").Select(row => $"2,{string.Join(',', row)}").Prepend("interval,district,load,from,to,count");
        var data = Inspections.ReadPairs(Table(string.Join('\n', rows)), "from", "to", "interval", RatingScale.Numbered(3), null, "count", true);
        var model = Steps.WithShared("load").WithRepair(3, 2).VaryingBy("district");

        var posterior = model.Sample(data, Prior.Normal(2, -1).With("repair rate 3 to 2", -1, 2));

        Assert.Equal(reference.Number("logLikelihood"), model.WithParameters(data.Scale, reference.Get<double[]>("truth")).LogLikelihoodOf(data), 1e-5);
        Assert.Empty(posterior.Warnings);
        Assert.All(posterior.Parameters.Index(), each =>
        {
            var (i, ours) = each;
            var error = double.Hypot(reference.Get<double[]>("error")[i], ours.MonteCarloError!.Value);
            Assert.Equal(reference.Get<double[]>("mean")[i], ours.Estimate, 4 * error);
            Assert.Equal(reference.Get<double[]>("sd")[i], ours.StandardError!.Value, 4 * error);
        });

        // From 1,000 draws of the parameters, a 2.5% quantile has an error of about 0.02 of its interval's width, and a probability of 0.015.
        var factors = posterior.Factors();
        Assert.All(reference.Get<double[][]>("factors").Index(), each =>
        {
            var (ours, width) = (factors[$"{each.Index + 1}"], Math.Log(each.Item[2] / each.Item[1]));
            double[] found = [ours.Factor.Value, ours.Factor.Lower, ours.Factor.Upper];
            Assert.All(each.Item.Zip(found), two => Assert.Equal(0, Math.Log(two.First / two.Second), 0.08 * width));
            Assert.Equal(reference.Get<double[]>("amongFastestTwo")[each.Index], ours.ChanceAmongFastest, 0.04);
        });
    }

    [Fact]
    public void Fit_AssetsThatDiffer_RecoversTheTruthAndCoversTheirFactors()
    {
        var (truth, data) = (Truth(Steps.VaryingByAsset(), 0.8), ByAsset(2000, 0.8));
        var trueFactors = data.Visits.DistinctBy(visit => visit.Asset).ToDictionary(visit => data.AssetNames[visit.Asset], visit => data.Records["true factor"].Number(visit.Row));

        var fit = truth.Model.Fit(data);
        var factors = fit.WithLevel(0.9).Factors();

        Assert.Empty(fit.Warnings);
        Troubles.AssertRecovered(truth, fit);
        Assert.Equal(0.05, factors.Count(each => trueFactors[each.Name] < each.Factor.Lower) / 2000.0, 0.025);
        Assert.Equal(0.05, factors.Count(each => trueFactors[each.Name] > each.Factor.Upper) / 2000.0, 0.025);
        Assert.Equal(200, factors.Sum(each => each.ChanceAmongFastest), 1e-6);
        var (fastest, named) = (trueFactors.OrderByDescending(each => each.Value).Take(200).Select(each => each.Key).ToHashSet(), factors.Take(200).ToList());
        Assert.Equal(named.Sum(each => each.ChanceAmongFastest), named.Count(each => fastest.Contains(each.Name)), 4 * Math.Sqrt(200 * 0.25));
    }

    [Fact]
    public void Fit_WithAChangeOfCriteriaRepairsAndAge_RecoversTheTruth()
    {
        var model = Troubles.Truth.Model.VaryingByAsset();
        var rates = Troubles.Truth.Layout.Rates.Dimension;
        double[] plain = [.. Troubles.Truth.Parameters.Select(each => each.Estimate)];
        var truth = model.WithParameters(Troubles.Old, Troubles.New, [.. plain[..rates], 0.7, .. plain[rates..]]);

        var fit = model.Fit(truth.SimulateChange(Troubles.Schedule(200), 2009));

        Troubles.AssertRecovered(truth, fit);
    }

    [Fact]
    public void Fit_DistrictsThatAreCopies_PutsTheSpreadAtZeroAndSaysSo()
    {
        var rows = Enumerable.Range(0, 20).SelectMany(district => new[] { "1,1", "1,1", "1,2", "2,2", "2,3" }.Select(pair => $"{pair},2,d{district}"));
        var data = Inspections.ReadPairs(Table(string.Join('\n', rows.Prepend("from,to,interval,district"))).ToDataFrame(), "from", "to", "interval");

        var (fit, plain) = (Steps.VaryingBy("district").Fit(data), Steps.Fit(data));

        Assert.Equal(0, fit["district factor sd"].Estimate);
        Assert.Null(fit["district factor sd"].StandardError);
        Assert.Contains("estimated at 0", Assert.Single(fit.Warnings), StringComparison.Ordinal);
        Assert.Equal(plain.LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-6);
        Assert.Equal(plain["1:intercept"].StandardError!.Value, fit["1:intercept"].StandardError!.Value, 1e-4);
        Assert.All(fit.Factors(), each => Assert.Equal((Estimate.Exact(1), 0.1), (each.Factor, Math.Round(each.ChanceAmongFastest, 9))));
        Assert.Equal(plain.AtMeans().Hazards[0].Value, fit.AtMeans().For("d3").Hazards[0].Value, 1e-3);
        Assert.Equal(plain.CheckTransitions()[1, 2].Expected, fit.CheckTransitions()[1, 2].Expected, 1e-3);
        Assert.InRange(Steps.VaryingBy("district").Sample(data, null, Short)["district factor sd"].Upper!.Value, 0.1, 0.8);
    }

    [Fact]
    public void Fit_AColumnThatNamesTheAssets_IsTheFitByAsset()
    {
        var data = ByAsset(200, 0.8);

        Assert.Equal(Steps.VaryingByAsset().Fit(data).LogLikelihood!.Value, Steps.VaryingBy("asset").Fit(data).LogLikelihood!.Value, 1e-6);
    }

    [Fact]
    public void Fit_JumpsSeen_NeedsNoneOnceAssetsMayDiffer()
    {
        var data = ByAsset(3000, 1.2);

        Assert.Contains(Steps.WithJumpsSeen().Fit(data).Parameters, each => each.Name.StartsWith("jump", StringComparison.Ordinal));
        Assert.DoesNotContain(Steps.WithJumpsSeen().VaryingByAsset().Fit(data).Parameters, each => each.Name.StartsWith("jump", StringComparison.Ordinal));
    }

    [Fact]
    public void Fit_ThinEvidence_Warns()
    {
        Assert.Contains(Steps.VaryingBy("district").Fit(ByDistrict(200, 4, 0.8)).Warnings, text => text.Contains("only 4 groups", StringComparison.Ordinal));
        var once = Truth(Steps.VaryingByAsset(), 1).Simulate(500, [10]);
        Assert.Contains(Steps.VaryingByAsset().Sample(once, Prior.Normal(1, -2), Short).Warnings, text => text.Contains("more than one pair", StringComparison.Ordinal));
    }

    [Fact]
    public void Fit_RowsWithNoGroup_AreCountedAndOtherSlipsRefused()
    {
        const string Rows = "from,to,interval,district\n1,1,2,a\n1,2,2,a\n1,2,2,b\n1,1,2,b\n1,1,2,\n";
        var data = Inspections.ReadPairs(Table(Rows).ToDataFrame(), "from", "to", "interval");

        Assert.Equal("1 no district", Reasons(Steps.VaryingBy("district").Fit(data).LeftOut));
        Refuses(() => Steps.VaryingBy("region").Fit(data), "region", "district");
        Refuses(() => Steps.VaryingBy("interval").Fit(data), "no differences to estimate");
        Refuses(() => Steps.VaryingByAsset().Fit(data), "--asset");
        Refuses(() => Steps.WithShared("district").VaryingBy("district").Fit(data), "not both");
        Refuses(() => Steps.VaryingBy("district").VaryingByAsset(), "by district or by asset", "shared=category(district)");
        Refuses(() => Steps.VaryingBy("district").Fit(data).WithClusteredErrors(), "share a factor");
        Refuses(() => Steps.Fit(data).Factors(), "no factors");
        Refuses(() => Steps.Fit(data).AtMeans().For("a"), "no factors");
        Refuses(() => Steps.VaryingBy("district").Fit(data).AtMeans().For("c"), "no district", "leave out For");
        Refuses(() => Truth(Steps.VaryingByAsset(), -1), "from 0 to 5");
        Refuses(() => Steps.WithMisreading().VaryingBy("time").Fit(ByAsset(20, 0.5)), "must stay in one group");
    }

    [Fact]
    public void Compare_Posteriors_JudgesAllOnTheWidestUnit()
    {
        var data = ByDistrict(160, 40, 1);
        var (plain, byAsset, byDistrict) = (Steps.Sample(data, null, Short), Steps.VaryingByAsset().Sample(data, null, Short), Steps.VaryingBy("district").Sample(data, null, Short));
        RatingFit[] fits = [plain, byAsset, byDistrict];

        var comparison = ModelComparison.Of(("plain", plain), ("asset", byAsset), ("district", byDistrict));

        Assert.Equal(0, comparison.Models[2].Difference);
        Assert.True(comparison.Models[0].Difference > comparison.Models[1].Difference, comparison.ToString());
        Assert.All(fits, fit =>
        {
            var (pointwise, values) = (fit.ComparedWith(fits).Pointwise()!, new double[40]);
            Assert.Single(pointwise.Blocks).NewEvaluator()(fit.Estimation.Point, values);
            Assert.Equal(40, pointwise.UnitOf.Length);
            Assert.Equal(((RatingModelFit)fit).LogLikelihoodOf(Only(data, "district", "d7")), values[7], 1e-6);
        });
    }

    [OutsideFact]
    public void Fit_NewYork_WidensTheErrorsAndStillWarns()
    {
        var data = Inspections.ReadPairs(OutsideData.File("new-york-decks.txt"), "1", "2", "3", asset: "4");
        var model = RatingModel.Parse("1=6;2=5,6;3=5;4=5,6;6=5");

        var (plain, fit) = (model.Fit(data), model.VaryingByAsset().Fit(data));

        Assert.All(plain.Parameters, each => Assert.InRange(fit[each.Name].StandardError!.Value / each.StandardError!.Value, 1.2, 2.4));
        Assert.Contains("--vary asset", Assert.Single(plain.Warnings), StringComparison.Ordinal);
        Assert.Contains("repeated rows", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }
}
