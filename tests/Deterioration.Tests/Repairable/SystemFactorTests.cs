using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Repairable;
using MathNet.Numerics.Distributions;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Repairable;

/// <summary>Covariates on the trend, and a factor for each system. Reference figures are from pumps.py.</summary>
public sealed class SystemFactorTests
{
    private static readonly TrendRenewalFit InWindows = Pumps.Poisson.WithSystemFactors().Fit(Pumps.Windows);
    private static readonly TrendRenewalModel Plain = new(TrendFamily.PowerLaw, RenewalFamily.Exponential);

    [Theory]
    [InlineData(RenewalFamily.Exponential, -116.914337, -2.55985, 0.63369, 0.20092, -0.51399, -1.34816)]
    [InlineData(RenewalFamily.Weibull, -123.015135, -2.55381, 0.64982, 0.18425, -0.35212, -0.71975)]
    [InlineData(RenewalFamily.Gamma, -122.420273, -1.74685, 0.65196, 0.17141, -0.37232, -0.73063)]
    [InlineData(RenewalFamily.Lognormal, -123.776797, -2.08676, 0.66197, 0.11929, -0.38591, -0.81677)]
    public void Fit_Pumps_MatchesScipy(RenewalFamily renewal, double logLikelihood, params double[] expected)
    {
        var fit = Pumps.Model(renewal).WithSystemFactors().Fit(renewal == RenewalFamily.Exponential ? Pumps.Windows : Pumps.Whole);

        double[] found =
        [
            Math.Log(fit["alpha"].Estimate), Math.Log(fit["beta"].Estimate), fit["trend:load"].Estimate, fit["trend:maker=B"].Estimate,
            Math.Log(fit["factor variance"].Estimate),
        ];
        Assert.Equal(logLikelihood, fit.LogLikelihood!.Value, 1e-5);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 3e-4));
    }

    [Fact]
    public void Evaluate_EveryModel_HasTheNumericalGradient()
    {
        var (random, log) = (new RandomStream(1), Pumps.Whole.WithCovariates(Pumps.Poisson.Covariates));
        foreach (var model in Enum.GetValues<TrendFamily>().SelectMany(trend => Enum.GetValues<RenewalFamily>().Select(law => Pumps.Model(law).WithTrend(trend))))
        {
            ILogDensity likelihood = new TrendRenewalLikelihood(new TrendRenewalCoordinates(model.WithSystemFactors(), 8, log), log);
            var gradient = new double[likelihood.Dimension];
            double[] point = [.. gradient[1..].Select(_ => 0.3 * random.Normal()), 3 * random.Normal()];
            likelihood.Evaluate(point, gradient);
            for (var i = 0; i < point.Length; i++)
            {
                Assert.Equal((Moved(1e-3) - Moved(-1e-3)) / 2e-3, gradient[i], 2e-3 + (1e-4 * Math.Abs(gradient[i])));

                double Moved(double step) => likelihood.Value([.. point.Select((value, j) => j == i ? value + step : value)]);
            }
        }
    }

    // Under a Poisson process a system's factor is gamma given its history, and its next failures are negative binomial.
    [Fact]
    public void BySystem_APoissonProcess_HasTheClosedForms()
    {
        var (beta, precision) = (InWindows["beta"].Estimate, 1 / InWindows["factor variance"].Estimate);
        foreach (var system in new PeriodicReplacement(2, 7).BySystem(InWindows.PlugIn(), horizon: 2).Systems)
        {
            var (history, end) = (system.History, system.History.End);
            var alpha = InWindows["alpha"].Estimate
                * Math.Exp((InWindows["trend:load"].Estimate * history.Terms[0]) + (InWindows["trend:maker=B"].Estimate * history.Terms[1]));
            var shape = precision + history.Failures.Count;
            var rate = precision + history.Windows.Sum(window => alpha * (Math.Pow(window.To, beta) - Math.Pow(window.From, beta)));

            Assert.Equal(shape / rate, system.Factor.Value, 1e-6);
            Assert.Equal(0.025, Gamma.CDF(shape, rate, system.Factor.Lower), 0.003);
            Assert.Equal(0.975, Gamma.CDF(shape, rate, system.Factor.Upper), 0.003);
            Assert.Equal(shape / rate * Growth(end + 2), system.NextFailures.Value, 1e-5);
            Assert.Equal(0.5, Math.Pow(rate / (rate + Growth(system.NextFailure.Value)), shape), 0.01);
            Assert.Equal(0.025, Math.Pow(rate / (rate + Growth(system.NextFailure.Upper)), shape), 0.005);
            Assert.Equal(Math.Pow(3.5 / (shape / rate * alpha * (beta - 1)), 1 / beta), system.ReplacementAge!.Value.Value, 1e-4);

            double Growth(double age) => alpha * (Math.Pow(age, beta) - Math.Pow(end, beta));
        }
    }

    // The script's count has a Monte Carlo error of 0.003.
    [Fact]
    public void Systems_WeibullGaps_MatchTheScriptsSimulation()
    {
        var pump = Pumps.Model(RenewalFamily.Weibull).WithSystemFactors().Fit(Pumps.Whole).PlugIn().Systems(horizon: 2)["P1"];

        Assert.Equal(1.15312, pump.Factor.Value, 1e-4);
        Assert.Equal(4.9584, pump.NextFailures.Value, 4 * 0.003);
        Assert.Equal((2, 9), (pump.NextFailures.Lower, pump.NextFailures.Upper));
        Assert.All(
            [pump.Factor.Lower / 0.7528, pump.Factor.Upper / 1.6168, pump.NextFailure.Value / 10.018, pump.NextFailure.Lower / 9.8087, pump.NextFailure.Upper / 10.772],
            ratio => Assert.Equal(1, ratio, 0.005));
    }

    // Each fleet is fitted up to age 8, and its systems are then followed for 2 more.
    [Fact]
    public void Systems_SimulatedFleets_CoverWhatHappensOnBothSides()
    {
        var truth = new TrendRenewalModel().WithSystemFactors().WithParameters(0.15, 1.8, 1.5, 0.4);
        var (early, late, errors) = (0, 0, new List<double>());
        for (var seed = 1; seed <= 2; seed++)
        {
            var whole = truth.Simulate(systems: 500, until: 14, seed).Systems;
            var log = FailureLog.Simulated([.. whole.Select(system => new SystemHistory(system.Name, [.. system.Failures.Where(age => age < 8)], 8))]);
            var outlooks = truth.Model.Fit(log).WithLevel(0.8).Systems(horizon: 2);
            foreach (var (system, outlook) in whole.Select(system => (system, outlooks[system.Name])))
            {
                var next = system.Failures.FirstOrDefault(age => age > 8, 14);
                early += next < outlook.NextFailure.Lower ? 1 : 0;
                late += next > outlook.NextFailure.Upper || (next == 14 && outlook.NextFailure.Upper < 14) ? 1 : 0;
                errors.Add(system.Failures.Count(age => age is > 8 and < 10) - outlook.NextFailures.Value);
            }
        }

        Assert.All([early, late], misses => Assert.Equal(100, misses, 4 * Math.Sqrt(1000 * 0.1 * 0.9)));
        Assert.Equal(0, errors.Average(), 4 * Math.Sqrt(Samples.Variance([.. errors]) / errors.Count));
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(4, 0.3)]
    [InlineData(0.6, 3)]
    public void ExpectedFailures_WithFactors_MatchesSimulation(double shape, double variance)
    {
        const int Systems = 20_000;
        var process = new TrendRenewalProcess(Trend.PowerLaw(0.5, 1.5), RenewalDistribution.Weibull(shape)).WithFactorVariance(variance);

        double[] counts = [.. process.Simulate(Systems, until: 2).Systems.Select(system => (double)system.Failures.Count)];

        var mean = Samples.Mean(counts);
        var squares = Array.ConvertAll(counts, count => (count - mean) * (count - mean));
        Assert.Equal(mean, process.ExpectedFailures(2), 4 * Math.Sqrt(Samples.Variance(counts) / Systems));
        Assert.Equal(Samples.Mean(squares), process.FailureVariance(2), 4 * Math.Sqrt(Samples.Variance(squares) / Systems));
    }

    // With the expected factor in place of a drawn one, the cumulative hazard of so few gaps to a system would bend.
    [Fact]
    public void Residuals_WithFactorsAndCovariates_AreStandardExponential()
    {
        var truth = Pumps.Model(RenewalFamily.Weibull).WithSystemFactors().Fit(Pumps.Whole);

        var residuals = truth.Model.Fit(truth.Simulate(systems: 3000, until: 5)).Residuals();

        foreach (var point in (double[])[0.3, 1, 2.5])
        {
            var (residual, hazard) = residuals.CumulativeHazard().First(each => each.Residual > point);
            Assert.Equal(residual, hazard.Value, hazard.Upper - hazard.Lower);
        }

        var (_, observed, expected) = residuals.ByAge()[^1];
        Assert.Equal(expected, observed, 4 * Math.Sqrt(expected));
    }

    // With the trend's shape known, the posterior has two dimensions, and the negative binomial gives it on a grid.
    [Theory]
    [InlineData(Sampler.Automatic)]
    [InlineData(Sampler.Nuts)]
    public void Sample_ConstantTrendWithFactors_MatchesAGrid(Sampler sampler)
    {
        var model = new TrendRenewalModel(TrendFamily.Constant, RenewalFamily.Exponential).WithSystemFactors();
        var first = Pumps.Windows.Systems[0];
        var grid = (from i in Enumerable.Range(-40, 81)
                    from j in Enumerable.Range(-90, 121)
                    let rate = Math.Exp(i * 0.03)
                    let precision = Math.Exp(-j * 0.1)
                    let weight = Normal.PDF(-1.5, 1.5, j * 0.1) * Pumps.Windows.Systems.Aggregate(1.0, (product, system) =>
                        product * NegativeBinomial.PMF(precision, precision / (precision + (rate * system.ObservedTime)), system.Failures.Count))
                    select (Weight: weight, Variance: 1 / precision, Factor: (precision + first.Failures.Count) / (precision + (rate * first.ObservedTime)))).ToList();

        var posterior = model.Sample(Pumps.Windows, options: new() { Sampler = sampler });

        var (variance, total) = (posterior["factor variance"], grid.Sum(cell => cell.Weight));
        Assert.Equal(grid.Sum(cell => cell.Weight * cell.Variance) / total, variance.Estimate, 4 * variance.MonteCarloError!.Value);
        Assert.Equal(grid.Sum(cell => cell.Weight * cell.Factor) / total, posterior.Systems()[first.Name].Factor.Value, 0.02);
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void Compare_PosteriorsWithAndWithoutFactors_LeavesOutWholeSystemsInBoth()
    {
        var (without, with) = (Plain.Sample(Pumps.Windows), Plain.WithSystemFactors().Sample(Pumps.Windows));

        var compared = ModelComparison.Of(("without", without), ("with", with)).Models;

        var bySystem = Pumps.Windows.Systems.Sum(system =>
        {
            ILogDensity one = new TrendRenewalLikelihood(without.Coordinates, FailureLog.Simulated([system]));
            return -2 * LeaveOneOut.Of(Array.ConvertAll(without.Points, point => one.Value(point))).Loo;
        });
        Assert.Equal(bySystem, compared[0].Loo!.Value, 1e-8);
        Assert.Equal(Plain.WithSystemFactors().Fit(Pumps.Windows).Aic!.Value, compared[1].Loo!.Value, 2.0);
    }

    [Fact]
    public void Scores_WithFactors_AreEachSystemsOwnGradient()
    {
        var (log, point) = (InWindows.Observed, InWindows.Estimation.Point);
        var own = log.Systems.Select(system =>
        {
            ILogDensity one = new TrendRenewalLikelihood(InWindows.Coordinates, FailureLog.Simulated([system]));
            return point.Select((_, i) => (Moved(i, 1e-3) - Moved(i, -1e-3)) / 2e-3).ToArray();

            double Moved(int i, double step) => one.Value([.. point.Select((value, j) => j == i ? value + step : value)]);
        });

        var expected = ClusteredErrors.From(InWindows.Estimation.Covariance!, own)!;

        Assert.All(expected.Ratios().Zip(InWindows.Estimation.Clustered!.Ratios()), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Fact]
    public void Fit_SystemsThatAreAlike_HoldsTheVarianceAtZero()
    {
        var log = Read(string.Join(' ', Enumerable.Range(1, 12).Select(i => $"{i},{1 + (i % 3)},1,1 {i},5,1,1 {i},{6 + (i % 2)},1,1 {i},8,0,1")));

        var (fit, without) = (Plain.WithSystemFactors().Fit(log), Plain.Fit(log));

        Assert.Equal((0, without.LogLikelihood), (fit["factor variance"].Estimate, fit.LogLikelihood));
        Assert.Contains("at its bound, 0", Assert.Single(fit.Warnings));
        Assert.Equal(without.ExpectedFailures(5).Upper, fit.ExpectedFailures(5).Upper, 1e-6);
        Assert.Equal(Estimate.Exact(1), fit.Systems()["1"].Factor);
    }

    [Fact]
    public void At_Covariates_ScaleTheTrendAndSayWhomTheAnswerIsFor()
    {
        var chosen = InWindows.At(("maker", "b"), ("load", 3));

        var alpha = InWindows["alpha"].Estimate * Math.Exp((3 * InWindows["trend:load"].Estimate) + InWindows["trend:maker=B"].Estimate);
        Assert.Equal(alpha * Math.Pow(5, InWindows["beta"].Estimate), chosen.ExpectedFailures(5).Value, 1e-9);
        Assert.Contains("with load at 3", new PeriodicReplacement(1, 3).Optimum(chosen).ToString());
        Assert.Contains("mean covariates", new PeriodicReplacement(1, 3).Optimum(InWindows).ToString());
        Assert.Equal(["B", "B"], chosen.Simulate(2, 5).Systems.Select(system => system.Terms[1] == 1 ? "B" : "A"));
        Refuses(() => InWindows.At(("load", 3)), "Give a value for maker");
        Refuses(() => InWindows.ConditionalIntensity(5), "factor for each system");
    }

    [Fact]
    public void Update_WithCovariates_KeepsEachSystemsValues()
    {
        const string First = "a,2,1,1 a,5,1, a,6,0, b,1,1,2 b,3,1,2 b,4,1,2 b,6,0,2", Later = "a,7,1, a,9,0, c,3,1,4 c,5,0,4";

        var updated = Plain.WithCovariates("4").Fit(Read(First)).Update(Read(Later));

        Assert.Equal(Plain.WithCovariates("x").Fit(Read($"{First.Replace("a,6,0, ", "")} {Later}")).Parameters, updated.Parameters);
        Refuses(() => updated.Update(Read("b,7,1,3")), "x changes within system \"b\"");
    }

    [Fact]
    public void Fit_UnusableCovariates_AreCountedOrRefusedByName()
    {
        var model = Plain.WithCovariates("x");
        const string Two = "a,2,1,p a,5,1,p a,6,0,p b,1,1,q b,3,1,q b,6,0,q";

        Assert.Equal("2 no x", Reasons(model.Fit(Read(Two + " c,1,1, c,2,0,")).LeftOut));
        Refuses(() => model.Fit(Read(Two + " c,4,0,r")), "No system failed where x is r");
        Refuses(() => model.Fit(Read("a,2,1,1 a,5,1,2")), "x changes within system \"a\"", "row 3");
        Refuses(() => model.Fit(Read("a,2,1,1 a,5,1,1")), "x is constant");
        Refuses(() => model.Fit(Datasets.ValveSeats()), "no column \"x\"");
        Refuses(() => Plain.WithSystemFactors().Fit(Read("a,2,1,1 a,5,1,1")), "several systems");
    }

    [Fact]
    public void Compare_SpecialCases_KeepTheCovariatesAndDropTheFactors()
    {
        var cases = InWindows.CompareSpecialCases().Models;

        Assert.Equal([5, 4, 4, 3], cases.Select(each => each.Fit.Parameters.Count));
        Assert.Equal(2, LikelihoodRatioTest.Of(Plain.WithSystemFactors().Fit(Pumps.Windows), InWindows).DegreesOfFreedom);
        Refuses(() => LikelihoodRatioTest.Of(cases[2].Fit, InWindows), "variance of 0");
    }

    private static FailureLog Read(string rows) => FailureLog.Read(Table($"id,t,e,x {rows}".Replace(' ', '\n')), new FailureLogColumns("t", "e") { System = "id" });
}
