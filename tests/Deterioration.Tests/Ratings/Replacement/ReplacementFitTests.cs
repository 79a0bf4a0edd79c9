using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Tests.Inference;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings.Replacement;

public class ReplacementFitTests
{
    [OutsideFact]
    public void Fit_NaganoAsItIs_MatchesSeparateCode()
    {
        var bridges = Inspections.ReadSites(
            OutsideData.File("nagano-bridges.csv"), "架設年度_西暦", "点検記録_点検実施年度", "点検記録_判定区分", RatingScale.Parse("Ⅰ,Ⅱ,Ⅲ|Ⅳ"));

        var (fit, ordinary) = (new ReplacementModel().Fit(bridges), new ReplacementModel().WithRate(0).Fit(bridges));

        Assert.Equal((3_868, bridges.Records.Count), (fit.ObservationCount, fit.ObservationCount + fit.LeftOut.Sum(rows => rows.Count)));
        Assert.Equal([0.143368, 0.025096, 0.041287], fit.Estimation.Point.Select(Math.Exp), Within(1e-6));
        Assert.Equal([0.052771, 0.012722], ordinary.Estimation.Point.Select(Math.Exp), Within(1e-6));
        Assert.Equal([-3398.4895, -3674.9904], [fit.LogLikelihood!.Value, ordinary.LogLikelihood!.Value], Within(1e-4));
        Assert.Equal(2 * (3674.9904 - 3398.4895), fit.TestReplacement().Statistic, 1e-3);
        Assert.Empty(fit.Warnings);
    }

    [OutsideFact]
    public void Fit_MarylandWithRepairsSeen_UsesTheImprovingPairs()
    {
        var decks = Inspections.Read(OutsideData.File("maryland-bridges.csv"), "structure", "inspection_date", "deck", RatingScale.Nbi);

        var (repaired, replaced) = (new ReplacementModel().WithRepairsSeen().Fit(decks), new ReplacementModel().Fit(decks));

        Assert.Equal((9_917, 9_917), (repaired.ObservationCount, replaced.ObservationCount));
        Assert.True(new LikelihoodRatioTest(2 * (repaired.LogLikelihood - replaced.LogLikelihood)!.Value, repaired.FreeParameters - replaced.FreeParameters).PValue < 1e-15);
        Assert.Contains(replaced.Warnings, warning => warning.StartsWith("The improvements look like repairs", StringComparison.Ordinal));
    }

    // Fixtures/replacement-msm.R holds the calls to msm.
    [Fact]
    public void Fit_HistoriesWithCovariatesAndARepair_MatchesMsm()
    {
        var stated = new ReplacementModel().WithRepair(3, 2).WithParameters(Poles.Histories.Scale, Math.Log(0.3), Math.Log(0.2), Math.Log(0.15), 0.25, 0.1);

        var fit = Poles.HistoriesModel.Fit(Poles.Histories);

        Assert.Equal(Poles.Msm.Number("statedLogLikelihood"), stated.LogLikelihoodOf(Poles.Histories), 1e-8);
        Assert.Equal(Poles.Msm.Number("logLikelihood"), fit.LogLikelihood!.Value, 1e-7);
        Assert.Equal(Poles.Msm.Get<double[]>("point"), fit.Estimation.Point, Within(1e-4));
        Assert.Equal(Poles.Msm.Get<double[]>("errors"), fit.Covariance!.Select((row, i) => Math.Sqrt(row[i])), Within(1e-4));
        Assert.Equal(["1:intercept", "1:x", "2:intercept", "3:intercept", "replacement rate", "replacement:x", "repair rate 3 to 2"], fit.Parameters.Select(each => each.Name));
        Assert.Equal((1000, 0, 0), (fit.ObservationCount, fit.LeftOut.Count, fit.Warnings.Count));
    }

    // With the last shift, some intervals of a batch are beyond the series and others are not.
    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void Evaluate_AnyRates_HasTheGradientOfItsValueAndOfItsParts(double faster)
    {
        var (layout, pairs) = PairBinding.Bind(Poles.Histories, Poles.HistoriesModel.Parts);
        var likelihood = RatingLikelihood.Of(layout, pairs);
        double[] point = [-1.5, 0.3, -1.5, -1.5, -1.5 + faster, -0.2, -1.5];
        var (analytic, numeric) = (new double[7], new double[7]);

        var value = likelihood.Evaluate(point, analytic);

        Assert.Equal(new Target(7, at => likelihood.Value(at)).Evaluate(point, numeric), value, 1e-9);
        Assert.Equal(numeric, analytic, Within(1e-5));
        Assert.Equal(analytic, likelihood.AssetScores(point).Aggregate((sum, score) => Vectors.Step(sum, 1, score)), Within(1e-8));
        var (pointwise, units) = (RatingLikelihood.Pointwise(layout, pairs, byAsset: false), new Dictionary<int, double>());
        foreach (var block in pointwise.Blocks)
        {
            var values = new double[block.Units.Length];
            block.NewEvaluator()(point, values);
            Assert.All(block.Units.Zip(values), unit => units.Add(unit.First, unit.Second));
        }

        Assert.Equal(value, pointwise.UnitOf.Sum(unit => units[unit]), 1e-8);
    }

    [Fact]
    public void Evaluate_EnormousRates_IsTheStationaryLikelihood()
    {
        // The share of time in a rating is its mean stay over the cycle's.
        var (gradient, seen) = (new double[3], Enumerable.Range(0, 3).Select(rating => Poles.Survey.Pairs.Count(pair => pair.To == rating)).ToList());
        double[] shares = [0.2, 0.7, 0.1];

        var value = RatingLikelihood.Of(Poles.Fit.Layout, Poles.Fit.Pairs!).Evaluate([.. shares.Select(share => 60 - Math.Log(share))], gradient);

        Assert.Equal(seen.Zip(shares, (count, share) => count * Math.Log(share)).Sum(), value, 1e-7);
        Assert.Equal(seen.Zip(shares, (count, share) => (8000 * share) - count), gradient, Within(1e-3));
    }

