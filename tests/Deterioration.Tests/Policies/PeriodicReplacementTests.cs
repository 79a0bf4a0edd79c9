using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Repairable;
using MathNet.Numerics;

namespace Deterioration.Tests.Policies;

public class PeriodicReplacementTests
{
    [Theory]
    [InlineData(RenewalMethod.Exact)]
    [InlineData(RenewalMethod.Numerical)]
    public void Optimum_SaitoAndDohi_MatchesAll700NumbersToTheLastDigit(RenewalMethod exact)
    {
        var table = TrendRenewalTables.Recompute(exact: exact);
        Assert.DoesNotContain(table.Values, value => value.Verdict != Verdict.Reproduced);
        Assert.Equal(700, table.Values.Count);
    }

    [Fact]
    public void Optimum_Equation22AsPrinted_MissesTwelveNumbers() => Assert.Equal(12, TrendRenewalTables.Recompute(third: RenewalMethod.Deligonul).Count(Verdict.Differs));

    [Theory]
    [InlineData(2e-9, 2.5, 40)]
    [InlineData(3, 1.0001, 5)]
    [InlineData(1, 30, 0.001)]
    public void Optimum_PoissonPowerLaw_IsTheClosedForm(double alpha, double beta, double replacement)
    {
        var optimum = new PeriodicReplacement(2, replacement).Optimum(new TrendRenewalProcess(Trend.PowerLaw(alpha, beta), RenewalDistribution.Exponential));
        var expected = Math.Pow(replacement / (2 * alpha * (beta - 1)), 1 / beta);
        Assert.Equal(expected, optimum.Interval.Value, 1e-5 * expected);
        Assert.Equal(replacement * beta / (beta - 1) / expected, optimum.Cost.Value, 1e-5 * optimum.Cost.Value);
    }

    [Fact]
    public void Optimum_RandomProcesses_BeatsAFineGrid()
    {
        var random = new RandomStream(1);
        var severalDips = 0;
        for (var i = 0; i < 60; i++)
        {
            var shape = Math.Exp(3.5 * random.Uniform()) / 2;
            var renewal = (i % 3) switch { 0 => RenewalDistribution.Weibull(shape), 1 => RenewalDistribution.Lognormal(1 / shape), _ => RenewalDistribution.Gamma(shape * shape) };
            var trend = (i % 4) switch { 0 => Trend.Constant(2), 1 => Trend.CoxLewis(random.Uniform(), -1), _ => Trend.PowerLaw(3, 1 + random.Uniform()) };
            var (process, policy) = (new TrendRenewalProcess(trend, renewal), new PeriodicReplacement(1, Math.Exp((5 * random.Uniform()) - 3), i % 5 == 0 ? 0.5 : 0));
            var costs = Array.ConvertAll(Generate.LogSpaced(1500, -3, 3), renewals => Objective(trend.AgeAt(renewals * renewal.Mean)));
            Assert.InRange(Objective(policy.Optimum(process).Interval.Value), 0, costs.Min() * (1 + 1e-7));
            severalDips += Enumerable.Range(1, costs.Length - 2).Count(k => costs[k] < Math.Min(costs[k - 1], costs[k + 1])) > 1 ? 1 : 0;

            double Objective(double age) => policy.Cost(process, age) + (policy.RiskAversion > 0 ? policy.RiskAversion * policy.CostVariance(process, age) : 0);
        }

        Assert.InRange(severalDips, 10, 60);
    }

