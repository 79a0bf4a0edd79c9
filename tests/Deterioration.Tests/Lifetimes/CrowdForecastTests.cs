using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Repairable;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

/// <summary>Forecasts for fleets with very large counts, whose limits are so narrow that a small bias would show.</summary>
public sealed class CrowdForecastTests
{
    // 3.5 Monte Carlo errors of a 2.5% limit from 4,000 runs, in standard deviations.
    private const double LimitError = 3.5 * 0.042;

    private static readonly LifetimeColumns Columns = new() { Time = "t", Event = "e", Count = "n" };

    [Theory]
    [InlineData(0.4)]
    [InlineData(0.6)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void ForecastFailures_NewDevices_HaveTheRenewalFunctionsMeanAndVariance(double shape)
    {
        const int Count = 100_000_000;
        var stated = new WeibullModel().WithReferenceTime(2).WithParameters([0], shape);
        var forecast = stated.ForecastFailures(6, replace: true, fleet: Parse($"t,e,n 1e-30,0,{Count}", Columns));

        var renewals = RenewalDistribution.Weibull(shape).RenewalFunction();
        foreach (var (time, total) in forecast.Times.Zip(forecast.Totals))
        {
            var (mean, deviation) = (Count * renewals.At(time / 2), Math.Sqrt(Count * renewals.Variance(time / 2)));
            Assert.Equal(mean, total.Value, 0.1 * deviation);
            AssertLimits(total, total.Value, deviation);
        }
    }

    // The count is Poisson given the rate, whose relative variance is one over the failures seen. The row of 3 is simulated beside the crowd.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ForecastFailures_FittedExponential_AddsTheRatesVariance(bool sampled)
    {
        var data = Parse("t,e,n,load 2,1,100000,0 5,0,900000,0 2,1,1,1 5,0,3,1", Columns);
        var model = new WeibullModel("load").WithDistribution(LifeDistribution.Exponential);
        var fit = sampled ? model.Sample(data, null, new() { Draws = 4000 }) : model.Fit(data);

        var forecast = fit.ForecastFailures(4, replace: true);

        Assert.Equal(900_000, Assert.Single(CrowdsOf(fit, null).Kinds).Cohorts[0].Count);
        var yearly = 900_000 * 100_000.0 / 4_700_000;
        AssertLimits(forecast.Failures[3], yearly, Math.Sqrt(yearly + (yearly * yearly / 100_000)));
        AssertLimits(forecast.Totals[3], 4 * yearly, Math.Sqrt((4 * yearly) + (16 * yearly * yearly / 100_000)));
    }

    [Fact]
    public void ForecastFailures_CrowdOfPoorlyKnownLives_IsSimulatedAndStaysSkewed()
    {
        var (fit, fleet) = (new WeibullModel().Fit(Formula()), Parse("t,e,n 1,0,10000000", Columns));

        var total = fit.ForecastFailures(1, fleet: fleet).Totals[0];

        Assert.Empty(CrowdsOf(fit, fleet).Kinds);
        var limits = Samples.Interval(Array.ConvertAll(fit.At().Curves, life => 1e7 * (1 - (life.Survival(2) / life.Survival(1)))), 0.95);
        Assert.Equal(1, total.Lower / limits.Lower, 0.01);
        Assert.Equal(1, total.Upper / limits.Upper, 0.01);
    }

    private static Crowds CrowdsOf(WeibullFit fit, LifetimeData? fleet) => Crowds.Of(new StandingFleet(fit, fleet), new(4, 1, Replace: true));

    private static void AssertLimits(Estimate count, double mean, double deviation)
    {
        Assert.Equal(mean - (1.96 * deviation), count.Lower, LimitError * deviation);
        Assert.Equal(mean + (1.96 * deviation), count.Upper, LimitError * deviation);
    }
}
