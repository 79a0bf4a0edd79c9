using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>Two models of msm's cav data beside msm, and a large simulated archive with repairs. With "alone", msm is not timed.</summary>
internal sealed class RatingsBenchmark : IBenchmark
{
    private const int Assets = 20_000, Visits = 15;

    public string Name => "ratings";

    public void Run(string[] arguments)
    {
        var archive = Simulated();
        (string Name, RatingModel Model)[] models = [("`seen` repairs", new RatingModel("load").WithRepairsSeen()), ("no repairs", new("load"))];
        Measure.PrintTable(["a covariate in each of five hazards", "pairs", "parameters", "CPU seconds"], models.Select(each =>
        {
            var (fit, seconds) = Measure.Once(() => each.Model.Fit(archive));
            return new[] { each.Name, Count(fit.ObservationCount), Count(fit.Parameters.Count), Significant(seconds, 2) };
        }));
        Measure.PrintTable(["cav", "warm CPU seconds", "log-likelihood", "msm's seconds", "msm's log-likelihood", "times as fast"], Cav(arguments));
    }

    private static IEnumerable<string[]> Cav(string[] arguments)
    {
        using var folder = new TemporaryFolder();
        var file = Path.Combine(folder.Path, "cav.csv");
        var peers = Measure.R("ratings-msm.R", [file, .. arguments]).EnumerateArray().ToList();
        var jumps = new RatingModel().WithJump(1, 4).WithJump(2, 4);
        (string Name, RatingModel Model, string? Built)[] models =
        [
            ("jumps and repairs", jumps.WithRepair(2, 1).WithRepair(3, 2), null),
            ("jumps and misreading", jumps.WithMisreading(1, 2).WithMisreading(2, 1, 3).WithMisreading(3, 2), "built"),
        ];
        foreach (var (i, (name, model, built)) in models.Index())
        {
            var data = Inspections.Read(file, "patient", "years", "state", built: built);
            var (fit, seconds) = Measure.Warm(() => model.Fit(data));
            string[] peer = peers.Count == 0 ? ["", "", ""]
                : [Significant(peers[i].Number("seconds"), 2), Fixed(peers[i].Number("logLikelihood"), 4), Count((long)(peers[i].Number("seconds") / seconds))];
            yield return [name, Significant(seconds, 2), Fixed(fit.LogLikelihood!.Value, 4), .. peer];
        }
    }

    // Irregular dates and a continuous covariate leave no rows to merge.
    private static Inspections Simulated()
    {
        var truth = new RatingModel("load").WithReplacement().WithRepair(4, 2).WithRepair(5, 2).WithRepair(5, 3).WithRepair(6, 3)
            .WithParameters(RatingScale.Numbered(6), -1.6, 0.3, -1.9, 0.2, -2.1, 0.3, -2.2, 0.1, -2.3, 0.2, 0.15, 0.03, 0.05, 0.04, 0.08);
        var (random, rows) = (new RandomStream(1), new List<double[]>());
        for (var asset = 0; asset < Assets; asset++)
        {
            var load = random.Normal();
            rows.AddRange(Enumerable.Range(0, Visits).Select(visit => new[] { asset, (2 * visit) + random.Uniform(), 1, load }));
        }

        string[] names = ["asset", "time", "rating", "load"];
        var frame = new DataFrame(names.Select((name, c) => new DoubleDataFrameColumn(name, rows.Select(row => row[c]))));
        return (Inspections)new RatingSimulator(truth, 1).Again(Archive.Of(Inspections.Read(frame, "asset", "time", "rating", truth.Scale)));
    }
}