    [Fact]
    public void Optimum_NoWearOut_IsNeverWithTheLimitingCost()
    {
        // With gamma gaps of shape 2 and no trend, a finite optimum exists just when c₂ / c₁ < 1/4.
        var renewal = new TrendRenewalProcess(Trend.Constant(3), RenewalDistribution.Gamma(2));
        var never = new PeriodicReplacement(1, 0.26).Optimum(renewal);
        Assert.True(never.NeverReplace);
        Assert.Equal(1.5, never.Cost.Value, 1e-12);
        Assert.Contains("Never replace", never.ToString());
        Assert.False(new PeriodicReplacement(1, 0.24).Optimum(renewal).NeverReplace);

        foreach (var improving in new[] { Trend.PowerLaw(1, 0.9), Trend.CoxLewis(-0.1, 0) })
        {
            var curve = new PeriodicReplacement(1, 50).Curve(new TrendRenewalProcess(improving, RenewalDistribution.Weibull(4)));
            Assert.Equal((true, 0), (curve.Optimum.NeverReplace, curve.Optimum.Cost.Value));
        }
    }

    [Fact]
    public void Optimum_Approximation_ReportsItsTrueCostAndRegret()
    {
        var (process, policy) = (new TrendRenewalProcess(Trend.PowerLaw(1, 2), RenewalDistribution.Gamma(2)), new PeriodicReplacement(1, 10));
        var optimum = policy.Optimum(process, RenewalMethod.Bartholomew);

        // Here M(x) = x / 2 - 1/4 to 17 digits, so C(t) = t / 2 + 9.75 / t, which is least at √19.5.
        var truth = (optimum.Interval.Value / 2) + (9.75 / optimum.Interval.Value);
        Assert.Equal(truth, optimum.TrueCost, 1e-12);
        Assert.Equal((truth / Math.Sqrt(19.5)) - 1, optimum.Regret, 1e-12);
        Assert.Equal(Math.Sqrt(20), policy.Optimum(process, x => x / 2).Interval.Value, 1e-6);
    }

    [Fact]
    public void CostVariance_Poisson_IsTheMeanRepairCostTimesTheRepairCost()
    {
        var process = new TrendRenewalProcess(Trend.PowerLaw(1, 2), RenewalDistribution.Exponential);
        Assert.Equal(9 * 4, new PeriodicReplacement(3, 10).CostVariance(process, 4), 1e-4);
        Assert.Equal(9e4, new PeriodicReplacement(3, 10).CostVariance(process, 1e4), 1);

        // Risk aversion κ then acts as a repair cost of c₁ + κ c₁².
        Assert.Equal(Math.Sqrt(10 / (3 + 4.5)), new PeriodicReplacement(3, 10, riskAversion: 0.5).Optimum(process).Interval.Value, 1e-4);
    }

    [Fact]
    public void Optimum_Fit_CarriesTheUncertaintyAndWarnsOfExtrapolation()
    {
        var fit = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential).Fit(Datasets.ValveSeats());
        var optimum = new PeriodicReplacement(1, 5).Optimum(fit);
        var (alpha, beta) = (fit["alpha"].Estimate, fit["beta"].Estimate);
        Assert.Equal(Math.Pow(5 / (alpha * (beta - 1)), 1 / beta), optimum.Interval.Value, 0.01);

        // Never replacing is best where beta is at most 1.
        var share = MathNet.Numerics.Distributions.Normal.CDF(Math.Log(beta), fit["beta"].StandardError!.Value / beta, 0);
        Assert.Equal(share, optimum.ShareNeverReplace, 4 * Math.Sqrt(share / 2000));
        Assert.InRange(optimum.Interval.Value, optimum.Interval.Lower * 1.2, optimum.Interval.Upper / 1.2);
        Assert.Contains("No system was observed beyond age 761", optimum.ToString());
    }

    [Fact]
    public void Cost_UnusableInput_Throws()
    {
        var process = new TrendRenewalProcess(Trend.Constant(), RenewalDistribution.Exponential);
        Assert.Throws<DeteriorationException>(() => new PeriodicReplacement(0, 1));
        Assert.Throws<DeteriorationException>(() => new PeriodicReplacement(1, 1).Cost(process, double.NaN));
        Assert.Throws<DeteriorationException>(() => new PeriodicReplacement(1, 1).Curve(process, from: 2, to: 1));
        Assert.Throws<DeteriorationException>(() => new PeriodicReplacement(1, 1).Optimum(process, _ => double.NaN));
    }
}
