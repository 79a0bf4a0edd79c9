using System.Globalization;
using Deterioration.Inference;
using Deterioration.Numerics;
using MathNet.Numerics;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

/// <summary>
/// Simulation-based calibration: if the truth is drawn from the prior and the data from the truth, the truth's rank among
/// exact posterior draws is uniform. DETERIORATION_REPLICATES makes every run longer.
/// </summary>
internal sealed class Calibrator(ITestOutputHelper output, int replicates = 100)
{
    // The chance that one correct sampler fails, shared among its parameters.
    private const double FalseAlarm = 1e-3;

    // Few enough, from each posterior, to be as good as independent.
    private const int RankedDraws = 19;

    /// <summary>A chain just long enough to rank with.</summary>
    public static SamplerOptions Options(Sampler sampler, int seed) => new() { Sampler = sampler, Chains = 1, Warmup = 150, Draws = 380, Seed = seed };

    private int Replicates => int.TryParse(Environment.GetEnvironmentVariable("DETERIORATION_REPLICATES"), CultureInfo.InvariantCulture, out var count) ? count : replicates;

    /// <summary>The parameters whose ranks are not uniform.</summary>
    /// <param name="trial">Given random numbers for the truth and the sampler's seed, and a seed for the data: the truth and the posterior.</param>
    public List<string> Miscalibrated(Func<RandomStream, int, (Fit Truth, Fit Posterior)> trial)
    {
        var ranks = Workers.Map(Replicates, number =>
        {
            // The data and the chain use streams 0 and up of their seeds, so all three get seeds of their own.
            var random = new RandomStream(number, -2);
            var (truth, posterior) = trial(random, random.Next());
            return posterior.Definitions.Select(definition => (definition.Name, Rank:
                (posterior.Thinned(RankedDraws).Count(point => definition.Value(point) < truth[definition.Name].Estimate) + random.Uniform()) / (RankedDraws + 1))).ToArray();
        });
        var tests = ranks.SelectMany(each => each).GroupBy(each => each.Name, (name, all) => (Name: name, P: Uniformity([.. all.Select(each => each.Rank)]))).ToList();
        output.WriteLine($"{Replicates} replicates; p-values: {string.Join(", ", tests.Select(test => $"{test.Name} {Reporting.Format.Significant(test.P, 2)}"))}");
        return [.. tests.Where(test => test.P < FalseAlarm / tests.Count).Select(test => test.Name)];
    }

    /// <summary>The parameters whose 90% maximum-likelihood intervals miss the nominal rate by more than four Monte Carlo errors.</summary>
    /// <param name="truth">The stated parameters.</param>
    /// <param name="fit">Given a seed, a fit to data simulated from them.</param>
    public List<string> Miscovered(Fit truth, Func<int, Fit> fit)
    {
        var study = SimulationStudy.Run(Replicates, replicate => replicate.Record(fit(replicate.Seed).WithLevel(0.9).Parameters)).WithTruth(truth);
        output.WriteLine($"{Replicates} replicates; coverage: {string.Join(", ", study.Quantities.Select(quantity => $"{quantity.Name} {quantity.Coverage}"))}");
        Assert.Empty(study.Failures);
        return [.. study.Quantities.Where(quantity => !(Math.Abs((quantity.Coverage?.Value ?? 0) - 0.9) <= 4 * Math.Sqrt(0.09 / Replicates))).Select(quantity => quantity.Name)];
    }

    // Neyman's smooth test on three Legendre polynomials, which see a bias, a wrong width and a wrong skew.
    private static double Uniformity(double[] ranks)
    {
        Func<double, double>[] polynomials = [x => Math.Sqrt(3) * x, x => Math.Sqrt(5) * ((3 * x * x) - 1) / 2, x => Math.Sqrt(7) * x * ((5 * x * x) - 3) / 2];
        var statistic = polynomials.Sum(polynomial => Math.Pow(ranks.Sum(rank => polynomial((2 * rank) - 1)), 2) / ranks.Length);
        return SpecialFunctions.GammaUpperRegularized(1.5, statistic / 2);
    }
}
