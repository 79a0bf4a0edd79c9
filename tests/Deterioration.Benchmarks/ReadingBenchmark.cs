using System.Diagnostics;
using System.Text.Json;
using Deterioration.Data;
using Deterioration.Numerics;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>Reads and pairs simulated dated inspections beside R's data.table, which reads and sorts them. Each has a fresh process.</summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    private const int Inspected = 15;
    private static readonly string[] Materials = ["concrete", "steel", "prestressed concrete", "timber"];

    public string Name => "reading";

    public void Run(string[] arguments)
    {
        if (arguments is ["child", var file])
        {
            ReadOnce(file);
            return;
        }

        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Path, "inspections.csv");
        Measure.PrintTable(
            ["rows", "order", "ours, CPU s", "data.table, CPU s", "ratio", "our peak memory, MB"],
            Compare(path, 62_000, shuffled: false),
            Compare(path, 200_000, shuffled: false),
            Compare(path, 200_000, shuffled: true),
            Compare(path, 620_000, shuffled: false));
    }

    // The covariate is counted too, since data.table has parsed it by the time that it returns.
    private static void ReadOnce(string file)
    {
        var (pairs, seconds) = Measure.Once(() =>
        {
            var data = Inspections.Read(file, "bridge", "inspected", "deck");
            data.Records["traffic"].Numbers();
            return data.Count;
        });
        Console.WriteLine(JsonSerializer.Serialize(new { seconds, pairs, bytes = Process.GetCurrentProcess().PeakWorkingSet64 }));
    }

    private string[] Compare(string file, int assets, bool shuffled)
    {
        Write(file, assets, shuffled);
        var ours = Measure.Fresh(Name, "child", file);
        var peer = Measure.R("reading-data-table.R", file);
        if (ours.Number("pairs") != peer.Number("pairs"))
        {
            throw new InvalidOperationException($"We found {ours.Number("pairs")} pairs, and data.table {peer.Number("pairs")}.");
        }

        var (seconds, peerSeconds) = (ours.Number("seconds"), peer.Number("seconds"));
        return
        [
            Count(assets * Inspected),
            shuffled ? "shuffled" : "by survey",
            Significant(seconds, 2),
            Significant(peerSeconds, 2),
            Significant(seconds / peerSeconds, 2),
            Count((long)(ours.Number("bytes") / 1e6)),
        ];
    }

    // One survey after another, as when yearly files are stacked. A deck in the worst rating is sometimes renewed.
    private static void Write(string file, int assets, bool shuffled)
    {
        var random = new RandomStream(1);
        var ratings = new byte[assets * Inspected];
        for (var row = 0; row < ratings.Length; row++)
        {
            var before = row < assets ? 1 + random.Next(4) : ratings[row - assets];
            var changes = random.Uniform() < 0.15;
            ratings[row] = (byte)(changes ? (before % 6) + 1 : before);
        }

        int[] rows = [.. Enumerable.Range(0, ratings.Length)];
        if (shuffled)
        {
            new Random(1).Shuffle(rows);
        }

        using var writer = new StreamWriter(file);
        writer.WriteLine("bridge,inspected,deck,traffic,material,built");
        foreach (var row in rows)
        {
            var (survey, asset) = Math.DivRem(row, assets);
            var date = new DateOnly(1994 + (2 * survey), 1, 1).AddDays(random.Next(365));
            var id = $"{1 + (asset % 50):00}-B{asset / 50 * 7:0000000}";
            var traffic = 50 * random.Uniform();
            writer.WriteLine($"{id},{date:yyyy-MM-dd},{ratings[row]},{traffic:F4},{Materials[asset % 4]},{1930 + (asset % 61)}");
        }
    }
}
