using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Tests.Inference;

public class DiagnosticsTests
{
    // Fixtures/diagnostics.R: rhat(x), ess_bulk(x), ess_tail(x), mcse_mean(x).
    [Theory]
    [InlineData("independent")]
    [InlineData("sticky")]
    [InlineData("antithetic")]
    [InlineData("shifted")]
    [InlineData("unequal")]
    [InlineData("heavy")]
    [InlineData("tied")]
    [InlineData("walk")]
    public void Convergence_AgreesWithRsPosterior(string name)
    {
        var expected = Fixture.Read("diagnostics.json").GetProperty("chains").GetProperty(name);
        var ours = Convergence.Of(expected.Get<double[][]>("draws"))!;
        Assert.Equal(1, ours.RHat / expected.Number("rHat"), 1e-8);
        Assert.Equal(1, ours.EssBulk / expected.Number("essBulk"), 1e-8);
        Assert.Equal(1, ours.EssTail / expected.Number("essTail"), 1e-8);
        Assert.Equal(1, ours.MonteCarloError / expected.Number("mcse"), 1e-8);
    }

    [Fact]
    public void Convergence_ChainsThatNeverMove_HaveNone() => Assert.Null(Convergence.Of([new double[20], [.. Enumerable.Repeat(1.0, 20)]]));

    // Fixtures/diagnostics.R: loo(logs, r_eff = 1) and waic(logs).
    [Fact]
    public void LeaveOneOut_AgreesWithRsLoo()
    {
        var expected = Fixture.Read("diagnostics.json").GetProperty("observations");
        var ours = Array.ConvertAll(expected.Get<double[][]>("logLikelihoods"), LeaveOneOut.Of);
        Assert.All(expected.Get<double[]>("loo"), (value, i) => Assert.Equal(value, ours[i].Loo, 1e-8));
        Assert.All(expected.Get<double[]>("waic"), (value, i) => Assert.Equal(value, ours[i].Waic, 1e-8));
        Assert.All(expected.Get<double[]>("shape"), (value, i) => Assert.Equal(value, ours[i].ParetoShape, 1e-8));
    }

    // Fixtures/comparison.R: loo_compare. Ours is on the deviance scale, which is -2 times R's.
    [Fact]
    public void ModelComparison_AgreesWithRsLooCompare()
    {
        var expected = Fixture.Read("comparison.json").GetProperty("models").EnumerateArray().ToArray();
        Fit any = Deterioration.Ratings.MarkovHazardModel.FromLives([1]);

        var comparison = ModelComparison.Of(
            [.. expected.Select(model => (model.Get<string>("name"), any))],
            [.. expected.Select(model => Array.ConvertAll(model.Get<double[][]>("logLikelihoods"), LeaveOneOut.Of))]);

        Assert.All(comparison.Models, (ours, i) =>
        {
            Assert.Equal(expected[i].Number("looic"), ours.Loo!.Value, 1e-7);
            Assert.Equal(expected[i].Number("waic"), ours.Waic!.Value, 1e-7);
            Assert.Equal(expected[i].Number("pLoo"), ours.EffectiveParameters!.Value, 1e-7);
            Assert.Equal(-2 * expected[i].Number("elpdDiff"), ours.Difference, 1e-7);
            Assert.Equal(2 * expected[i].Number("seDiff"), ours.DifferenceError ?? 0, 1e-7);
        });

        // The difference is above 4 but within two errors, so the verdict rests on the error.
        Assert.InRange(comparison.Models[1].Difference, 4, 4 * expected[1].Number("seDiff"));
        Assert.Contains("cannot tell it from 'fixed'", comparison.Describe().Blocks.OfType<Reporting.Paragraph>().Single().Text);
    }

    [Fact]
    public void Geweke_SmallChain_IsEquations35And36()
    {
        // The halves have means 2.5 and 1, variances 5/4 and 1, and autocovariances at lag 1 of 5/16 and -3/4, weighted by 2 × 1/2.
        Assert.Equal(1.5 / Math.Sqrt((1.25 + 0.3125 + 1 - 0.75) / 4), GewekeTest.Statistic([1, 2, 3, 4, 0, 2, 0, 2], 0.5, 0.5, 1), 1e-12);
    }

    [Fact]
    public void Geweke_ConvergedAutocorrelatedChains_IsStandardNormal()
    {
        const int Count = 400;
        var random = new RandomStream(1);
        var statistics = Enumerable.Range(0, Count).Select(_ =>
        {
            var value = 0.0;
            return GewekeTest.Statistic([.. random.Normals(10_000).Select(shock => value = (0.5 * value) + shock)], 0.1, 0.5, null);
        });
        Assert.Equal(1, statistics.Average(z => z * z), 4 * Math.Sqrt(2.0 / Count));
    }

    // pchisq(5.99146, 2, lower = FALSE); on a boundary, the 5% point for one parameter is 2.70554.
    [Fact]
    public void LikelihoodRatio_CriticalValues_GiveFivePercent()
    {
        Assert.Equal(0.05, new LikelihoodRatioTest(5.99146, 2).PValue, 1e-6);
        Assert.Equal(0.05, new LikelihoodRatioTest(2.70554, 1, onBoundary: true).PValue, 1e-6);
    }
}
