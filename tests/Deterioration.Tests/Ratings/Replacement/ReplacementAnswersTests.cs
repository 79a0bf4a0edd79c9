using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.Replacement;

public class ReplacementAnswersTests
{
    private static readonly ReplacementFit Repaired = new ReplacementModel().WithRepair(2, 1).WithRepair(3, 2)
        .WithParameters(RatingScale.Numbered(3), Math.Log(0.2), Math.Log(0.1), 0.25, 0.05, 0.1);

    private static readonly Inspections Sites = Inspections.ReadSites(
        Poles.Table("""
            pole,built,year,rating,replaced
            a,1970,2010,3,
            a,1970,2016,2,
            a,1970,2020,2,
            b,,2012,3,
            b,,2020,1,
            c,1960,2020,1,2019
            d,,2020,2,
            """),
        "built",
        "year",
        "rating",
        asset: "pole",
        replaced: "replaced");

    [Fact]
    public void Counts_EqualRates_ArePoissonTermsInSteps()
    {
        // With every rate 0.1 the moves are Poisson with mean 6, and rating 2 after r replacements takes 3r + 1 of them.
        var terms = Enumerable.Range(0, 20).Select(count => MathNet.Numerics.Distributions.Poisson.PMF(6, (3 * count) + 1)).ToList();

        var counts = ReplacementModel.FromLives([10, 10], 0.1).HistoryOf("1", Inspections.ReadSurvey(Poles.Table("age,rating\n60,2"), "age", "rating", Sites.Scale)).Counts;

        Assert.All(counts.SkipLast(1).Index(), count => Assert.Equal(terms[count.Index] / terms.Sum(), count.Item.Value, 1e-13));
        Assert.Equal(1, counts.Sum(count => count.Value), 1e-13);
    }

    [Fact]
    public void SampleTimes_AHistoryWithRepairs_MatchesTheExactCountsAndTimes()
    {
        const int Draws = 20_000;
        var (history, row) = (Repaired.HistoryOf("a", Sites), Repaired.Assets(inspections: Sites)["a"]);

        var pasts = history.SampleTimes(Draws);

        foreach (var (count, chance) in history.Counts.Select(each => each.Value).Index())
        {
            Assert.Equal(chance, (double)pasts.Count(times => Math.Min(times.Count, history.Counts.Count - 1) == count) / Draws, 4 * Math.Sqrt(chance * (1 - chance) / Draws));
        }

        Assert.Equal(1 - history.Counts[0].Value, row.Replaced!.Value.Value, 1e-12);
        ExpectMean(row.Replacements!.Value.Value, pasts.Select(times => (double)times.Count));
        ExpectMean(row.LastReplaced!.Value.Value, pasts.Where(times => times.Count > 0).Select(times => times[^1]));
        ExpectMean(row.Age!.Value.Value, pasts.Select(times => 2020 - times.LastOrDefault(1970)));
        ExpectMean(0.025, pasts.Where(times => times.Count > 0).Select(times => times[^1] < row.LastReplaced.Value.Lower ? 1.0 : 0));
        ExpectMean(0.025, pasts.Where(times => times.Count > 0).Select(times => times[^1] > row.LastReplaced.Value.Upper ? 1.0 : 0));
        ExpectMean(0.025, pasts.Select(times => 2020 - times.LastOrDefault(1970) < row.Age.Value.Lower ? 1.0 : 0));
        var (at, any, last) = history.Densities();
        Assert.Equal(row.Replacements.Value.Value, Area(any), 0.002);
        Assert.Equal(row.Replaced.Value.Value, Area(last), 0.002);

        double Area(Estimate[] density) => Enumerable.Range(1, at.Length - 1).Sum(i => (at[i] - at[i - 1]) * (density[i].Value + density[i - 1].Value) / 2);
    }

    [Fact]
    public void Assets_ASimulatedSurvey_AreRightOnAverageInEachRating()
    {
        var (rows, records) = (Poles.Truth.Assets(inspections: Poles.Survey).Rows, Poles.Survey.Records);

        foreach (var same in Enumerable.Range(0, rows.Count).GroupBy(records["rating"].Text))
        {
            ExpectMean(0, same.Select(i => Math.Min(1, records["true replacements"].Number(i)) - rows[i].Replaced!.Value.Value));
            ExpectMean(0, same.Select(i => records["true replacements"].Number(i) - rows[i].Replacements!.Value.Value));
            ExpectMean(0, same.Select(i => records["true age"].Number(i) - rows[i].Age!.Value.Value));
        }
    }

