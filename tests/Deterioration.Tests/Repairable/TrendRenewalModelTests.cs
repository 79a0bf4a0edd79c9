using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Repairable;
using MathNet.Numerics;

namespace Deterioration.Tests.Repairable;

public class TrendRenewalModelTests
{
    private static readonly FailureLog ValveSeats = Datasets.ValveSeats();

    private static FailureLog Halfbeak => FailureLog.Read(OutsideData.File("halfbeak.csv"), "hours", "event", failure: "report");

    [OutsideTheory]
    [InlineData(RenewalFamily.Exponential, 28.46482, 0.009288, 2.76031, null)]
    [InlineData(RenewalFamily.Gamma, 33.17922, 0.004615, 2.8487, 0.661708)]
    [InlineData(RenewalFamily.Weibull, 33.40349, 0.009364, 2.80747, 0.761815)]
    public void Fit_Halfbeak_MatchesScipy(RenewalFamily renewal, double logLikelihood, double alpha, double beta, double? shape)
    {
        var fit = new TrendRenewalModel(TrendFamily.PowerLaw, renewal).Fit(Halfbeak);
        Assert.Equal(logLikelihood, fit.LogLikelihood!.Value, 5e-6);
        Assert.Equal(alpha, fit["alpha"].Estimate, 5e-7);
        Assert.Equal(beta, fit["beta"].Estimate, 1e-5);
        Assert.Equal(shape ?? 0, fit.Parameters.ElementAtOrDefault(2)?.Estimate ?? 0, 2e-6);
    }

    [OutsideFact]
    public void Fit_HalfbeakCoxLewis_MatchesScipy()
    {
        var trend = new TrendRenewalModel(TrendFamily.CoxLewis, RenewalFamily.Exponential).Fit(Halfbeak).Process.Trend;
        Assert.Equal(0.149349, trend.Alpha, 1e-6);
        Assert.Equal(-1.42752, trend.Beta, 1e-5);
    }

    // From reference.py, beside this file.
    [Theory]
    [InlineData(TrendFamily.PowerLaw, RenewalFamily.Gamma, -343.75314)]
    [InlineData(TrendFamily.PowerLaw, RenewalFamily.Weibull, -343.66756)]
    [InlineData(TrendFamily.PowerLaw, RenewalFamily.Lognormal, -345.06893)]
    [InlineData(TrendFamily.PowerLaw, RenewalFamily.Hyperexponential, -343.15003)]
    [InlineData(TrendFamily.CoxLewis, RenewalFamily.Gamma, -345.03245)]
    [InlineData(TrendFamily.CoxLewis, RenewalFamily.Weibull, -344.86444)]
    [InlineData(TrendFamily.CoxLewis, RenewalFamily.Lognormal, -345.90989)]
    [InlineData(TrendFamily.CoxLewis, RenewalFamily.Hyperexponential, -344.44831)]
    public void Fit_ValveSeats_MatchesScipy(TrendFamily trend, RenewalFamily renewal, double logLikelihood) =>
        Assert.Equal(logLikelihood, new TrendRenewalModel(trend, renewal).Fit(ValveSeats).LogLikelihood!.Value, 1e-5);

    [Fact]
    public void Evaluate_EveryModel_HasTheNumericalGradient()
    {
        var known = RenewalDistribution.From(new MathNet.Numerics.Distributions.LogNormal(1, 2));
        var random = new RandomStream(1);
        foreach (var model in Enum.GetValues<TrendFamily>().SelectMany(trend =>
            Enum.GetValues<RenewalFamily>().Select(renewal => new TrendRenewalModel(trend, renewal)).Append(new TrendRenewalModel(trend).WithRenewal(known))))
        {
            ILogDensity likelihood = new TrendRenewalLikelihood(new TrendRenewalCoordinates(model, 600), ValveSeats);
            var units = Enumerable.Range(0, likelihood.Dimension).Select(i => i == 1 && model.Trend == TrendFamily.CoxLewis ? 1e-3 : 0.5).ToArray();
            var (point, gradient) = (Array.ConvertAll(units, unit => unit * random.Normal()), new double[units.Length]);
            likelihood.Evaluate(point, gradient);
            for (var i = 0; i < point.Length; i++)
            {
                Assert.Equal((Moved(1e-4) - Moved(-1e-4)) / 2e-4, gradient[i] * units[i], 1e-5);

                double Moved(double step) => likelihood.Value([.. point.Select((value, j) => j == i ? value + (step * units[i]) : value)]);
            }
        }
    }

