using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.Combined;

public sealed class RatingModelTests
{
    private static readonly RatingScale Three = RatingScale.Numbered(3);
    private static readonly SamplerOptions Short = new() { Chains = 1, Warmup = 150, Draws = 300 };

    [Fact]
    public void Fit_CriteriaChangeRepairsAndAge_RecoversTheTruth()
    {
        var fit = Troubles.Model.Fit(Troubles.Archive(4000));

        Troubles.AssertRecovered(Troubles.Truth, fit);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Fit_PhasesAndMisreading_RecoversTheTruth()
    {
        var model = new RatingModel().WithPhases(1).WithMisreading();
        var truth = model.WithParameters(Three, -1.2, -2.3, 0.15, 0.02, 0.05, 0.1, 0.08, 0.1);

        Troubles.AssertRecovered(truth, model.Fit(truth.Simulate(5000, [2, 4, 6, 9, 12, 16, 20])));
    }

    [Fact]
    public void Fit_Age_IsMovedByUnderAHundredthOfAnErrorByHalvingThePieces()
    {
        var truth = new RatingModel().WithShared(Term.LogAge).WithRepair(3, 1).WithParameters(Three, -4, -4, 0.1, 0.9);
        var fit = truth.Model.Fit(truth.Simulate(3000, [4, 10, 20, 30]));

        var halved = new RatingSearch(fit.Layout with { Mesh = fit.Layout.Mesh with { IsHalved = true } }, fit.Pairs!, default).Climb(fit.Estimation.Point);

        Assert.All(halved.Point, (value, i) => Assert.Equal(fit.Estimation.Point[i], value, 0.01 * Math.Sqrt(halved.Covariance[i][i])));
    }

    [Fact]
    public void Fit_RepairsSeenWhereOnlyTheWorstIsReplaced_DropsTheOtherImprovements()
    {
        var truth = new RatingModel().WithReplacement().WithParameters(Troubles.New, -1.5, -1.5, -1.5, 0.5);

        var fit = new RatingModel().WithRepairsSeen().Fit(Troubles.Histories(truth, 1500));

        Assert.Equal(truth.Parameters.Select(each => each.Name), fit.Parameters.Select(each => each.Name));
        Assert.NotEmpty(fit.DroppedMoves);
        Troubles.AssertRecovered(truth, fit);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.15)]
    public void Fit_RepairsSeenBesideMisreading_TakesARepairByOneRatingOnlyIfItIsMade(double rate)
    {
        var model = new RatingModel().WithMisreading();
        var truth = model.WithRepair(3, 2).WithReplacement().WithParameters(Troubles.New, -2, -2, -2.3, 0.2, rate, 0.04, 0.04, 0.04, 0.04, 0.04, 0.04);

        var fit = model.WithRepairsSeen().Fit(Troubles.Histories(truth, 700));

        Assert.Equal(rate > 0 ? "replacement rate; repair rate 3 to 2" : "replacement rate",
            string.Join("; ", fit.Parameters.Select(each => each.Name).Where(name => name.Contains("rate", StringComparison.Ordinal))));
    }

    [Fact]
    public void Fit_StepsAlone_IsTheMarkovModel()
    {
        var data = Troubles.Histories(new RatingModel("load").WithParameters(Three, -2.5, 0.3, -2.5, 0.1), 300);

        var (one, face) = (new RatingModel("load").Fit(data), new MarkovHazardModel("load").Fit(data));

        Assert.Equal(face.Parameters.Select(each => (each.Name, each.Estimate)), one.Parameters.Select(each => (each.Name, each.Estimate)));
    }

    [Fact]
    public void Fit_CountedPairs_WeighsEachRow()
    {
        var fit = new RatingModel().Fit(Inspections.ReadPairCounts(Cases.File("pair-counts.csv"), "from", "to", "years", "count"));

        // The closed form for the file's four rows, and its slope by differences.
        static double LogLikelihood(double first, double second) =>
            (-90 * 2 * first) + (10 * Math.Log(first * (Math.Exp(-2 * first) - Math.Exp(-2 * second)) / (second - first)))
            - (80 * 2 * second) + (20 * Math.Log(1 - Math.Exp(-2 * second)));
        var (a, b) = (fit.At().Hazards[0].Value, fit.At().Hazards[1].Value);
        Assert.Equal(200, fit.ObservationCount);
        Assert.Equal(LogLikelihood(a, b), fit.LogLikelihood!.Value, 1e-9);
        Assert.Equal(LogLikelihood(a - 1e-5, b), LogLikelihood(a + 1e-5, b), 1e-8);
        Assert.Equal(LogLikelihood(a, b - 1e-5), LogLikelihood(a, b + 1e-5), 1e-8);
    }