    [Fact]
    public void Fit_RateFixedAtZero_IsTheMarkovFit()
    {
        var markov = MarkovHazardModel.Parse("1=x").Fit(Poles.Histories);

        var fit = ReplacementModel.Parse("1=x").WithRate(0).Fit(Poles.Histories);

        Assert.Equal(markov.LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-8);
        Assert.Equal(markov.Estimation.Point, fit.Estimation.Point, Within(1e-6));
        Assert.Equal(markov.Parameters.Select(each => each.ClusteredError!.Value), fit.Parameters.Select(each => each.ClusteredError!.Value), Within(1e-6));
        Assert.Equal(markov.LeftOut.Select(rows => (rows.Reason, rows.Count)), fit.LeftOut.Select(rows => (rows.Reason, rows.Count)));
        Assert.Equal(markov.AtMeans().TransitionMatrix(5)[1, 4].Value, fit.AtMeans().TransitionMatrix(5)[1, 4].Value, 1e-6);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    [InlineData(0.2)]
    public void Settle_FromEqualRates_ReachesTheMaximum(double rate)
    {
        var search = new RatingSearch(Poles.Fit.Layout, Poles.Fit.Pairs!, default);

        var mode = search.Settle([.. Enumerable.Repeat(Math.Log(rate), 3)]);

        Assert.True(mode.Converged);
        Assert.Equal(Poles.Fit.LogLikelihood!.Value, mode.Value, 1e-7);
    }

    [Fact]
    public void Fit_OneSurveyOfWideAges_RecoversWhatTheOrdinaryModelMisses()
    {
        var errors = Poles.Fit.Covariance!.Select((row, i) => Math.Sqrt(row[i])).ToList();

        Assert.All(errors.Index(), error => Assert.Equal(Poles.Truth.Estimation.Point[error.Index], Poles.Fit.Estimation.Point[error.Index], 4 * error.Item));
        Assert.All(errors, error => Assert.InRange(error, 0.02, 0.1));
        Assert.Empty(Poles.Fit.Warnings);
        Assert.True(new MarkovHazardModel().Fit(Poles.Survey).At().Life.Lower > 3 * Poles.Truth.At().Life.Value);
    }

    [Fact]
    public void Fit_SurveyWithCovariates_RecoversThem()
    {
        var model = new ReplacementModel("coast").WithRateCovariates("urban");
        var truth = model.WithParameters(RatingScale.Numbered(3), -2.4, 0.5, -2.8, 0.3, 0.15, 0.7);
        var rows = Enumerable.Range(0, 8000).ToList();
        var sites = new DataFrame(
            new DoubleDataFrameColumn("age", rows.Select(i => 1.0 + (i / 4 % 40))),
            new DoubleDataFrameColumn("coast", rows.Select(i => i % 2.0)),
            new DoubleDataFrameColumn("urban", rows.Select(i => i / 2 % 2.0)));

        var fit = model.Fit(truth.SimulateSurvey(sites, "age"));

        Assert.All(truth.Parameters, each => Assert.Equal(each.Estimate, fit[each.Name].Estimate, 4 * fit[each.Name].StandardError!.Value));
        Assert.Equal(0.15 * Math.Exp(0.7), truth.ReplacementRate(("coast", 0), ("urban", 1)).Value, 1e-12);
    }

    [Fact]
    public void Fit_TimesInDays_GivesTheSameRates()
    {
        var days = Records.From("days", [Column.Of("age", Array.ConvertAll(Poles.Survey.Records["age"].Numbers(), age => 365.25 * age)), Poles.Survey.Records["rating"]]);

        var fit = new ReplacementModel().Fit(Inspections.ReadSurvey(days, "age", "rating"));

        Assert.Equal(Poles.Fit.Estimation.Point, fit.Estimation.Point.Select(value => value + Math.Log(365.25)), Within(1e-5));
    }

    [Fact]
    public void Update_MoreSites_IsTheFitToAll()
    {
        var fit = Poles.Fit.Update(Poles.Survey);

        Assert.Equal(2 * Poles.Fit.LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-6);
    }

    [Fact]
    public void Model_Contradictions_AreRefusedInTheUsersTerms()
    {
        (Action Act, string Words)[] cases =
        [
            (() => new ReplacementModel().WithRate(-1), "zero or a positive number"),
            (() => new ReplacementModel().WithRate(0.2).WithRateCovariates("x"), "takes no covariates"),
            (() => new ReplacementModel().WithRepair(1, 2).Fit(Poles.Survey), "2 is not better than 1"),
            (() => new ReplacementModel().WithRepair(3, 1).Fit(Poles.Survey), "is the replacement"),
            (() => new ReplacementModel().WithParameters(Poles.Survey.Scale, -2, -2), "1:intercept, 2:intercept, replacement rate"),
            (() => new ReplacementModel().Fit(Inspections.ReadSurvey(Poles.Table("age,rating\n5,1\n9,3\n12,3"), "age", "rating")), "No pair ends in rating 2"),
            (() => Poles.Truth.SimulateSurvey([3, 0]), "positive age"),
            (() => Poles.Truth.TestReplacement(), "holds no inspections"),
        ];

        Assert.All(cases, each => Assert.Contains(each.Words, Assert.Throws<DeteriorationException>(each.Act).Message, StringComparison.Ordinal));
    }

    private static Func<double, double, bool> Within(double tolerance) => (expected, actual) => Math.Abs(expected - actual) <= tolerance;
}