    [Theory]
    [InlineData(TrendFamily.PowerLaw)]
    [InlineData(TrendFamily.CoxLewis)]
    public void Fit_AgesInAnotherUnit_GivesTheSameForecast(TrendFamily trend)
    {
        var model = new TrendRenewalModel(trend, RenewalFamily.Exponential);
        var seconds = FailureLog.Read(ValveSeats.ToDataFrame(), "time", "event", "system", options: new ReadOptions { TimeScale = 1 / 86400.0 });
        var (expected, actual) = (model.Fit(ValveSeats).ExpectedFailures(900), model.Fit(seconds).ExpectedFailures(900 * 86400.0));
        Assert.Equal(expected.Value, actual.Value, 1e-4);
        Assert.Equal(expected.Upper, actual.Upper, 1e-3);
    }

    [Fact]
    public void Fit_SimulatedFleets_CoverTheTruth()
    {
        const int Fleets = 200;
        var (model, policy) = (new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Weibull), new PeriodicReplacement(1, 4));
        var truth = model.WithParameters(0.05, 2, 1.5);
        var fits = Enumerable.Range(1, Fleets).Select(seed => model.Fit(truth.Simulate(20, until: 10, seed))).ToList();
        foreach (var parameter in truth.Parameters)
        {
            var covered = fits.Count(fit => fit[parameter.Name].Lower < parameter.Estimate && parameter.Estimate < fit[parameter.Name].Upper);
            Assert.Equal(0.95, (double)covered / Fleets, 3 * Math.Sqrt(0.95 * 0.05 / Fleets));
        }

