using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Inference;

namespace Deterioration.Tests.Ratings.Replacement;

public class ReplacementPosteriorTests
{
    [Fact]
    public void Sample_ThePapersSamplerWithCovariatesAndARepair_AgreesWithNuts()
    {
        var truth = Poles.HistoriesModel.WithParameters(Poles.Histories.Scale, -1.2, 0.4, -1.6, -1.9, 0.25, -0.5, 0.1);
        var sites = new Microsoft.Data.Analysis.DataFrame(new Microsoft.Data.Analysis.DoubleDataFrameColumn("x", Enumerable.Range(0, 120).Select(i => (i % 3) - 1.0)));
        var data = truth.Simulate(sites, [4, 8, 11, 14, 17]);

        var nuts = Poles.HistoriesModel.Sample(data, null, new() { Sampler = Sampler.Nuts });
        var gibbs = Poles.HistoriesModel.Sample(data, null, new() { Sampler = Sampler.Gibbs, Warmup = 100, Draws = 1200 });

        Assert.Empty(nuts.Warnings.Concat(gibbs.Warnings));
        foreach (var (first, second) in nuts.Parameters.Zip(gibbs.Parameters))
        {
            Assert.Equal(first.Estimate, second.Estimate, 4 * double.Hypot(first.MonteCarloError!.Value, second.MonteCarloError!.Value));
            Assert.Equal(1, second.StandardError!.Value / first.StandardError!.Value, 4 * Math.Sqrt((1 / first.EssTail!.Value) + (1 / second.EssTail!.Value)));
        }
    }

    [Theory]
    [InlineData(Sampler.Automatic)]
    [InlineData(Sampler.Gibbs)]
    public void Sample_SmallSurveyWithAPriorOnTheDelay_MatchesQuadrature(Sampler sampler)
    {
        var survey = Poles.Truth.SimulateSurvey(Enumerable.Range(0, 60).Select(i => 8.0 + (12 * (i % 3))));
        var prior = Prior.Normal(sd: 0.5, mean: -2.5).WithDelay(4, withinFactor: 2);

        var posterior = new ReplacementModel().Sample(survey, prior, new() { Sampler = sampler, Draws = 2000 });

        var (likelihood, deviation) = (RatingLikelihood.Of(posterior.Layout, posterior.Pairs!), Math.Log(2) / 1.959964);
        var nodes = Enumerable.Range(-16, 33).Select(i => i * 0.3).ToList();
        var grid = (from a in nodes
                    from b in nodes
                    from c in nodes
                    let point = new[] { -2.5 + (0.5 * a), -2.5 + (0.5 * b), Math.Log(0.25) + (deviation * c) }
                    select (Point: point, Weight: Math.Exp(likelihood.Value(point) - (((a * a) + (b * b) + (c * c)) / 2)))).ToList();
        foreach (var quantity in new Func<double[], double>[] { point => point[0], point => point[1], point => point[2], point => Math.Pow(point[1] + 2.7, 2) })
        {
            MonteCarlo.Expect(grid.Sum(node => node.Weight * quantity(node.Point)) / grid.Sum(node => node.Weight), posterior.Estimation.Chains!, quantity);
        }
    }

    [Fact]
    public void Sample_YoungStockUnderTheDefaultPrior_SaysThatThePriorDecides()
    {
        var posterior = new ReplacementModel().Sample(Poles.Surveyed(500, 1, 6), Prior.Flat, new() { Chains = 2, Warmup = 100, Draws = 100 });

        Assert.Contains("depends on the rate's default prior", posterior.Warnings[0], StringComparison.Ordinal);
        Assert.Contains("replacement rate log-normal", posterior.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Sample_AnyNumberOfThreads_GivesTheSameDraws()
    {
        var options = new SamplerOptions { Sampler = Sampler.Gibbs, Warmup = 5, Draws = 12 };

        var (one, two) = (Draws(1), Draws(2));

        Assert.Equal(one, two);

        double[][] Draws(int threads) => Poles.HistoriesModel.Sample(Poles.Histories, null, options with { Threads = threads }).Estimation.Chains!.Pooled();
    }
}