    [OutsideFact]
    public void Fit_ARareCategoryThatNeverMoves_AnswersAndPointsToASharedEffectAndAPrior()
    {
        var data = Inspections.Read(OutsideData.File("syracuse-streets.csv"), "streetID", "survey", "overall", RatingScale.Parse("10,9,8,7,6,5,4|3|2|1"));

        var fit = new RatingModel("class").Fit(data);

        Assert.Contains(fit.Warnings, warning => warning.Contains("shared=", StringComparison.Ordinal) && warning.Contains("prior", StringComparison.Ordinal));
        Assert.Contains("no finite estimate", Assert.Throws<DeteriorationException>(fit.AtMeans).Message, StringComparison.Ordinal);
        Assert.True(fit.At(("class", "Local")).Life is { Lower: > 5, Upper: < 100 });
        Assert.Contains("shared=", Assert.Throws<DeteriorationException>(() => new MarkovHazardModel("class").Fit(data)).Message, StringComparison.Ordinal);
    }

    // With one later inspection, an improvement may as well be a repair as a misreading.
    [Fact]
    public void Fit_RepairsAndMisreadingFromFewInspections_SaysThatTheyCannotBeToldApart()
    {
        var truth = new RatingModel().WithRepair(2, 1).WithParameters(RatingScale.Numbered(2), -2, 0.05);

        var fit = truth.Model.WithMisreading(2, 1).Fit(truth.Simulate(60, [3, 6]));

        Assert.Contains(fit.Warnings, warning => warning.Contains("cannot tell repairs from misreading", StringComparison.Ordinal));
    }

    [Fact]
    public void Update_LaterInspectionsOfTheSameAssets_IsTheFitToAll()
    {
        var truth = new RatingModel().WithMisreading(2, 1).WithParameters(Three, -2, -2, 0.2);
        Inspections Read(Func<double, bool> keeps)
        {
            var visits = truth.Simulate(300, [3, 6, 9, 12]).Visits.Where(visit => keeps(visit.Time)).ToList();
            return Inspections.Read(Frames.Of([
                new Microsoft.Data.Analysis.DoubleDataFrameColumn("asset", visits.Select(visit => (double)visit.Asset)),
                new Microsoft.Data.Analysis.DoubleDataFrameColumn("time", visits.Select(visit => visit.Time)),
                new Microsoft.Data.Analysis.DoubleDataFrameColumn("rating", visits.Select(visit => visit.Rating + 1.0))]), "asset", "time", "rating", Three);
        }

        var updated = truth.Model.Fit(Read(time => time < 7)).Update(Read(time => time > 7));

        Assert.Equal(truth.Model.Fit(Read(_ => true)).LogLikelihood!.Value, updated.LogLikelihood!.Value, 1e-6);
    }

    [Fact]
    public void Comparison_OfPosteriorsWithAndWithoutAHiddenState_PrefersTheTruth()
    {
        var truth = new RatingModel().WithMisreading(2, 1).WithParameters(Three, -2, -2.5, 0.25);
        var data = truth.Simulate(200, [2, 4, 6, 8, 10, 12]);

        var comparison = ModelComparison.Of(("repairs", new RatingModel().WithRepair(2, 1).Sample(data, null, Short)), ("misreading", truth.Model.Sample(data, null, Short)));

        Assert.Equal(0, comparison.Models[1].Difference);
        Assert.True(comparison.Models[0].Difference > 2 * comparison.Models[0].DifferenceError);
    }

    [Theory]
    [InlineData("jumps")]
    [InlineData("phases")]
    [InlineData("misreading")]
    [InlineData("age")]
    [InlineData("since")]
    public void Questions_ToAPosteriorWithEachPart_AreAnswered(string part)
    {
        var truth = RatingQuestionTests.Truths[part];
        var data = Troubles.Histories(truth, 120, visits: 4);

        var fit = truth.Model.Sample(data, null, Short).WithLevel(0.9);

        // Lives, since two sets of a rating's phases can give the same stays.
        Assert.All(fit.WithLevel(0.99).At().Lives.Zip(truth.At().Lives), life => Assert.InRange(life.Second.Value, life.First.Lower, life.First.Upper));
        Result[] answers = [fit.Model, fit, fit.At(), fit.At().TransitionMatrix(), fit.Stock().ChanceOfReaching(3, 5), fit.CheckTransitions(), fit.Surprises()];
        Assert.All(answers, answer => Assert.DoesNotContain("NaN", answer.ToString(), StringComparison.Ordinal));
    }
}
