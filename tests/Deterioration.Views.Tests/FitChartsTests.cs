using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Deterioration.Views.Tests;

public sealed class FitChartsTests
{
    private const string Second = "2:intercept";

    private static readonly MarkovHazardFit Truth = MarkovHazardModel.FromLives([4, 6, 8]);
    private static readonly Inspections Data = Truth.Simulate(60, [2, 5, 10]);
    private static readonly MarkovHazardFit Maximum = new MarkovHazardModel().Fit(Data);
    private static readonly MarkovHazardFit Posterior = new MarkovHazardModel().Sample(
        Data, Prior.Normal(sd: 3).With(Second, -2, 0.5), new() { Chains = 2, Draws = 2000 });

    private static double[] Draws => [.. Posterior.Draws()[Second].Cast<double>()];

    [Fact]
    public void TracePlot_LongChains_DrawsEveryFifthDrawAtItsOwnPlace()
    {
        var (traces, draws) = (Posterior.TracePlot(Second).Traces(), Draws);

        Assert.Equal([400, 400], traces.Select(trace => trace["x"]!.AsArray().Count));
        Assert.All(traces[1]["x"].Numbers().Zip(traces[1]["y"].Numbers()), point => Assert.Equal(draws[2000 + (int)point.First - 1], point.Second, 1e-6));
    }

    [Fact]
    public void AutocorrelationPlot_Chain_MatchesMathNet()
    {
        var drawn = Posterior.AutocorrelationPlot(Second).Traces()[0]["y"].Numbers();

        Assert.Equal(Correlation.Auto(Draws[..2000], 40, 0), drawn, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void PriorPosteriorPlot_NamedPrior_DrawsItsDensityAndAPosteriorOfUnitArea()
    {
        var traces = Posterior.PriorPosteriorPlot(Second).Traces();

        Assert.All(traces[0]["x"].Numbers().Zip(traces[0]["y"].Numbers()), point => Assert.Equal(Normal.PDF(-2, 0.5, point.First), point.Second, 1e-9));
        var (x, y) = (traces[1]["x"].Numbers(), traces[1]["y"].Numbers());
        Assert.Equal(1, y.Sum() * (x[1] - x[0]), 0.005);
    }

    [Fact]
    public void DensityPlot_MaximumLikelihood_IsTheNormalOfItsStandardError()
    {
        var (trace, parameter) = (Maximum.DensityPlot(Second).Traces().Single(), Maximum[Second]);

        Assert.All(trace["x"].Numbers().Zip(trace["y"].Numbers()), point =>
            Assert.Equal(Normal.PDF(parameter.Estimate, parameter.StandardError!.Value, point.First), point.Second, 1e-9));
    }

    [Fact]
    public void PairPlot_ThreeParameters_HasEachPairOnce()
    {
        var traces = Posterior.PairPlot().Traces();

        Assert.Equal(3, traces.Count);
        Assert.Equal(Draws[4], traces[0]["y"].Numbers()[1], 1e-6);
        Assert.Equal(traces[0]["y"].Numbers(), traces[2]["x"].Numbers());
    }

    [Fact]
    public void PairPlot_PositiveParameterOverManyPowersOfTen_HasALogarithmicAxis()
    {
        var layout = new Repairable.TrendRenewalModel().Fit(Datasets.ValveSeats()).PairPlot("alpha", "beta").Figure()["layout"]!;

        Assert.Equal(("log", "linear"), ((string?)layout["xaxis"]!["type"], (string?)layout["yaxis"]!["type"]));
    }

    [Fact]
    public void IntervalPlot_Fit_EndsItsBarsAtTheLimits()
    {
        var trace = Maximum.IntervalPlot().Traces().Single();

        Assert.Equal(Maximum[Second].Upper!.Value, trace["x"].Numbers()[1] + trace["error_x"]!["array"].Numbers()[1], 1e-12);
        Assert.Equal(Maximum[Second].Lower!.Value, trace["x"].Numbers()[1] - trace["error_x"]!["arrayminus"].Numbers()[1], 1e-12);
    }

    [Fact]
    public void Compare_FitsWithDifferentParameters_ShowsEachWhereItHasOne()
    {
        (string, Fit)[] fits = [("short", MarkovHazardModel.FromLives([4])), ("mle", Maximum), ("posterior", Posterior)];

        Assert.Equal(["short", "mle", "posterior", "mle", "posterior", "mle", "posterior"], Plot.Compare(fits).Traces().Select(trace => (string?)trace["name"]));
        Assert.Equal(["mle", "posterior"], Plot.CompareDensities(fits, Second).Traces().Select(trace => (string?)trace["name"]));
    }

    [Fact]
    public void Charts_ThatCannotBeDrawn_SayWhy()
    {
        Assert.Contains("needs posterior draws", Refusal(() => Maximum.TracePlot()), StringComparison.Ordinal);
        Assert.Contains("fixed values", Refusal(() => Truth.DensityPlot()), StringComparison.Ordinal);
        Assert.Contains("1:intercept, 2:intercept", Refusal(() => Posterior.DensityPlot("traffic")), StringComparison.Ordinal);
        Assert.Contains("from 2 to 6", Refusal(() => Posterior.PairPlot(Second)), StringComparison.Ordinal);
        Assert.Contains("name of its own", Refusal(() => Plot.Compare(("a", Maximum), ("a", Posterior))), StringComparison.Ordinal);

        static string Refusal(Func<object> draw) => Assert.Throws<DeteriorationException>(draw).Message;
    }
}
