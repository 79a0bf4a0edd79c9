using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;
using static Deterioration.Tests.Ratings.Examples;

namespace Deterioration.Tests.Ratings;

public class MarkovFitTests
{
    [Fact]
    public void Model_ACovariateGivenByNumber_IsShownAsAColumn() =>
        Assert.Contains("β[i:6] × column 6 + β[i:area] × area", new MarkovHazardModel("6", "area").ToString(), StringComparison.Ordinal);

    [Fact]
    public void Fit_TwoRatingsAndOneInterval_HasTheBinomialsClosedForm()
    {
        var fit = new MarkovHazardModel().Fit(Pairs("70*1,1,2", "30*1,2,2", "5*2,2,2"));
        var logLikelihood = (70 * Math.Log(0.7)) + (30 * Math.Log(0.3));

        Assert.Equal(-Math.Log(0.7) / 2, fit.At().Hazards[0].Value, 1e-6);
        Assert.Equal(Math.Sqrt(0.3 / 70) / -Math.Log(0.7), fit["1:intercept"].StandardError!.Value, 1e-6);
        Assert.Equal(2 - (2 * logLikelihood), fit.Aic!.Value, 1e-8);
        Assert.Equal(Math.Log(105) - (2 * logLikelihood), fit.Bic!.Value, 1e-8);
    }

    [Fact]
    public void LifeAndClusteredIntervals_RepeatedSimulations_CoverAtTheNominalRate()
    {
        const int Count = 300;
        var life = Truth.At(("load", 1)).Life.Value;
        var fits = Workers.Map(Count, seed => Truth.Model.Fit(Simulated(150, seed)).WithLevel(0.9));
        var error = Math.Sqrt(0.9 * 0.1 / Count);

        Assert.Equal(0.9, fits.Average(fit => fit.At(("load", 1)).Life.Contains(life) ? 1 : 0), 4 * error);
        Assert.All(Truth.Parameters, truth => Assert.Equal(0.9, fits.Average(fit => Covers(fit.WithClusteredErrors(), truth)), 4 * error));

        static int Covers(Fit fit, Parameter truth) => fit[truth.Name].Lower < truth.Estimate && truth.Estimate < fit[truth.Name].Upper ? 1 : 0;
    }

    [Fact]
    public void Fit_TimeInDaysAndAHugeCovariate_IsTheSameFit()
    {
        var data = Simulated(300);
        var frame = data.ToDataFrame();
        frame["interval"] *= 365.25;
        frame["load"] = (frame["load"] * 20_000) + 3e6;
        var (plain, scaled) = (Truth.Model.Fit(data), Truth.Model.Fit(Inspections.ReadPairs(frame, "from", "to", "interval")));

        Assert.Equal(plain.LogLikelihood!.Value, scaled.LogLikelihood!.Value, 1e-7);
        Assert.Equal(plain["1:load"].TValue!.Value, scaled["1:load"].TValue!.Value, 1e-4);
        Assert.Equal(plain.At(("load", 1)).Life.Value, scaled.At(("load", 3.02e6)).Life.Value / 365.25, 1e-4);
        Assert.Empty(scaled.Warnings);
    }

    [Fact]
    public void Fit_Category_IsASeparateFitForEachLevel()
    {
        var fit = new MarkovHazardModel("x").Fit(Pairs("8*1,1,1,concrete", "2*1,2,1,concrete", "5*1,1,1,steel", "5*1,2,1,steel", "1,2,1,"));

        Assert.Equal(-Math.Log(0.8), fit.At(("x", "concrete")).Hazards[0].Value, 1e-5);
        Assert.Equal(Math.Log(0.5) / Math.Log(0.8), fit.HazardRatios()["1:x=steel"].Value, 1e-4);
        Assert.Equal((20, 1), (fit.ObservationCount, fit.LeftOut.Single().Count));
    }

    [Fact]
    public void Fit_EveryRowFourTimes_HasTheClusteredErrorsOfOne()
    {
        var data = Simulated(200);
        var (once, repeated) = (Truth.Model.Fit(data), Truth.Model.Fit(data.Append(data).Append(data).Append(data)));

        Assert.Equal(once["2:load"].ClusteredError!.Value, repeated["2:load"].ClusteredError!.Value, 1e-6);
        Assert.Equal(once["2:load"].StandardError!.Value / 2, repeated["2:load"].StandardError!.Value, 1e-6);
        Assert.Empty(once.Warnings);
        Assert.Contains("too narrow", Assert.Single(repeated.Warnings));
        Assert.Empty(repeated.WithClusteredErrors().Warnings);
        Assert.True(once.WithClusteredErrors().Update(data).UsesClusteredErrors);
    }

    [Fact]
    public void Fit_OneSurveyOfAges_NeedsNoPairToStartInEachRating()
    {
        var truth = MarkovHazardModel.FromLives([5, 12]);
        var fit = new MarkovHazardModel().Fit(truth.Simulate(2000, [6]).Append(truth.Simulate(2000, [20], seed: 2)));
        Assert.All(fit.Parameters, parameter => Assert.Equal(truth[parameter.Name].Estimate, parameter.Estimate, 4 * parameter.StandardError!.Value));
    }

