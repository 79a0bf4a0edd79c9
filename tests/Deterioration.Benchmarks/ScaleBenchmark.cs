using System.Diagnostics;
using System.Text.Json;
using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>Reads and fits files of up to ten million simulated pairs, all distinct, each in a fresh process.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private static readonly MarkovHazardModel Model = MarkovHazardModel.Parse("1=area;2=traffic,area;3=traffic;4=traffic,area;6=traffic");

    public string Name => "scale";

    public void Run(string[] arguments)
    {
        if (arguments is ["child", var file])
        {
            var (data, reading) = Measure.Once(() => Inspections.ReadPairs(file, "from", "to", "interval", asset: "bridge"));
            var (fit, fitting) = Measure.Once(() => Model.Fit(data));
            Console.WriteLine(JsonSerializer.Serialize(new { reading, fitting, elapsed = fit.Seconds, bytes = Process.GetCurrentProcess().PeakWorkingSet64 }));
            return;
        }

        using var folder = new TemporaryFolder();
        Measure.PrintTable(
            ["distinct pairs", "reading, CPU s", "fitting, CPU s", "fitting, elapsed s", "peak memory, MB"],
            ((int[])[33_000, 330_000, 3_300_000, 10_000_000]).Select(pairs => Measure.Fresh(Name, "child", Write(folder, pairs)) is var run
                ? new[] { Count(pairs), Seconds(run, "reading"), Seconds(run, "fitting"), Seconds(run, "elapsed"), Count((long)(run.Number("bytes") / 1e6)) }
                : []));

        static string Seconds(JsonElement run, string name) => Significant(run.Number(name), 2);
    }

    // Sixteen pairs a bridge, as in a national inventory, and covariates that never repeat, so that nothing merges.
    private static string Write(TemporaryFolder folder, int pairs)
    {
        var truth = Model.WithParameters(RatingScale.Numbered(7), Datasets.KaitoKobayashiTable(4)["estimate"]);
        var (random, file) = (new RandomStream(1), Path.Combine(folder.Path, "pairs.csv"));
        using var writer = new StreamWriter(file);
        writer.WriteLine("from,to,interval,bridge,traffic,area");
        for (var i = 0; i < pairs; i++)
        {
            var (from, interval, traffic, area) = (random.Next(6), 0.5 + (2 * random.Uniform()), random.Uniform(), 0.1 * random.Uniform());
            var to = truth.Chain(truth.Estimation.Point, [area, traffic]).Advance(from, interval, random);
            writer.WriteLine($"{from + 1},{to + 1},{interval:F4},B{i / 16},{traffic:F6},{area:F7}");
        }

        return file;
    }
}