    [Fact]
    public void Assets_ImprovedRecordedAndUndatedSites_SayWhatCanBeKnown()
    {
        var assets = Poles.Truth.Assets(new DateTime(2030, 1, 1), Sites);

        Assert.Equal(1, assets["b"].Replaced!.Value.Value, 1e-12);
        Assert.InRange(assets["b"].LastReplaced!.Value.Value, 2012, 2020);
        Assert.Equal(2020 - assets["b"].LastReplaced!.Value.Value, assets["b"].Age!.Value.Value, 1e-9);
        Assert.Equal(1, assets["c"].Age!.Value.Value, 1e-3);
        Assert.Equal((null, null), (assets["d"].Replaced, assets["d"].Age));
        Assert.Equal(1 - Math.Exp(-0.06 * 10), assets["d"].Risk.Value, 1e-3);
        Assert.Equal(assets["a"].Age!.Value.Value, assets.ToDataFrame()["age"][0]);
        Assert.Contains("a, b, c, d", Assert.Throws<DeteriorationException>(() => assets["e"]).Message, StringComparison.Ordinal);
        Assert.Throws<DeteriorationException>(() => Poles.Truth.Assets(new DateTime(2015, 1, 1), Sites));
        Assert.Throws<DeteriorationException>(() => Poles.Truth.HistoryOf("d", Sites));
    }

    [Fact]
    public void RatingDistribution_WithAndWithoutThePolicy_EndsInTheCycleOrInTheWorstRating()
    {
        const double Cycle = (1 / 0.09) + (1 / 0.06) + 4;

        var (with, without) = (Poles.Truth.At().RatingDistribution(200), Poles.Truth.WithoutReplacement().At().RatingDistribution(200));

        Assert.Equal(4 / Cycle, with[200, 3].Value, 1e-9);
        Assert.Equal(MarkovHazardModel.FromHazards([0.09, 0.06]).At().RatingDistribution(200)[40, 3].Value, without[40, 3].Value, 1e-12);
        Assert.Contains("nothing is replaced", without.ToString(), StringComparison.Ordinal);
        Assert.Equal(Poles.Fit.At().Life, Poles.Fit.WithoutReplacement().At().Life);
    }

    [Fact]
    public void TimeToReach_WithRepairs_MatchesSimulatedPaths()
    {
        var (forecast, time) = (Repaired.At(), Repaired.At().TimeToReach(3));

        var ages = Enumerable.Range(0, 20_000).Select(seed => forecast.SamplePath(seed)[^1].Age).ToList();

        ExpectMean(time.Mean.Value, ages);
        ExpectMean(time.ProbabilityWithin(12).Value, ages.Select(age => age <= 12 ? 1.0 : 0));
        Assert.Equal(15, Repaired.WithoutReplacement().At().Life.Value, 1e-12);
    }

    [Fact]
    public void ReplacementsPerYear_WithRepairs_IsTheRateTimesThoseInTheWorstRating()
    {
        var (forecast, shares) = (Repaired.ReplacementsPerYear(200, Sites), Repaired.Stock(Sites).RatingDistribution(2));

        // Simpson's rule over the second year, in steps of 0.02.
        var inWorst = Enumerable.Range(0, 51).Sum(i => (i is 0 or 50 ? 1 : 2 + (2 * (i % 2))) * shares.Shares[50 + i][2].Value) * 0.02 / 3;
        Assert.Equal(4 * 0.25 * inWorst, forecast.PerYear[1].Value, 1e-9);
        Assert.Equal(forecast.PerYear[^1].Value, forecast.LongRun.Value, 1e-9);
        Assert.Equal(forecast.PerYear.Sum(each => each.Value), forecast.Total.Value, 1e-9);
    }

    [Fact]
    public void SharesByAge_ASimulatedSurvey_FollowsThisModelAndNotTheOrdinaryOne()
    {
        var groups = Poles.Fit.SharesByAge().Groups;

        Assert.Equal(8000, groups.Sum(group => group.Count));
        Assert.All(groups, group => Assert.Equal(group.Expected[0], group.Observed[0].Value, 4 * Math.Sqrt(0.25 / group.Count)));
        Assert.True(groups[^1].Ordinary![0] < groups[^1].Observed[0].Lower - 0.05);

        // The first group holds ages 1, 2 and 3 equally, and the ordinary model keeps exp(-θ age) of them in the best rating.
        var hazard = new MarkovHazardModel().Fit(Poles.Survey).At().Hazards[0].Value;
        Assert.Equal(Enumerable.Range(1, 3).Average(age => Math.Exp(-hazard * age)), groups[0].Ordinary![0], 1e-8);
    }

    [Fact]
    public void CheckTransitions_Histories_IncludesTheImprovementsOnlyUnderThePolicy()
    {
        var fit = Poles.HistoriesModel.Fit(Poles.Histories);

        var (observed, expected) = fit.CheckTransitions()[4, 1];

        Assert.Equal(Poles.Histories.Improvements.Count(pair => pair is { From: 3, To: 0 }), observed);
        Assert.Equal(expected, observed, 3 * Math.Sqrt(expected));
        Assert.Equal((0, 0), fit.WithoutReplacement().CheckTransitions()[4, 1]);
    }

    private static void ExpectMean(double expected, IEnumerable<double> draws)
    {
        double[] values = [.. draws];
        Assert.Equal(expected, values.Average(), 4 * Math.Sqrt(Samples.Variance(values) / values.Length));
    }
}
