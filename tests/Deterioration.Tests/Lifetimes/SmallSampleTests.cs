using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Tests.Invariance;
using Xunit.Abstractions;

namespace Deterioration.Tests.Lifetimes;

/// <summary>A plain Weibull model on few failures.</summary>
public sealed class SmallSampleTests(ITestOutputHelper output)
{
    private const int Replicates = 1500;

    // The shares of samples in which the truth lies below and above the exact profile limits, from 40,000 replicates of profile-tails.R.
    [Theory]
    [InlineData(5, 5, 0.0778, 0.0161, 0.0396, 0.0606)]
    [InlineData(10, 10, 0.0532, 0.0162, 0.0318, 0.0406)]
    [InlineData(30, 30, 0.0358, 0.0198, 0.0266, 0.0314)]
    [InlineData(5, 100, 0.0187, 0.0918, 0.0054, 0.1105)]
    [InlineData(10, 200, 0.0168, 0.0618, 0.0088, 0.0722)]
    public void Limits_EachTail_MissesAsOftenAsTheProfileLikelihoods(int failures, int devices, double b10Below, double b10Above, double scaleBelow, double scaleAbove)
    {
        var misses = new double[4];
        for (var seed = 0; seed < Replicates; seed++)
        {
            var random = new RandomStream(seed, devices);
            double[] lives = [.. Enumerable.Range(0, devices).Select(_ => 5e4 * Math.Sqrt(random.Exponential())).Order()];
            var device = new WeibullModel().Fit(Read([.. lives.Select((life, i) => new[] { Math.Min(life, lives[failures - 1]), i < failures ? 1 : 0, 0 })])).At();
            var (b10, scale, trueB10) = (device.B10Life, device.CharacteristicLife, 5e4 * Math.Sqrt(-Math.Log(0.9)));
            bool[] missed = [trueB10 < b10.Lower, trueB10 > b10.Upper, 5e4 < scale.Lower, 5e4 > scale.Upper];
            Vectors.AddScaled(misses, 1.0 / Replicates, Array.ConvertAll(missed, each => each ? 1.0 : 0));
        }

        output.WriteLine(string.Join(' ', misses));
        Assert.All(misses.Zip([b10Below, b10Above, scaleBelow, scaleAbove]), tail =>
            Assert.Equal(tail.Second, tail.First, 3.5 * Math.Sqrt(tail.Second * (1 - tail.Second) / Replicates)));
    }

    [Theory]
    [InlineData(10, 0, 1e9)]
    [InlineData(3, 0, 1e9)]
    [InlineData(1, 0, 1e9)]
    [InlineData(200, 0, 0.1)]
    [InlineData(300, 0.8, 0.9)]
    [InlineData(25, 1, 1.2)]
    public void Sample_InAnyUnit_DoesNotDiverge(int devices, double entry, double end)
    {
        foreach (var (seed, unit) in new[] { 1e-3, 1, 5e4 }.Index())
        {
            var random = new RandomStream(seed, devices);
            var lives = Enumerable.Range(0, devices).Select(_ => Math.Sqrt((entry * entry) + random.Exponential()));
            var data = Read([.. lives.Select(life => new[] { unit * Math.Min(life, end), life < end ? 1 : 0, unit * entry })]);

            var posterior = new WeibullModel().Sample(data, null, new() { Sampler = Sampler.Nuts });

            Assert.Empty(FitWarnings.OfChains(posterior));
        }
    }

    // The exact posterior by a sum over a grid, with the likelihood written afresh.
    [Theory]
    [InlineData("weibull-no-failures.csv", -6, 2)]
    [InlineData("weibull-no-failures.csv", -6, 0.1)]
    [InlineData("weibull-three-failures.csv", -3, 3)]
    public void Sample_ProperPrior_AgreesWithQuadrature(string file, double mean, double sd)
    {
        var data = LifetimeData.Read(Cases.File(file), "t", "e");
        var (total, intercept, shape) = (0.0, 0.0, 0.0);
        for (var m = 0.005; m < 15; m += 0.01)
        {
            var exposure = data.Devices.Sum(device => Math.Pow(device.Time, m));
            var logTimes = data.Devices.Where(device => device.Failed).Select(device => Math.Log(device.Time)).ToList();
            for (var z = -6.0; z < 6; z += 0.02)
            {
                var a = mean + (sd * z);
                var weight = Math.Exp((3 * Math.Log(m)) - (2 * m) - (z * z / 2) + (logTimes.Count * (a + Math.Log(m))) + (m * logTimes.Sum()) - (Math.Exp(a) * exposure));
                (total, intercept, shape) = (total + weight, intercept + (weight * a), shape + (weight * m));
            }
        }

        var posterior = new WeibullModel().Sample(data, Prior.Vague.With("rate:intercept", mean, sd).WithGamma("shape", 4, 0.5), new() { Sampler = Sampler.Nuts });

        Assert.Empty(FitWarnings.OfChains(posterior));
        Assert.Equal(intercept / total, posterior["rate:intercept"].Estimate, 4 * posterior["rate:intercept"].MonteCarloError!.Value);
        Assert.Equal(shape / total, posterior["shape"].Estimate, 4 * posterior["shape"].MonteCarloError!.Value);
    }

    [Fact]
    public void Sample_NoFailures_NeedsAProperPriorAndSaysWhatItRestsOn()
    {
        var data = LifetimeData.Read(Cases.File("weibull-no-failures.csv"), "t", "e");
        var posterior = new WeibullModel().Sample(data);

        Assert.Equal(0, posterior.Estimation.Chains!.Divergences);
        Assert.StartsWith("None of the 30 devices has failed", posterior.Warnings[0], StringComparison.Ordinal);
        Fleets.Refuses("no event is a failure", () => new WeibullModel().Sample(data, Prior.Flat));
        Fleets.Refuses("no event is a failure", () => new WeibullModel().Sample(Fleets.Parse("time,event 1,F 2,S 3,F")));
    }

    private static LifetimeData Read(double[][] rows) => LifetimeData.Read(Units.Plain.Table("t,event,t0", rows), "t", "event", "t0");
}
