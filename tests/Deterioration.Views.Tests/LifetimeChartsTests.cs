using Deterioration.Lifetimes;
using Deterioration.Policies;

namespace Deterioration.Views.Tests;

public class LifetimeChartsTests
{
    private static readonly WeibullModel Model = new WeibullModel().WithHeterogeneity(Heterogeneity.Both);
    private static readonly DeviceTypes Types = Model.Fit(Model.WithParameters([-3], 2, 2, 6).Simulate([.. Enumerable.Repeat(20, 11), 4000], (2, 12))).Types();

    [Fact]
    public void SurvivalPlot_OfALargeType_LaysTheModelOnKaplanMeier()
    {
        var traces = Types["T12"].SurvivalPlot().Traces();
        var (ages, steps) = (traces[^1]["x"].Numbers(), traces[^1]["y"].Numbers());
        Assert.Equal("Kaplan-Meier", (string?)traces[^1]["name"]);
        Assert.All(ages.Index().Where(age => age.Index % 20 == 0), age => Assert.Equal(Types["T12"].Survival(age.Item).Value, steps[age.Index], 0.035));
    }

    [Fact]
    public void HazardPlot_IsAPowerOfAgeOneBelowTheShape()
    {
        var line = Types.HazardPlot("T12").Traces()[^1];
        var (x, y) = (line["x"].Numbers(), line["y"].Numbers());
        var middle = x.Length / 2;
        Assert.Equal(Types["T12"].Shape.Value - 1, Math.Log(y[^1] / y[middle]) / Math.Log(x[^1] / x[middle]), 0.01);
    }

    [Fact]
    public void ProbabilityPlot_DrawsALineWhoseSlopeIsTheShape()
    {
        var line = Types.ProbabilityPlot("T12", "T1").Traces()[0];
        var (x, y) = (line["x"].Numbers(), line["y"].Numbers());
        Assert.Equal(Types["T12"].Shape.Value, (y[^1] - y[0]) / Math.Log(x[^1] / x[0]), 0.01);
    }

    [Fact]
    public void ProbabilityPlot_OfInspectedTubes_MarksTheLifeTableWithItsLimits()
    {
        var traces = Tubes().ProbabilityPlot().Traces();
        var (marks, whiskers) = (traces[0]["y"].Numbers(), traces[1]["y"].Numbers());

        Assert.Equal("Turnbull", (string?)traces[0]["name"]);
        Assert.Equal([2, 4], traces[0]["x"].Numbers());
        Assert.Equal(Math.Log(-Math.Log(0.9)), marks[0], 1e-4);
        Assert.Equal(2 * 1.96 * Math.Sqrt(10.0 / 100 / 90) / -Math.Log(0.9), whiskers[1] - whiskers[0], 1e-3);
    }

    [Fact]
    public void ProbabilityPlot_OfAComparison_DrawsEachDistributionThroughTheData()
    {
        var traces = new WeibullModel().CompareDistributions(Tubes()).ProbabilityPlot().Traces();

        Assert.Equal(["Weibull", "Lognormal", "Log-logistic", "Exponential"], traces.Take(4).Select(trace => (string?)trace["name"]));

        // Two parameters fit two shares exactly.
        Assert.All(traces.Take(3), trace => Assert.Equal(Math.Log(-Math.Log(0.9)), trace["y"].Numbers()[0], 1e-4));
    }

    [Fact]
    public void ToChart_OfAForecast_ShowsEachPeriodAndTheTotal()
    {
        var forecast = new WeibullModel().Fit(Tubes()).ForecastFailures(3);
        var traces = forecast.ToChart().Traces();

        Assert.Equal(forecast.Failures.Select(count => count.Value), traces[0]["y"].Numbers(), (x, y) => Math.Abs(x - y) < 1e-3);
        Assert.Equal(forecast.Totals[^1].Value, traces[^1]["y"].Numbers()[^1], 1e-3);
    }

    [Fact]
    public void PlanePlot_OfDecisions_MarksEveryTypeByItsPolicy()
    {
        var decisions = Types.ChoosePolicies(new(3, 1, 0.5));
        var traces = decisions.PlanePlot().Traces();
        var batch = traces.Single(trace => (string?)trace["name"] == "batch" && (string?)trace["type"] == "scatter");
        Assert.Equal(decisions.Where(each => each.Policy == FleetPolicy.Batch).Select(each => each.Type.Acceleration.Value), batch["x"].Numbers(), (a, b) => Math.Abs(a / b - 1) < 1e-4);
        Assert.Equal(12, traces.Where(trace => (string?)trace["type"] == "scatter").Sum(trace => trace["x"].Numbers().Length));
        Assert.Equal(3, traces.Count(trace => (string?)trace["type"] == "contour"));
    }

    [Fact]
    public void PlanePlot_WithOneKindOfHeterogeneity_SaysWhatItNeeds()
    {
        var model = new WeibullModel().WithHeterogeneity(Heterogeneity.Rate);
        var types = model.Fit(model.WithParameters([-3], 2, 2).Simulate([20, 20, 20], (2, 12))).Types();
        Assert.Contains("Heterogeneity.Both", Assert.Throws<DeteriorationException>(() => types.PlanePlot()).Message, StringComparison.Ordinal);
    }

    private static LifetimeData Tubes()
    {
        using var folder = new TemporaryFolder();
        return LifetimeData.Read(folder.Write("tubes.csv", "a,b,n\n,2,10\n2,4,20\n4,,70\n"), new LifetimeColumns { Lower = "a", Upper = "b", Count = "n" });
    }
}
