using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.Replacement;

public class ReplacementIdentificationTests
{
    [Fact]
    public void TestReplacement_WideAges_RejectsWithLimitsThatCostTheRightLikelihood()
    {
        var test = Poles.Fit.TestReplacement();

        Assert.True(test.IsDetermined && test.PValue < 1e-15);
        Assert.Equal(2 * (Poles.Fit.LogLikelihood!.Value - new MarkovHazardModel().Fit(Poles.Survey).LogLikelihood!.Value), test.Statistic, 1e-6);
        Assert.All([test.Rate.Lower, test.Rate.Upper], limit =>
            Assert.Equal(3.8415, 2 * (Poles.Fit.LogLikelihood!.Value - new ReplacementModel().WithRate(limit).Fit(Poles.Survey).LogLikelihood!.Value), 0.01));
    }

    // Half of χ²₁'s tail beyond s is the normal tail beyond √s.
    [Fact]
    public void TestReplacement_ASmallSurvey_HasTheBoundarysPValue()
    {
        var test = new ReplacementModel().Fit(Poles.Surveyed(300, 1, 50)).TestReplacement();

        Assert.InRange(test.Statistic, 0.5, 60);
        Assert.Equal(1, test.PValue / MathNet.Numerics.Distributions.Normal.CDF(0, 1, -Math.Sqrt(test.Statistic)), 1e-6);
    }

    [Fact]
    public void Fit_NothingWasReplaced_IsOnTheBoundHalfTheTimeAndRarelyRejects()
    {
        const int Count = 200;
        var truth = ReplacementModel.FromHazards([0.09, 0.06], 0);

        var fits = Workers.Map(Count, seed => new ReplacementModel().Fit(Poles.Surveyed(1000, 1, 50, seed, truth)));

        var bound = Array.FindAll(fits, fit => fit["replacement rate"].Estimate == 0);
        var rejected = fits.Count(fit => !fit.Warnings.Any(warning => warning.StartsWith("The data cannot tell", StringComparison.Ordinal)));
        Assert.Equal(0.5, (double)bound.Length / Count, 4 * Math.Sqrt(0.25 / Count));
        Assert.InRange((double)rejected / Count, 0.001, 0.05 + (3 * Math.Sqrt(0.05 * 0.95 / Count)));
        var (first, markov) = (bound[0], new MarkovHazardModel().Fit((Inspections)bound[0].Pairs!.Archive.Source));
        Assert.Null(first["replacement rate"].StandardError);
        Assert.Equal(markov["2:intercept"].StandardError!.Value, first["2:intercept"].StandardError!.Value, 1e-6);
        Assert.Equal(1, first.TestReplacement().PValue);
        Assert.All(first.Assets().Rows, row => Assert.Equal(0, row.Replaced!.Value.Upper));
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(30, 30)]
    [InlineData(40, 45)]
    [InlineData(80, 100)]
    public void Fit_YoungOrNarrowAges_IsAFitWithAPlainWarning(int youngest, int oldest)
    {
        for (var seed = 1; seed <= 6; seed++)
        {
            var fit = new ReplacementModel().Fit(Poles.Surveyed(2000, youngest, oldest, seed));

            Assert.Matches("^The data (cannot tell whether there were replacements|do not determine the replacement rate)", fit.Warnings.Count > 0 ? fit.Warnings[0] : fit.ToString());
            Assert.DoesNotContain("NaN", fit.ToString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Fit_OneAge_HasNoErrorsUntilTheRateIsFixed()
    {
        var survey = Poles.Surveyed(4000, 30, 30);

        var (free, known) = (new ReplacementModel().Fit(survey), new ReplacementModel().WithRate(0.25).Fit(survey));

        Assert.All(free.Parameters, each => Assert.Null(each.StandardError));
        Assert.Empty(known.Warnings);
        Assert.All(known.Parameters, each => Assert.Equal(Poles.Truth[each.Name].Estimate, each.Estimate, 4 * each.StandardError!.Value));
    }

    [Fact]
    public void Fit_ReplacementTooPromptForTheWorstRatingToBeSeen_StillFindsTheHazards()
    {
        var truth = ReplacementModel.FromHazards([0.09, 0.06], 1e6);

        var fit = new ReplacementModel().Fit(truth.SimulateSurvey(Enumerable.Range(0, 4000).Select(i => 5.0 + (6 * (i % 5)))));

        Assert.Contains("Any rate above", fit.Warnings[0], StringComparison.Ordinal);
        Assert.Null(fit["replacement rate"].StandardError);
        Assert.All(fit.Parameters.Take(2), each => Assert.Equal(truth[each.Name].Estimate, each.Estimate, 4 * each.StandardError!.Value));
        Assert.InRange(fit.HistoryOf("5").SampleTimes(20).Average(times => times.Count), 0.01, 3);
    }

    [Fact]
    public void TestReplacement_ARatingImproves_IsCertain()
    {
        var test = new ReplacementModel().Fit(Poles.Truth.Simulate(300, [10, 20, 30])).TestReplacement();

        Assert.Equal((double.PositiveInfinity, 0), (test.Statistic, test.PValue));
        Assert.Contains("some ratings improve", test.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Fit_RepairsLeftOutOfTheModel_AreNoticed()
    {
        var truth = new ReplacementModel().WithRepair(3, 2).WithParameters(RatingScale.Numbered(4), -2, -2, -2, 0.2, 0.2);
        var histories = truth.Simulate(500, [10, 12, 14, 16]);

        var (without, with) = (new ReplacementModel().Fit(histories), new ReplacementModel().WithRepairsSeen().Fit(histories));

        Assert.Contains(without.Warnings, warning => warning.Contains("look like repairs", StringComparison.Ordinal));
        Assert.Equal(0.2, with["repair rate 3 to 2"].Estimate, 4 * with["repair rate 3 to 2"].StandardError!.Value);
        Assert.True(with.LogLikelihood >= truth.Model.Fit(histories).LogLikelihood - 1e-6);
    }
}