        // One fit's interval for the optimum should be as wide as the optimum varies between fleets.
        var spread = Samples.Interval(fits.Select(fit => policy.Optimum(fit.Process).Interval.Value).ToArray(), 0.95);
        var one = policy.Optimum(fits[0]).Interval;
        Assert.InRange(Math.Log(one.Upper / one.Lower) / Math.Log(spread.Upper / spread.Lower), 0.5, 2);
        Assert.True(spread.Contains(policy.Optimum(truth).Interval.Value));
    }

    [Fact]
    public void Sample_PoissonWithGammaPriorOnAlpha_MatchesQuadrature()
    {
        // With alpha ~ gamma(a, scale s) integrated out, beta's posterior is βⁿ Πt^(β-1) / (1/s + ΣT^β)^(n+a) times its prior. This one pulls hard.
        var model = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential);
        var posterior = model.Sample(ValveSeats, Prior.Vague.WithGamma("alpha", 2, 1e-6), new SamplerOptions { Sampler = Sampler.Nuts });
        var logAges = ValveSeats.Systems.SelectMany(system => system.Failures).Sum(age => Math.Log(age));
        var expected = Integrate.GaussLegendre(beta => beta * Density(beta), 1, 3.5, 128) / Integrate.GaussLegendre(Density, 1, 3.5, 128);
        Assert.Equal(expected, posterior["beta"].Estimate, 4 * posterior["beta"].MonteCarloError!.Value);
        Assert.DoesNotContain(posterior.Warnings, warning => !warning.StartsWith("Tied", StringComparison.Ordinal));

        double Density(double beta) => MathNet.Numerics.Distributions.LogNormal.PDF(0, 1.5, beta) *
            Math.Exp(500 + (48 * Math.Log(beta)) + ((beta - 1) * logAges) - (50 * Math.Log(1e6 + ValveSeats.Systems.Sum(system => Math.Pow(system.End, beta)))));
    }

    [Fact]
    public void Sample_ValveSeats_HasALooNearTheAic()
    {
        var model = new TrendRenewalModel();
        var comparison = ModelComparison.Of(("posterior", model.Sample(ValveSeats)));
        Assert.Equal(model.Fit(ValveSeats).Aic!.Value, comparison.Models[0].Loo!.Value, 2.0);
        Assert.Contains("log beta N(0, 1.5²)", comparison.Models[0].Fit.ToString());
    }

    [Fact]
    public void Sample_PriorInTheWrongUnits_WarnsOfTheConflict()
    {
        var (model, options) = (new TrendRenewalModel(TrendFamily.CoxLewis, RenewalFamily.Exponential), new SamplerOptions { Draws = 200 });
        Assert.Contains(model.Sample(ValveSeats, Prior.Normal(sd: 1), options).Warnings, warning => warning.Contains("conflict", StringComparison.Ordinal));
        Assert.DoesNotContain(model.Sample(ValveSeats, Prior.Normal(1, mean: -7).With("alpha", 0, 0.01), options).Warnings, warning => warning.Contains("conflict", StringComparison.Ordinal));
    }

    [Fact]
    public void Fit_HyperexponentialOnRegularGaps_IsThePoissonFitWithAWarning()
    {
        var log = new TrendRenewalModel().WithParameters(1, 2, 3).Simulate(5, until: 4);
        var fit = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Hyperexponential).Fit(log);
        Assert.Contains("at its bound", fit.Warnings[0]);
        Assert.Null(fit["probability"].StandardError);
        Assert.Equal(log.FailureCount / 5.0, fit.ExpectedFailures(4).Value, 1e-4);
    }

    [Theory]
    [InlineData("a,1,1\na,2,0")]
    [InlineData("a,1,1\na,2,1\na,3,1\na,4,1\na,5,1")]
    [InlineData("a,5,1\nb,5,1\nc,5,1\nd,5,1")]
    public void Fit_TooFewOrTooRegular_Throws(string rows)
    {
        foreach (var renewal in new[] { RenewalFamily.Gamma, RenewalFamily.Weibull, RenewalFamily.Lognormal })
        {
            Assert.Contains("simpler", Assert.Throws<DeteriorationException>(() => new TrendRenewalModel(renewal: renewal).Fit(FailureLogTests.Read(rows))).Message);
        }
    }

    [Fact]
    public void Fit_FewFailures_Warns() =>
        Assert.Contains("only 5 failures", new TrendRenewalModel().Fit(FailureLogTests.Read("a,4,1\na,7,1\na,8,1\na,10,1\na,11,1\na,12,0")).Warnings.Single());

    [Fact]
    public void CompareSpecialCases_TrendRenewalTruth_PrefersIt()
    {
        var model = new TrendRenewalModel(TrendFamily.CoxLewis, RenewalFamily.Gamma);
        var models = model.Fit(model.WithParameters(0.3, 0, 3).Simulate(20, until: 8)).CompareSpecialCases().Models;
        Assert.Equal([3, 2, 2, 1], models.Select(each => each.Fit.Parameters.Count));
        Assert.All(models.Skip(1), each => Assert.InRange(each.Difference, 10, 1e4));
    }

    [Fact]
    public void Residuals_RightAndWrongModel_TellThemApart()
    {
        var right = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Lognormal);
        var log = right.WithParameters(1, 2, 0.5).Simulate(100, until: 3);
        Assert.InRange(Departure(right), 0, 0.15);
        Assert.InRange(Departure(new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential)), 0.3, 10);
        Assert.InRange(right.Fit(log).Residuals().SerialCorrelation!.Value, -0.15, 0.15);
        Assert.InRange(right.WithTrend(TrendFamily.Constant).Fit(log).Residuals().SerialCorrelation!.Value, 0.2, 1);
        Assert.InRange(Drift(right), 0, 3);
        Assert.InRange(Drift(right.WithTrend(TrendFamily.Constant)), 4, 100);

        double Drift(TrendRenewalModel model) =>
            model.Fit(log).Residuals().ByAge().Where(at => at.Expected > 30).Max(at => Math.Abs(at.Observed - at.Expected) / Math.Sqrt(at.Expected));

        double Departure(TrendRenewalModel model) =>
            model.Fit(log).Residuals().CumulativeHazard().Where(point => point.Residual < 1).Max(point => Math.Abs(point.Hazard.Value - point.Residual));
    }

    [Fact]
    public void WithParameters_Stated_ShowsThemAndRefusesWhatNeedsData()
    {
        var stated = new TrendRenewalModel(TrendFamily.CoxLewis, RenewalFamily.Hyperexponential).WithParameters(1, 2, 0.3, 2);
        Assert.Equal([1, 2, 0.3, 2], stated.Parameters.Select(parameter => Math.Round(parameter.Estimate, 12)));
        Assert.Equal(0.96, new PeriodicReplacement(1, 10).Optimum(stated).Interval.Value, 0.005);
        Assert.Throws<DeteriorationException>(stated.Residuals);
        Assert.Throws<DeteriorationException>(() => stated.Model.WithParameters(1, 2));
    }
}
