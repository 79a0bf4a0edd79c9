using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

// The expected values come from separate numpy and scipy code.
public class RealLifetimeTests
{
    private static readonly Lazy<LifetimeData> Drives =
        new(() => LifetimeData.Read(OutsideData.File("backblaze-drives.csv"), "time", "status", group: "model", options: new() { TimeScale = 365.25 }));

    [OutsideFact]
    public void Fit_CircuitBreakersWithDelayedEntry_MatchesReLife()
    {
        var fit = new WeibullModel().Fit(LifetimeData.Read(OutsideData.File("circuit-breakers.csv"), "time", "event", "entry"));
        Assert.Equal(3.726745, fit["shape"].Estimate, 1e-5);
        Assert.Equal(-1244.8610, fit.LogLikelihood!.Value, 1e-4);
    }

    // survreg with weights. Meeker and Escobar (1998) expect 5.06 failures of bearing cages in the next 300 hours.
    [OutsideFact]
    public void Fit_BearingCagesWithCounts_MatchesSurvreg()
    {
        var cages = LifetimeData.Read(OutsideData.File("bearing-cages.csv"), new LifetimeColumns { Time = "hours", Event = "event", Failure = "Failed", Count = "count" });
        var fit = new WeibullModel().Fit(cages);

        Assert.Equal((1703, 6), (fit.ObservationCount, cages.FailureCount));
        Assert.Empty(cages.Warnings);
        Assert.Equal(2.035319, fit["shape"].Estimate, 1e-5);
        Assert.Equal(11_792.18, fit.At().CharacteristicLife.Value, 0.2);
        Assert.Equal(3903.1, fit.At().B10Life.Value, 0.1);
        Assert.Equal(-76.43690, fit.LogLikelihood!.Value, 1e-5);
        Assert.Equal(-76.58797, new WeibullModel().WithDistribution(LifeDistribution.Lognormal).Fit(cages).LogLikelihood!.Value, 1e-5);
        Assert.Equal(5.06, fit.ForecastFailures(300).Totals[^1].Value, 0.01);
    }

    [OutsideFact]
    public void Fit_HeatExchangersFoundAtInspections_MatchesSurvreg()
    {
        var tubes = LifetimeData.Read(OutsideData.File("heat-exchangers.csv"), new LifetimeColumns { Lower = "lower", Upper = "upper", Event = "event", Count = "count" });
        var fit = new WeibullModel().Fit(tubes);

        Assert.Empty(fit.Warnings);
        Assert.Equal(1.345515, fit["shape"].Estimate, 1e-5);
        Assert.Equal(23.61992, fit.At().CharacteristicLife.Value, 1e-3);
        Assert.Equal(-54.41471, fit.LogLikelihood!.Value, 1e-5);

        // The life table: 4 of 300 tubes fail in the first year, 5 of 197 in the second and 2 of 97 in the third.
        Assert.Equal(296 / 300.0 * 192 / 197 * 95 / 97, tubes.EstimateSurvival().Steps[^1].Survival.Value, 1e-9);
    }

    [OutsideTheory]
    [InlineData(Heterogeneity.Rate, CopulaFamily.Independent, -10653.111, 1e-3, new[] { -2.9048, 1.8884, 0.3970 })]
    [InlineData(Heterogeneity.Both, CopulaFamily.Independent, -9891.6, 0.1, new[] { -2.93, 1.60, 0.405, 3.04 })]
    [InlineData(Heterogeneity.Both, CopulaFamily.Frank, -9883.8, 0.1, new[] { -3.00, 1.72, 0.367, 2.50, -5.6 })]
    [InlineData(Heterogeneity.Both, CopulaFamily.Clayton, -9891.6, 0.1, new[] { -2.93, 1.60, 0.405, 3.04, 0 })]
    public void Fit_Drives_MatchesTheReference(Heterogeneity heterogeneity, CopulaFamily copula, double logLikelihood, double tolerance, double[] estimates)
    {
        var fit = new WeibullModel().WithHeterogeneity(heterogeneity, copula).Fit(Drives.Value);
        Assert.Equal(logLikelihood, fit.LogLikelihood!.Value, tolerance);
        Assert.All(fit.Parameters, (parameter, j) => Assert.Equal(estimates[j], parameter.Estimate, tolerance * (parameter.StandardError ?? 0) + 5e-5));
    }

    // A plain sum for each model of drive over a grid of step 0.01, with log ε from -70 to 5 and log ρ from -9 to 2.8.
    [OutsideFact]
    public void LogLikelihood_OfDrives_MatchesAGridOfNineMillionPoints()
    {
        var stated = Mixed(CopulaFamily.Frank).WithParameters([-3], 1.72, 0.367, 2.5, -5.6);
        ILogDensity likelihood = new MarginalLikelihood(stated.Layout, new Fleet(stated.Model, Drives.Value).Sums);
        Assert.Equal(-9883.81124, likelihood.Value(stated.Estimation.Point), 2e-4);
    }

    [OutsideFact]
    public void Sample_AllDrives_ConvergesForEveryParameterAndType()
    {
        var posterior = Mixed().Sample(Drives.Value);
        Assert.Equal(52_422, posterior.ObservationCount);
        Assert.Empty(posterior.Warnings);
        Assert.All(Enumerable.Range(0, 4 + 170), j => Assert.InRange(Convergence.Of(posterior.Estimation.Chains!.Select(draw => draw[j]))!.RHat, 0.99, 1.01));
    }
}
