using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Inference;
using static Deterioration.Tests.Ratings.Examples;

namespace Deterioration.Tests.Ratings;

public class MarkovPosteriorTests
{
    [Theory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    [InlineData(Sampler.Automatic)]
    public void Sample_FewPairs_AgreesWithQuadrature(Sampler sampler)
    {
        var posterior = new MarkovHazardModel().Sample(Pairs("4*1,1,1", "1,2,1", "2*1,3,1", "2*2,2,1"), Prior.Normal(2), new() { Sampler = sampler, Draws = 3000 });

        // The textbook probabilities, on a grid that avoids equal hazards.
        var grid = (from i in Enumerable.Range(-100, 200)
                    from j in Enumerable.Range(-100, 200)
                    let x = i / 10.0
                    let y = (j + 0.5) / 10
                    let a = Math.Exp(x)
                    let b = Math.Exp(y)
                    let step = a * (Math.Exp(-a) - Math.Exp(-b)) / (b - a)
                    select (x, y, Weight: Math.Exp((-4 * a) - (2 * b) - (((x * x) + (y * y)) / 8)) * step * Math.Pow(1 - Math.Exp(-a) - step, 2))).ToList();
        foreach (var quantity in (Func<double, double, double>[])[(x, _) => x, (_, y) => y, (x, y) => x * y, (_, y) => y * y])
        {
            var expected = grid.Sum(node => node.Weight * quantity(node.x, node.y)) / grid.Sum(node => node.Weight);
            MonteCarlo.Expect(expected, posterior.Estimation.Chains!, point => quantity(point[0], point[1]));
        }
    }

    [Fact]
    public void Gibbs_WithCovariates_AgreesWithNuts()
    {
        var data = Simulated(40);
        var (gibbs, nuts) = (Truth.Model.Sample(data, null, new() { Sampler = Sampler.Gibbs }), Truth.Model.Sample(data, null, new() { Sampler = Sampler.Nuts }));
        Assert.All(gibbs.Parameters.Zip(nuts.Parameters), both =>
            Assert.Equal(both.Second.Estimate, both.First.Estimate, 4 * double.Hypot(both.First.MonteCarloError!.Value, both.Second.MonteCarloError!.Value)));
        Assert.Contains("The chains have converged", gibbs.ToString());
    }

    [Fact]
    public void Sample_ShortChains_SaySo()
    {
        var posterior = Truth.Model.Sample(Simulated(40), null, new() { Draws = 20 });
        Assert.Contains(posterior.Warnings, warning => warning.Contains("effective draws", StringComparison.Ordinal));
        Assert.Contains("Warning", posterior.At(("load", 0)).ToString());
    }

    [Fact]
    public void Sample_RatingNeverLeft_IsNamed_AndRefusedUnderAFlatPrior()
    {
        var (data, model) = (Pairs("20*1,1,1", "9*1,2,1", "9*2,2,1", "3,3,1"), new MarkovHazardModel());
        var posterior = model.Sample(data, null, new() { Sampler = Sampler.Gibbs });

        Assert.Contains("No pair leaves or passes rating 2", posterior.Warnings[0]);
        Assert.True(double.IsFinite(posterior.At().Life.Value));
        Assert.Contains("no posterior", Refusal(() => model.Sample(data, Prior.Flat)));
        Assert.InRange(model.Sample(data, Prior.Flat.WithLife(2, 30)).At().Lives[1].Value, 30, 60);
    }

    [Fact]
    public void Sample_EveryPairImproves_IsRefused() => Assert.Contains("9 left out: the rating improves", Refusal(() => new MarkovHazardModel().Sample(Pairs("9*2,1,1"))));

    [Fact]
    public void WithPrior_AnEngineersLife_IsWhatTheForecastSays()
    {
        var prior = Prior.Vague.WithLife(1, 4).WithLife(2, 10, withinFactor: 3, ("load", 5)).With("2:load", 1, 0.5);
        var life = new MarkovHazardModel().With(2, "load").WithPrior(RatingScale.Numbered(3), prior).At(("load", 5)).Lives[1];

        // A limit from 4,000 draws has an error of 0.04 standard deviations.
        var tolerance = 4 * 0.04 * Math.Log(3) / 1.96;
        Assert.Equal(10, life.Value, 1e-3);
        Assert.Equal(Math.Log(30), Math.Log(life.Upper), tolerance);
        Assert.Equal(Math.Log(10.0 / 3), Math.Log(life.Lower), tolerance);
        Assert.Contains("says nothing of 3:intercept", Refusal(() => new MarkovHazardModel().With(2, "load").WithPrior(RatingScale.Numbered(4), prior)));
        Assert.Contains("not a parameter", Refusal(() => new MarkovHazardModel().WithPrior(RatingScale.Numbered(3), prior)));
    }

    [Fact]
    public void Update_IsThePooledFit_AndAnEarlierFitAsPriorComesClose()
    {
        var (first, second) = (Simulated(1500), Simulated(1500, seed: 2));
        var earlier = Truth.Model.Sample(first, Prior.Normal(5));
        var pooled = Truth.Model.Sample(first.Append(second), Prior.Normal(5));

        Assert.Equal(pooled.Parameters, earlier.Update(second).Parameters);

        // The normal approximation is good at this size; a fifth of a standard deviation is several Monte Carlo errors of three runs.
        Assert.All(Truth.Model.Sample(second, Prior.From(earlier)).Parameters, parameter =>
        {
            Assert.Equal(pooled[parameter.Name].Estimate, parameter.Estimate, 0.2 * parameter.StandardError!.Value);
            Assert.Equal(1, pooled[parameter.Name].StandardError!.Value / parameter.StandardError.Value, 0.1);
        });
    }

    [Fact]
    public void Sample_ConfidentWrongPrior_WarnsOfTheConflict_AndARightOrWideOneDoesNot()
    {
        var (data, right) = (Simulated(500), Prior.Around(Truth, 0.1));

        Assert.Empty(Truth.Model.Sample(data, right).Warnings);
        Assert.Empty(Truth.Model.Sample(data, right.With("2:intercept", -2.7, 1)).Warnings);
        Assert.Matches(@"conflict with the prior.* 2:intercept \([\d.]+ above\)", Assert.Single(Truth.Model.Sample(data, right.With("2:intercept", -2.7, 0.1)).Warnings));
    }

    [Fact]
    public void PriorDensity_GammaOnAPositiveParameter_HasItsMoments()
    {
        var prior = new PriorDensity(Prior.Flat.WithGamma("shape", 3, 2), [ParameterDefinition.At(0, "shape", Link.Log)]);
        var density = new Posterior(new Target(1, _ => 0), prior);
        var chains = Posterior.Sample(density, Optimizer.Maximize(density, [0]), new() { Sampler = Sampler.Nuts }, default);
        MonteCarlo.Expect(6, chains, point => Math.Exp(point[0]));
    }
}
