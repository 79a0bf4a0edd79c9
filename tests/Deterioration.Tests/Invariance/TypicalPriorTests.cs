using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Ratings;
using Deterioration.Repairable;
using Deterioration.Tests.Data;

namespace Deterioration.Tests.Invariance;

/// <summary>Which priors apply at typical covariates and ages, and which stay literal.</summary>
public sealed class TypicalPriorTests
{
    private static Inspections Years => Inspections.ReadPairs(Cases.File("calendar-year-prior.csv"), "from", "to", "z");

    [Fact]
    public void Vague_CalendarYears_GivesTheSlopeOfMaximumLikelihood()
    {
        var posterior = new MarkovHazardModel("year").Sample(Years);

        Assert.Equal(0.087, posterior["1:year"].Estimate, 0.0005 + (4 * posterior["1:year"].MonteCarloError!.Value));
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void Normal_CalendarYears_StaysLiteralAndWarns()
    {
        var posterior = new MarkovHazardModel("year").Sample(Years, Prior.Normal(sd: 100));

        Assert.Equal(0.068, posterior["1:year"].Estimate, 0.0005 + (4 * posterior["1:year"].MonteCarloError!.Value));
        Assert.StartsWith("The prior on 1:intercept also constrains 1:year", Assert.Single(posterior.Warnings), StringComparison.Ordinal);
        Assert.Empty(new MarkovHazardModel("since2015").Sample(Years, Prior.Normal(sd: 2)).Warnings);
        Assert.Empty(new MarkovHazardModel("year").Sample(Years, Prior.Vague.WithLife(1, 6, 3, ("year", 2015))).Warnings);
    }

    [Fact]
    public void Normal_WeibullInHours_WarnsThatItConstrainsTheShape()
    {
        var posterior = new WeibullModel().Sample(LifetimeData.Read(Cases.File("weibull-hours.csv"), "hours", "failed"), Prior.Normal(sd: 10));

        Assert.Contains(posterior.Warnings, warning => warning.StartsWith("The prior on rate:intercept also constrains shape", StringComparison.Ordinal));
    }

    [Fact]
    public void WithDelay_CalendarYears_AppliesAtTheMeanYear()
    {
        var survey = Inspections.ReadSurvey(Cases.File("delay.csv"), "age", "r");
        var slope = ReplacementModel.Parse("replacement=year").Sample(survey, Prior.Vague.WithDelay(4, 2))["replacement:year"];

        Assert.Equal(0.096, slope.Estimate, 0.0005 + (6 * slope.MonteCarloError!.Value));
        Assert.Equal(0.037, slope.Lower!.Value, 0.006);
        Assert.Equal(0.157, slope.Upper!.Value, 0.006);
    }

    [Fact]
    public void From_FitWithoutTheCovariate_SpeaksOfItsMean()
    {
        var earlier = Prior.From(new MarkovHazardModel().Fit(Years));
        var (raw, centred) = (new MarkovHazardModel("year").Sample(Years, earlier)["1:year"], new MarkovHazardModel("since2015").Sample(Years, earlier)["1:since2015"]);

        Assert.Equal(centred.Estimate, raw.Estimate, 6 * raw.MonteCarloError!.Value);
        Assert.InRange(raw.Estimate, 0.07, 0.1);
    }

    // The prior is a normal approximation, so the earlier log must be large enough for that to be good.
    [Theory]
    [InlineData(1)]
    [InlineData(8760)]
    public void From_TrendRenewal_IsNearUpdate(double unit)
    {
        var model = new TrendRenewalModel();
        var truth = model.WithParameters(0.05 / (unit * unit), 2, 1.5);
        var (first, later) = (model.Sample(truth.Simulate(40, 10 * unit, seed: 1)), truth.Simulate(8, 10 * unit, seed: 2));
        var pooled = model.Sample(FailureLog.Simulated([.. first.Data!.Systems, .. later.Systems.Select(each => new SystemHistory("b" + each.Name, [.. each.Failures], each.End))]));

        var chained = model.Sample(later, Prior.From(first));

        Assert.Equal(0, chained.Estimation.Chains!.Divergences);
        Assert.All(pooled.Parameters.Skip(1), parameter =>
        {
            Assert.Equal(parameter.Lower!.Value, chained[parameter.Name].Lower!.Value, 0.4 * parameter.StandardError!.Value);
            Assert.Equal(parameter.Upper!.Value, chained[parameter.Name].Upper!.Value, 0.4 * parameter.StandardError!.Value);
        });
    }

    [Fact]
    public void Save_Priors_KeepWhereTheyApply()
    {
        using var folder = new TemporaryFolder();
        var data = LifetimeData.Read(Cases.File("weibull-hours.csv"), "hours", "failed");
        foreach (var prior in new[] { Prior.Vague, Prior.Normal(sd: 100), Prior.From(new WeibullModel().Fit(data)) })
        {
            var posterior = new WeibullModel().Sample(data, prior, new() { Chains = 1, Draws = 50 });
            posterior.Save(Path.Combine(folder.Path, "x.fit"));

            Assert.Equal(posterior.PriorDensity!.Add([-30, 1], []), Fit.Load(Path.Combine(folder.Path, "x.fit")).PriorDensity!.Add([-30, 1], []));
        }
    }

    [Fact]
    public void Fit_CalendarYearsAsAges_SaysThatTheyLookLikeDates()
    {
        var file = Cases.File("trend-calendar-years.csv");
        var log = FailureLog.Read(file, "time", "event");

        Sample.Refuses(() => new TrendRenewalModel().Fit(log), "look like dates", "too steep");
        Assert.Contains("look like dates", new TrendRenewalModel(TrendFamily.Constant, RenewalFamily.Exponential).Fit(log).Warnings[0], StringComparison.Ordinal);
        Sample.Refuses(() => new WeibullModel().Fit(LifetimeData.Read(file, "time", "event")), "look like dates");
    }

    [Fact]
    public void Fit_RateThatUnderflows_IsNotShownAsAnEstimate()
    {
        var fit = Subjects.All["replacement"].Fit(new Units(1, 1, 1e5), 1, null, new());

        Assert.Null(fit["replacement rate"].StandardError);
        Assert.StartsWith("The value shown for replacement rate is no estimate", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }
}
