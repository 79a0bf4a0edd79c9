using Deterioration.Data;
using Deterioration.Policies;
using Deterioration.Repairable;

namespace Deterioration.Views.Tests;

public class RepairableChartsTests
{
    private static readonly FailureLog Seats = Datasets.ValveSeats();
    private static readonly TrendRenewalFit Poisson = new TrendRenewalModel(renewal: RenewalFamily.Exponential).Fit(Seats);

    [Fact]
    public void EventPlot_ValveSeats_MarksTiesOnceAtTheirRecordedAge() => Assert.Equal(
        Datasets.ValveSeats(Ties.Merge).Systems.SelectMany(system => system.Failures).Order(), Seats.EventPlot().Traces()[^1]["x"].Numbers().Order());

    [Fact]
    public void ToChart_MeanCumulative_DrawsBothCurvesToTheEndOfObservation()
    {
        var traces = Poisson.MeanCumulative().ToChart().Traces();
        var (fitted, observed) = (traces.Last(trace => (string?)trace["name"] == "fitted"), traces.Single(trace => (string?)trace["name"] == "observed"));
        Assert.Equal((761, 761), (fitted["x"].Numbers()[^1], observed["x"].Numbers()[^1]));
        Assert.Equal(Poisson["alpha"].Estimate * Math.Pow(761, Poisson["beta"].Estimate), fitted["y"].Numbers()[^1], 1e-9);
        Assert.Equal(Seats.MeanCumulative().Observed[^1].Value, observed["y"].Numbers()[^1]);
    }

    [Fact]
    public void ToChart_PoissonResiduals_AreTheCountLessTheSumOfTheTrend()
    {
        var line = Poisson.Residuals().ToChart().Traces()[^1];
        Assert.All(line["x"].Numbers().Zip(line["y"].Numbers()), point => Assert.Equal(Excess(point.First), point.Second, 1e-9));

        static double Excess(double age) =>
            Seats.Systems.Sum(system => system.Failures.Count(failure => failure <= age) - Poisson.Process.Trend.Cumulative(Math.Min(age, system.End)));
    }

    [Fact]
    public void ToChart_CostCurve_MarksTheOptimumOrTheLimit()
    {
        var policy = new PeriodicReplacement(1, 9);
        Assert.Equal(3, (double)Mark(Trend.PowerLaw(1, 2))["x0"]!, 1e-6);
        Assert.Equal(2, (double)Mark(Trend.Constant(2))["y0"]!);

        System.Text.Json.Nodes.JsonNode Mark(Trend trend) =>
            policy.Curve(new TrendRenewalProcess(trend, RenewalDistribution.Exponential)).ToChart().Figure()["layout"]!["shapes"]![0]!;
    }

    [Fact]
    public void IntensityPlot_Poisson_IgnoresTheHistory()
    {
        var line = new TrendRenewalProcess(Trend.PowerLaw(1, 2), RenewalDistribution.Exponential).IntensityPlot(new SystemHistory("a", [1, 2.5], 3)).Traces()[0];
        Assert.All(line["x"].Numbers().Zip(line["y"].Numbers()), point => Assert.Equal(2 * point.First, point.Second, 1e-12));
    }

    [Fact]
    public void EventPlot_Windows_DrawsOnlyTheAgesObserved()
    {
        var log = FailureLog.Read(Cases.File("pump-windows.csv"), new FailureLogColumns("age", "event") { System = "pump", Count = "count" });

        var ends = log.EventPlot().Traces()[0]["x"]!.AsArray().Where(age => age is not null).Select(age => (double)age!);

        Assert.Equal(log.Systems.SelectMany(system => system.Windows).SelectMany(window => new[] { window.From, window.To }).Order(), ends.Order());
    }

    [Fact]
    public void ToChart_SystemOutlooks_HasAPanelForEachQuantity()
    {
        var outlooks = new PeriodicReplacement(1, 2).BySystem(Poisson.Model.WithSystemFactors().Fit(Seats).PlugIn());

        var traces = outlooks.ToChart().Traces().Where(trace => trace["error_x"] is not null).ToList();

        var shown = outlooks.Systems.Take(30).ToList();
        Assert.Equal(3, traces.Count);
        Assert.Equal(shown.Select(system => system.Factor.Value), traces[0]["x"].Numbers());
        Assert.Equal(shown.Select(system => system.ReplacementAge!.Value.Value), traces[2]["x"].Numbers());
    }
}
