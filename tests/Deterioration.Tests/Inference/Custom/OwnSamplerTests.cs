using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Tests.Inference;

/// <summary>The pieces from which users build a sampler, and what takes its draws.</summary>
public class OwnSamplerTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SamplerSteps_GammaTarget_AgreeWithDirectDraws(bool metropolis)
    {
        var (random, value) = (new RandomStream(1), 1.0);
        var own = Draws(20_000, () => value = metropolis
            ? SamplerSteps.Metropolis(LogDensity, value, 4, random)
            : SamplerSteps.AdaptiveRejection(LogDensity, value, 10, 0.5, random));

        Assert.True(SamplerComparison.Of(("own", own), ("direct", Draws(20_000, () => random.Gamma(3)))).Agree);

        static double LogDensity(double x) => x > 0 ? (2 * Math.Log(x)) - x : double.NegativeInfinity;
    }

    [Fact]
    public void SamplerSteps_ImpossibleStartOrStep_IsRefused()
    {
        var random = new RandomStream(1);
        Assert.Throws<DeteriorationException>(() => SamplerSteps.Metropolis(Math.Log, -1, 1, random));
        Assert.Throws<DeteriorationException>(() => SamplerSteps.Metropolis(Math.Log, 1, 0, random));
        Assert.Throws<DeteriorationException>(() => SamplerSteps.AdaptiveRejection(Math.Log, 1, 0, 1, random));
        Assert.Throws<DeteriorationException>(() => random.Choose(new List<double> { 0, 0 }));
        Assert.Throws<DeteriorationException>(() => random.Choose(new List<double> { 2, -1 }));
        Assert.Equal(1, random.Choose(new List<double> { 0, 3, 0 }));
    }

    [Fact]
    public void SamplerComparison_WrongMeanWrongSpreadOrStuckChain_DoesNotAgree()
    {
        var (random, walk) = (new RandomStream(1), 0.0);
        var right = Draws(4000, random.Normal);

        Assert.Contains("They agree", Against(random.Normal).ToString(), StringComparison.Ordinal);
        Assert.Contains("disagree on x", Against(() => 0.2 + random.Normal()).ToString(), StringComparison.Ordinal);
        Assert.False(Against(() => 0.85 * random.Normal()).Agree);
        Assert.Contains("too few to tell", Against(() => walk += 0.03 * random.Normal()).ToString(), StringComparison.Ordinal);
        Assert.False(Against(() => 0).Agree);

        SamplerComparison Against(Func<double> draw) => SamplerComparison.Of(("other", Draws(4000, draw)), ("right", right));
    }

    [Fact]
    public void FromDraws_APosteriorsOwnTable_HasItsSummariesAndDiagnostics()
    {
        var posterior = new MarkovHazardModel().Sample(MarkovHazardModel.FromLives([5, 10]).Simulate(100, [4, 8]));
        var imported = Fit.FromDraws(posterior.Draws());

        Assert.Equal(posterior.Parameters, imported.Parameters);
        Assert.Equal(GewekeTest.Of(posterior)["1:intercept", 3], GewekeTest.Of(imported)["1:intercept", 3]);
        Assert.Equal(posterior.Derive(p => Math.Exp(p["2:intercept"])), imported.Derive(p => Math.Exp(p["2:intercept"])));
        Assert.Contains("4 chains of 1,000 draws, made outside", imported.ToString(), StringComparison.Ordinal);
        Assert.Throws<DeteriorationException>(() => Prior.From(imported));
    }

    [Fact]
    public void FromDraws_File_SeparatesChainsAndNamesABadCell()
    {
        using var folder = new TemporaryFolder();
        var text = "mu,.chain,.iteration\n" + string.Concat(Enumerable.Range(0, 40).Select(i => $"{(i % 7) + (100 * (i % 2))},{i % 2},{i / 2}\n"));
        var fit = Fit.FromDraws(folder.Write("draws.csv", text));
        var error = Assert.Throws<DeteriorationException>(() => Fit.FromDraws(folder.Write("bad.csv", text + "NA,1,20\n")));

        Assert.Equal("mu", Assert.Single(fit.Parameters).Name);
        Assert.Contains(fit.Warnings, warning => warning.Contains("R-hat", StringComparison.Ordinal));
        Assert.Contains("bad.csv, row 42, column mu", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void FromDraws_Arrays_AreCopiedAndChecked()
    {
        var chain = Enumerable.Range(0, 20).Select(i => new double[] { i }).ToList();
        var fit = Fit.FromDraws(["x"], chain);
        chain[4][0] = double.NaN;

        Assert.Equal(9.5, fit["x"].Estimate);
        Assert.Contains("Draw 5 of chain 1", Assert.Throws<DeteriorationException>(() => Fit.FromDraws(["x"], chain)).Message, StringComparison.Ordinal);
        Assert.Throws<DeteriorationException>(() => Fit.FromDraws(["x", "y"], chain[5..]));
        Assert.Throws<DeteriorationException>(() => Fit.FromDraws(["x"], chain[5..], chain[6..]));
    }

    [Fact]
    public void TransitionProbabilities_EqualHazards_ArePoissonByEveryRoute()
    {
        double[] hazards = [0.5, 0.5, 0.5];
        double[][] generator = [[0, 0.5, 0, 0], [0, -0.5, 0.5, 0], [0, 0, 7, 0.5], [0, 0, 0, 0]];
        var matrix = TransitionProbabilities.FromGenerator(generator, 4);

        Assert.Equal(2 * Math.Exp(-2), TransitionProbabilities.Between(0, 2, hazards, 4), 1e-14);
        Assert.Equal(1 - (5 * Math.Exp(-2)), TransitionProbabilities.Between(0, 3, hazards, 4), 1e-14);
        for (var cell = 0; cell < 16; cell++)
        {
            var (from, to) = Math.DivRem(cell, 4);
            Assert.Equal(matrix[from][to], TransitionProbabilities.Between(from, to, hazards, 4), 1e-13);
        }
    }

    [Fact]
    public void TransitionProbabilities_RepairsAndExtremes_AreRightOrRefused()
    {
        Assert.Equal(0.75 * (1 - Math.Exp(-0.8)), TransitionProbabilities.FromGenerator([[0, 0.3], [0.1, 0]], 2)[0][1], 1e-14);
        Assert.Equal([1, 0], TransitionProbabilities.FromGenerator([[0, 0], [0, 0]], 2)[0]);
        Assert.Equal([1, 0], TransitionProbabilities.FromGenerator([[0, 3], [1, 0]], 0)[0]);
        Assert.Equal(Math.Exp(-1), TransitionProbabilities.Between(0, 1, [double.PositiveInfinity, 1], 1), 1e-10);
        Assert.Equal(0, TransitionProbabilities.Between(0, 2, [0, 500], 1));
        Assert.Equal(double.NaN, TransitionProbabilities.Between(0, 1, [double.NaN, 1], 1));
        Assert.Throws<DeteriorationException>(() => TransitionProbabilities.Between(0, 1, [-1, 1], 1));
        Assert.Throws<DeteriorationException>(() => TransitionProbabilities.Between(1, 3, [1, 1], 1));
        Assert.Throws<DeteriorationException>(() => TransitionProbabilities.Between(0, 1, [1], -1));
        Assert.Throws<DeteriorationException>(() => TransitionProbabilities.FromGenerator([[0, 1]], 1));
    }

    [Fact]
    public void ToRows_Covariates_AreNumbersAndNoneIsDropped()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("pairs.csv", "id,from,to,years,kind,load\na,1,2,3,steel,5\nb,2,2,1.5,concrete,\n");
        var pairs = Inspections.ReadPairs(file, "from", "to", "years", asset: "id");

        Assert.Equal([("a", 0, 1, 3, 1), ("b", 1, 1, 1.5, 0.0)], pairs.ToRows("kind").Select(row => (row.Asset, row.From, row.To, row.Interval, row.Covariates.Single())));
        Assert.Contains("row 3, column load", Assert.Throws<DeteriorationException>(() => pairs.ToRows("load")).Message, StringComparison.Ordinal);
    }

    private static Fit Draws(int count, Func<double> draw) => Fit.FromDraws(["x"], Enumerable.Range(0, count).Select(_ => new[] { draw() }));
}