    [Theory]
    [InlineData("", "No pair leaves or passes rating 2", "1,1,1", "1,2,1", "2,2,1", "3,3,1")]
    [InlineData("", "No pair ends in rating 2", "9*1,1,1", "4*1,3,1", "2,3,1")]
    [InlineData("", "No pair ends in rating 1", "9*1,2,1", "4*2,2,1", "2,3,1")]
    [InlineData("", "passes rating 3, so the data say nothing", "1,1,1", "1,2,1", "2,2,1", "4,4,1")]
    [InlineData("x", "x is constant (0.1) in the pairs that involve rating 1", "3*1,1,1,0.1", "1,2,1,0.1", "2,2,1,5")]
    [InlineData("x,y", "y is collinear with x", "1,1,1,1,3", "1,2,1,2,5", "1,1,1,3,7", "1,2,1,1,3")]
    [InlineData("x", "no finite estimate of 1:x=b", "9*1,1,1,a", "4*1,2,1,a", "5*1,1,1,b")]
    [InlineData("x", "no finite estimate of 1:x", "1,1,1,1", "1,1,1,2", "1,2,1,3", "1,2,1,4")]
    [InlineData("", "the scale may be reversed", "9*2,1,1", "2,2,1")]
    [InlineData("z", "from, to, interval, x", "1,1,1,1", "1,2,1,2")]
    [InlineData("2=x", "Rating 2 is the worst", "1,1,1,1", "1,2,1,2")]
    [InlineData("x,x", "1:x twice", "1,1,1,1", "1,2,1,2")]
    public void Fit_NoFiniteEstimate_NamesTheCause(string covariates, string message, params string[] lines) =>
        Assert.Contains(message, Refusal(() => MarkovHazardModel.Parse(covariates).Fit(Pairs(lines))));

    [Fact]
    public void At_UnknownOrMissingCovariate_ListsTheValidOnes()
    {
        Assert.Contains("The covariates are area, traffic", Refusal(() => Table4.At(("trafic", 1))));
        Assert.Contains("Give a value for traffic", Refusal(() => Table4.At(("area", 1))));
    }

    [Fact]
    public void LikelihoodRatio_CovariateWithNoEffect_IsChiSquared()
    {
        const int Count = 200;
        var statistics = Workers.Map(Count, seed => Simulated(150, seed) is var data ? LikelihoodRatioTest.Of(Truth.Model.With(2).Fit(data), Truth.Model.Fit(data)) : null!);
        Assert.Equal(0.5, statistics.Average(test => test.PValue), 4 / Math.Sqrt(12 * Count));
    }

    [Fact]
    public void Compare_OtherDataOrNoSpecialCase_IsRefused()
    {
        var data = Simulated(200);
        Assert.Contains("same observations", Refusal(() => ModelComparison.Of(("a", Truth.Model.Fit(data)), ("b", Truth.Model.Fit(Simulated(200, seed: 2))))));
        Assert.Contains("lacks 2:load", Refusal(() => LikelihoodRatioTest.Of(Truth.Model.With(1).With(3).Fit(data), Truth.Model.With(2).Fit(data))));
    }

    [Fact]
    public void Simulate_Pairs_HaveTheExpectedTransitionsAndSurprises()
    {
        var data = Truth.Simulate(Simulated(4000), seed: 2);
        var surprises = Truth.Surprises(data);

        Assert.All(Truth.CheckTransitions(data).Cells, cell => Assert.InRange(cell.Residual, -4, 4));
        Assert.Equal(surprises.ExpectedCount, surprises.Count, 4 * Math.Sqrt(surprises.ExpectedCount));
        Assert.InRange(surprises.Count, 50, 0.05 * data.Count);
        Assert.Contains("The model misses", MarkovHazardModel.FromLives([4, 4, 4]).CheckTransitions(data).ToString());
    }

    [Fact]
    public void Surprises_ImprobablePairs_AreListedLeastLikelyFirst()
    {
        DataFrame rows = MarkovHazardModel.FromLives([1, 1]).Surprises(Pairs("1,1,1", "1,1,5", "1,3,0.1", "2,3,1")).ToDataFrame();
        Assert.Equal(["faster", "slower"], rows["deterioration"].Cast<string>());
        Assert.Equal(1 - (1.1 * Math.Exp(-0.1)), (double)rows["chance of this or beyond"][0], 1e-12);
    }

    // R: prop.test(3, 10, correct = FALSE)$conf.int
    [Fact]
    public void CountTransitions_OneInterval_GivesSharesWithWilsonLimits()
    {
        var share = Pairs("7*1,1,2", "3*1,2,2.1", "4*1,2,9").CountTransitions(years: 2)[1, 2];
        Assert.Equal(0.3, share.Value);
        Assert.Equal(0.1077913, share.Lower, 1e-7);
        Assert.Equal(0.6032219, share.Upper, 1e-7);
    }
}
