using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings;

namespace Deterioration.Tests.Inference;

public sealed class SimulationStudyTests
{
    [Fact]
    public void Run_NormalMeanWithKnownBias_MatchesTheory()
    {
        const int Count = 4000;
        var quantity = SimulationStudy.Run(Count, Normal).WithTruth(("mean", -0.5))["mean"];

        // P(|Z + 0.5| < 1.96), from R: pnorm(1.46) - pnorm(-2.46).
        const double Coverage = 0.9209;
        Assert.Equal(0.5, quantity.Bias!.Value.Value, 4 / Math.Sqrt(Count));
        Assert.Equal(1, quantity.Bias.Value.Error!.Value * Math.Sqrt(Count), 4 / Math.Sqrt(2 * Count));
        Assert.Equal(3.92, quantity.Width!.Value.Value, 1e-9);
        Assert.Equal(Coverage, quantity.Coverage!.Value.Value, 4 * Math.Sqrt(Coverage * (1 - Coverage) / Count));
        Assert.Equal(Math.Sqrt(Coverage * (1 - Coverage) / Count), quantity.Coverage.Value.Error!.Value, 5e-4);
    }

    [Fact]
    public void Spread_ReplicateNumbers_GivesTheirQuantiles() =>
        Assert.Equal(new Estimate(51, 26, 76), SimulationStudy.Run(101, replicate => replicate.Record("n", replicate.Number))["n"].Spread(0.5));

    [Fact]
    public void Seed_TwoStudies_IsNeverRepeated() => Assert.Equal(2000, Enumerable.Range(1, 2)
        .SelectMany(seed => SimulationStudy.Run(1000, replicate => replicate.Record("seed", replicate.Seed), new() { Seed = seed })["seed"].Values).Distinct().Count());

    [Fact]
    public void Load_PartsInAnyOrder_EqualsOneWholeRun()
    {
        using var folder = new TemporaryFolder();
        var (early, late) = (Path.Combine(folder.Path, "early.json"), Path.Combine(folder.Path, "late.json"));
        var whole = Part(1, 30, threads: 4);
        Part(1, 12, threads: 1).Save(early);
        Part(13, 18, threads: 2).Save(late);

        var combined = SimulationStudy.Load(late, early);

        Assert.Equal(whole.ToString(), combined.ToString());
        Assert.Equal(whole["mean"].Intervals, combined["mean"].Intervals);
        Assert.Equal(whole.Failures, combined.Failures);
        Assert.Equal(double.PositiveInfinity, combined["for ever"].Values[0]);
        Assert.Contains("in two parts", Examples.Refusal(() => SimulationStudy.Load(early, early)));
        Assert.Contains("lacks 2 replicates", SimulationStudy.Combine(whole, Part(33, 2, threads: 1)).ToString());
        Assert.Contains("share one seed", Examples.Refusal(() => SimulationStudy.Combine(whole, SimulationStudy.Run(1, Normal, new() { First = 31 }))));
        Assert.Contains("cut short", Examples.Refusal(() => SimulationStudy.Load(folder.Write("short.json", File.ReadAllText(early)[..200]))));

        static SimulationStudy Part(int first, int count, int threads) => SimulationStudy.Run(
            count,
            replicate =>
            {
                Normal(replicate);
                replicate.Record("for ever", replicate.Number % 7 == 0 ? double.NaN : double.PositiveInfinity);
            },
            new() { Seed = 5, First = first, Threads = threads }).WithTruth(("mean", 0));
    }

    [Fact]
    public void Run_FailingReplicatesAndParts_AreCountedAndShown()
    {
        var study = SimulationStudy.Run(10, replicate =>
        {
            replicate.Record("first", 1);
            replicate.Attempt("half", () => replicate.Record("second", replicate.Number % 2 == 0 ? throw new DeteriorationException("Even.") : 2));
            replicate.Record("third", replicate.Number == 1 ? throw new DeteriorationException("No maximum.") : 3);
        });

        Assert.Equal([9, 4, 9], study.Quantities.Select(quantity => quantity.Values.Count));
        Assert.Equal([3, 5, 7, 9], study["second"].Replicates);
        Assert.Equal((1, "No maximum."), study.Failures[0]);
        Assert.Contains("6 of 10 replicates failed", study.ToString());
        Assert.Contains("half: Even.", study.ToString());
        Assert.Equal(22, study.ByReplicate().Rows.Count);
    }

    [Fact]
    public void Run_MistakesInTheStudy_StopIt()
    {
        Assert.Throws<InvalidOperationException>(() => SimulationStudy.Run(4, _ => throw new InvalidOperationException()));
        Assert.Throws<ArgumentException>(() => SimulationStudy.Run(4, replicate => Array.ForEach([1.0, 2], value => replicate.Record("x", value))));
        Assert.Contains("replicates", Examples.Refusal(() => SimulationStudy.Run(0, Normal)));
        Assert.Contains("are: mean", Examples.Refusal(() => SimulationStudy.Run(2, Normal).WithTruth(("maen", 0))));
    }

    [Fact]
    public void Run_FitsInside_ShowOneProgressBarAndTakeTruthsFromTheModel()
    {
        var (truth, bars, reports) = (MarkovHazardModel.FromLives([5, 8]), 0, new List<FitProgress>());
        Supervision.Ambient = new(NewBar, default);

        var study = SimulationStudy.Run(3, replicate => replicate.Record(
            new MarkovHazardModel().Sample(truth.Simulate(50, [4, 8], replicate.Seed), options: new() { Draws = 100, Warmup = 50, Seed = replicate.Seed }).Parameters));

        Assert.Equal(1, bars);
        Assert.Equal([1, 2, 3], reports.Select(report => report.Done));
        Assert.NotNull(Supervision.Ambient.NewProgress);
        Assert.Equal(-Math.Log(8), (double)study.WithTruth(truth).ToDataFrame()["truth"][1], 1e-12);

        Listener NewBar()
        {
            Interlocked.Increment(ref bars);
            return new Listener(reports.Add);
        }
    }

    [Fact]
    public void Run_Cancelled_StopsTheFitInside()
    {
        using var source = new CancellationTokenSource();
        var (data, finished) = (Examples.Simulated(50), false);

        Assert.ThrowsAny<OperationCanceledException>(() => SimulationStudy.Run(
            1,
            _ =>
            {
                source.Cancel();
                finished = new MarkovHazardModel().Sample(data) is not null;
            },
            cancellationToken: source.Token));
        Assert.False(finished);
    }

    private static void Normal(Replicate replicate)
    {
        var value = new RandomStream(replicate.Seed).Normal();
        replicate.Record("mean", new Estimate(value, value - 1.96, value + 1.96));
    }

    private sealed class Listener(Action<FitProgress> report) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => report(value);
    }
}
