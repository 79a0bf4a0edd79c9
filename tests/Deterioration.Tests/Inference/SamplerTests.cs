using Deterioration.Inference;
using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Tests.Inference;

public class SamplerTests
{
    private static readonly SamplerOptions Long = new() { Draws = 5000 };

    // Standard deviations 1 and 100, with correlation 0.8.
    private static readonly Target Correlated = new(2, x => -((x[0] * x[0]) - (1.6 * x[0] * x[1] / 100) + (x[1] * x[1] / 1e4)) / 0.72);

    [Theory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    [InlineData(Sampler.Automatic)]
    public void Sample_CorrelatedNormal_HasItsMoments(Sampler sampler)
    {
        var chains = Sample(Correlated, Long with { Sampler = sampler });
        MonteCarlo.Expect(0, chains, x => x[1]);
        MonteCarlo.Expect(1e4, chains, x => x[1] * x[1]);
        MonteCarlo.Expect(80, chains, x => x[0] * x[1]);
        Assert.Equal(0, chains.Divergences);
    }

    [Theory]
    [InlineData(Sampler.Nuts, 0.7)]
    [InlineData(Sampler.Gibbs, 0.1)]
    [InlineData(Sampler.Automatic, 0.7)]
    [InlineData(Sampler.Automatic, 8)]
    public void Sample_SkewedLogGamma_HasItsMoments(Sampler sampler, double shape)
    {
        var chains = Sample(new Target(3, x => x.Sum(value => (shape * value) - Math.Exp(value))), Long with { Sampler = sampler });
        MonteCarlo.Expect(SpecialFunctions.DiGamma(shape), chains, x => x[0]);
        MonteCarlo.Expect(shape, chains, x => Math.Exp(x[1]));
        MonteCarlo.Expect(shape * (shape + 1), chains, x => Math.Exp(2 * x[2]));
    }

    // Neither conditional is log-concave, so Gibbs is right only through its Metropolis step.
    [Theory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    public void Sample_HeavyTailsAndTwoHumps_HaveTheirProbabilities(Sampler sampler)
    {
        var target = new Target(2, x => (-3 * Math.Log(1 + (x[0] * x[0] / 5))) + Math.Log((0.3 * Bell(x[1] + 1.6)) + (0.7 * Bell(x[1] - 1.6))));
        var chains = Sample(target, Long with { Sampler = sampler });
        MonteCarlo.Expect(2 * MathNet.Numerics.Distributions.StudentT.CDF(0, 1, 5, -2), chains, x => Math.Abs(x[0]) > 2 ? 1 : 0);
        MonteCarlo.Expect(0.64, chains, x => x[1]);
        MonteCarlo.Expect(3.56, chains, x => x[1] * x[1]);

        static double Bell(double x) => Math.Exp(-x * x / 2);
    }

    [Fact]
    public void Nuts_Banana_HasItsMoments()
    {
        var chains = Sample(new Target(2, x => -((x[0] * x[0]) + Math.Pow(x[1] - (0.5 * x[0] * x[0]), 2)) / 2), Long with { Sampler = Sampler.Nuts, TargetAcceptance = 0.95 });
        MonteCarlo.Expect(0.5, chains, x => x[1]);
        MonteCarlo.Expect(1.75, chains, x => x[1] * x[1]);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(60)]
    public void Nuts_WrongStartingMetric_LearnsTheRightOne(int dimension)
    {
        var target = new AffineDensity(new UnitNormal(dimension), new double[dimension], Matrices.Create(dimension, dimension, (i, j) => i == j ? Math.Pow(10, (i % 4) - 2) : 0));
        var chains = NutsChain.Sample(target, new double[dimension], Matrices.Identity(dimension), new SamplerOptions(), default);
        MonteCarlo.Expect(1e4, chains, x => x[0] * x[0]);
        MonteCarlo.Expect(1e-2, chains, x => x[3] * x[3]);
        Assert.InRange(Convergence.Of(chains.Select(x => x[0]))!.EssBulk, 2000, double.MaxValue);
    }

    [Fact]
    public void Nuts_Funnel_ReportsDivergences()
    {
        var funnel = new Target(3, x => (-x[0] * x[0] / 18) - x[0] - (((x[1] * x[1]) + (x[2] * x[2])) * Math.Exp(-x[0]) / 2));
        Assert.InRange(NutsChain.Sample(funnel, new double[3], Matrices.Identity(3), Long, default).Divergences, 1, int.MaxValue);
    }

    [Theory]
    [InlineData(50, "independence Metropolis")]
    [InlineData(0.1, "NUTS")]
    public void Automatic_UsesTheQuickSampler_OnlyWhereThePosteriorIsNearlyNormal(double shape, string algorithm) =>
        Assert.Equal(algorithm, Sample(new Target(4, x => x.Sum(value => (shape * value) - Math.Exp(value))), new SamplerOptions()).Algorithm);

    [Theory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    [InlineData(Sampler.Automatic)]
    public void Sample_SameSeed_GivesTheSameDrawsOnAnyThreads(Sampler sampler)
    {
        var options = new SamplerOptions { Sampler = sampler, Draws = 50, Threads = 1 };
        var draws = Sample(Correlated, options).Draws;
        Assert.Equal(draws, Sample(Correlated, options with { Threads = 3 }).Draws);
        Assert.NotEqual(draws[0], draws[1]);
        Assert.NotEqual(draws[1], Sample(Correlated, options with { Seed = 2 }).Draws[0]);
    }

    [Fact]
    public void Sample_CancelledPartWay_StopsWithoutFinishing()
    {
        using var source = new CancellationTokenSource();
        var canceller = new Canceller(source);
        var options = Long with { Sampler = Sampler.Nuts, Progress = canceller };
        Assert.ThrowsAny<OperationCanceledException>(() => Posterior.Sample(Correlated, Optimizer.Maximize(Correlated, [1, 1]), options, source.Token));
        Assert.InRange(canceller.Last.Done, 1, canceller.Last.Total / 10);
    }

    [Theory]
    [InlineData(0, 100, "chains")]
    [InlineData(4, 3, "at least 12 draws")]
    [InlineData(4, int.MaxValue, "too many to keep")]
    public void Sample_BadOptions_AreRefused(int chains, int draws, string message) =>
        Assert.Contains(message, Assert.Throws<DeteriorationException>(() => Sample(Correlated, new SamplerOptions { Chains = chains, Draws = draws })).Message);

    private static Chains Sample(Target target, SamplerOptions options) =>
        Posterior.Sample(target, Optimizer.Maximize(target, [.. Enumerable.Repeat(1.0, target.Dimension)]), options, default);

    private sealed class UnitNormal(int dimension) : ILogDensity
    {
        public int Dimension => dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            gradient.Clear();
            Vectors.AddScaled(gradient, -1, point);
            return -Vectors.Dot(point, point) / 2;
        }

        public ILogDensity Fork() => this;
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<FitProgress>
    {
        public FitProgress Last { get; private set; }

        public void Report(FitProgress value)
        {
            Last = value;
            source.Cancel();
        }
    }
}
