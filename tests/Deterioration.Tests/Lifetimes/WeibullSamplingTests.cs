using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

public class WeibullSamplingTests
{
    // The three methods share no treatment of ε and ρ: NUTS transforms them, Gibbs takes them as they are, and quadrature integrates them out.
    [Theory]
    [InlineData(Heterogeneity.Rate, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Shape, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Clayton90)]
    [InlineData(Heterogeneity.Rate, CopulaFamily.Independent, true)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Clayton90, true)]
    public void Sample_ByNutsAndByGibbs_GivesThePosteriorOfTheQuadrature(Heterogeneity heterogeneity, CopulaFamily copula, bool inspected = false)
    {
        const int Proposals = 1500;
        var model = new WeibullModel("load").WithHeterogeneity(heterogeneity, copula);
        var data = Mixed(CopulaFamily.Clayton90, "load").WithParameters([-1.5, 0.8], 2, 1.5, 5, 1).Simulate(Sizes(10, 50), (0.5, 3));
        data = inspected ? Inspected(data, 1, i => 1 + (i % 2)) : data;
        var prior = Prior.Normal(3);
        prior = heterogeneity == Heterogeneity.Shape ? prior : prior.WithGamma("phi", 4, 0.5);
        prior = heterogeneity == Heterogeneity.Rate ? prior : prior.WithGamma("psi", 4, 1.5);
        prior = copula == CopulaFamily.Independent ? prior : prior.WithGamma("a", 4, 0.25);
        var fits = new[] { Sampler.Nuts, Sampler.Gibbs }.Select(sampler => model.Sample(data, prior, new() { Sampler = sampler })).ToList();

        // Importance sampling of the marginal posterior, from a widened normal approximation.
        var (layout, fleet, random) = (fits[0].Layout, fits[0].Data, new RandomStream(1));
        var (mode, marginal) = (new WeibullSearch(model, fleet, default).PosteriorMode(fits[0].PriorDensity!), new Posterior(new MarginalLikelihood(layout, fleet.Sums), fits[0].PriorDensity!));
        var weighted = Enumerable.Range(0, Proposals).Select(_ => random.Normals(layout.Count)).Select(z =>
        {
            var point = Vectors.Step(mode.Point, 1.25, Matrices.Times(Matrices.Root(mode.Covariance), z));
            return (Point: point, Weight: Math.Exp(marginal.Value(point) - mode.Value + (Vectors.Dot(z, z) / 2)));
        }).ToList();
        var total = weighted.Sum(each => each.Weight);
        foreach (var j in Enumerable.Range(0, layout.Count))
        {
            var mean = weighted.Sum(each => each.Weight * each.Point[j]) / total;
            var variance = weighted.Sum(each => Math.Pow(each.Weight * (each.Point[j] - mean) / total, 2));
            Assert.All(fits, fit => Assert.Equal(mean, fit.Estimation.Point[j], 4 * Math.Sqrt(variance + Math.Pow(Error(fit, j), 2))));
        }

        foreach (var j in Enumerable.Range(layout.Count, layout.PerType * 10))
        {
            Assert.Equal(fits[0].Estimation.Point[j], fits[1].Estimation.Point[j], 4 * double.Hypot(Error(fits[0], j), Error(fits[1], j)));
        }

        static double Error(Fit fit, int j) => Convergence.Of(fit.Estimation.Chains!.Select(draw => draw[j])) is { EssBulk: > 400 } convergence ? convergence.MonteCarloError : 0;
    }

    [Fact]
    public void Type_AtTheMaximum_AgreesWithThePosterior()
    {
        var data = Mixed().WithParameters([-1], 2, 1, 5).Simulate(Sizes(60, 300), (0.5, 3));
        var (maximum, posterior) = (Mixed().Fit(data), Mixed().Sample(data));
        Assert.Empty(posterior.Warnings);
        Assert.All(maximum.Parameters, parameter => Assert.Equal(parameter.Estimate, posterior[parameter.Name].Median!.Value, 0.3 * parameter.StandardError!.Value));
        foreach (var (one, other) in new[] { "T1", "T30", "T60" }.Select(name => (maximum.Type(name), posterior.Type(name))).Append((maximum.NewType(), posterior.NewType())))
        {
            // A limit from 2,000 draws has an error of 0.06 standard deviations, and the width is about four.
            Assert.All(new Func<DeviceType, Estimate>[] { type => type.Speed, type => type.Shape, type => type.B10Life }, quantity =>
            {
                var (x, y) = (quantity(one), quantity(other));
                var tolerance = 0.1 * Math.Log(y.Upper / y.Lower);
                Assert.Equal([x.Lower, x.Value, x.Upper], [y.Lower, y.Value, y.Upper], (p, q) => Math.Abs(Math.Log(p / q)) < tolerance);
            });
            Assert.Equal(one.WearOutProbability, other.WearOutProbability, 0.04);
        }
    }

    [Fact]
    public void Sample_WhereThePriorDecidesOrConflicts_Warns()
    {
        var sites = Parse("time,event,site 1,1,b 2,1,b 3,0,c 4,1,c 2,0,a 5,0,a");
        Assert.Contains(new WeibullModel("site").Sample(sites, Prior.Normal(3)).Warnings, warning => warning.Contains("where site is a:", StringComparison.Ordinal));
        Assert.Contains(new WeibullModel().Sample(Formula(365), Prior.Normal(2)).Warnings, warning => warning.Contains("conflict", StringComparison.Ordinal));
    }

    [Fact]
    public void Sample_OnAnyNumberOfThreads_GivesTheSameDraws()
    {
        var data = Mixed().WithParameters([-1], 2, 2, 8).Simulate(Sizes(8, 30), (0.5, 3));
        double[][] Draws(int threads) => Mixed().Sample(data, null, new() { Threads = threads, Warmup = 50, Draws = 20 }).Points;
        Assert.Equal(Draws(1), Draws(3));
    }

    // Counted L times, the density of ε behaves at 0 as ε^((φ - 1) L), which has no integral for φ below 1. Above 1 it rewards a variance of 0.
    [Fact]
    public void SampleAsPrinted_ErasesTheHeterogeneityOrRunsAway_AndWarns()
    {
        var model = new WeibullModel().WithHeterogeneity(Heterogeneity.Rate);
        WeibullFit Printed(double phi) =>
            model.SampleAsPrinted(model.WithParameters([-2], 2, phi).Simulate(Enumerable.Repeat(30, 30), (0.5, 3)), null, new() { Chains = 1, Warmup = 300, Draws = 100 });
        var (erased, runaway) = (Printed(4), Printed(0.3));
        Assert.InRange(erased["phi"].Lower!.Value, 400, double.MaxValue);
        Assert.InRange(runaway.Estimation.Point[3..].Min(), double.MinValue, -1000);
        Assert.Contains("it is wrong", erased.Warnings[0], StringComparison.Ordinal);
    }

    // With rate-only heterogeneity the mixture is the Burr distribution.
    [Fact]
    public void NewType_WithStatedParameters_HasTheMixturesSurvival()
    {
        var type = new WeibullModel().WithHeterogeneity(Heterogeneity.Rate).WithReferenceTime(5).WithParameters([-1], 2, phi: 0.7).NewType();
        Assert.Equal(Math.Pow(1 + (Math.Exp(-1) * 4 / 0.7), -0.7), type.Survival(10).Value, 4 * 0.5 / Math.Sqrt(4000));
        var varied = new WeibullModel().WithHeterogeneity(Heterogeneity.Shape).WithParameters([-1], 1.5, psi: 3).NewType();
        Assert.Equal(1 - MathNet.Numerics.Distributions.Gamma.CDF(3, 3, 1 / 1.5), varied.WearOutProbability, 4 * 0.5 / Math.Sqrt(4000));
    }

    [Fact]
    public void At_WithStatedParameters_IsThatWeibullDistribution()
    {
        var (type, peer) = (new WeibullModel("x").WithReferenceTime(2).WithParameters([-3, 1], 2.5).At(("x", 0.5)), new MathNet.Numerics.Distributions.Weibull(2.5, 2 * Math.E));
        Assert.Equal(peer.Mean, type.MeanLife.Value, 1e-10);
        Assert.Equal(peer.Median, type.Life(0.5).Value, 1e-10);
        Assert.Equal(peer.Density(4) / (1 - peer.CumulativeDistribution(4)), type.Hazard(4).Value, 1e-10);
        Assert.Equal((1, 0), (type.Survival(0).Value, type.Hazard(0).Value));
        Refuses("An age must be", () => type.Survival(-1));
    }
}
