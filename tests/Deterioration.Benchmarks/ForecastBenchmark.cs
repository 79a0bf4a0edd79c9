using System.Diagnostics;
using System.Text.Json;
using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>Years and a backtest on the Syracuse streets, or with "national" the forecast of a simulated inventory, each in a fresh process.</summary>
internal sealed class ForecastBenchmark : IBenchmark
{
    private const int Inspected = 15, FirstYear = 1995;

    private static readonly RatingModel Alike = new RatingModel().WithRepairsSeen();

    public string Name => "forecast";

    public void Run(string[] arguments)
    {
        switch (arguments)
        {
            case ["child", .. var task]:
                var seconds = Measure.Once(() => Perform(task)).Seconds;
                Console.WriteLine(JsonSerializer.Serialize(new { seconds, bytes = Process.GetCurrentProcess().PeakWorkingSet64 }));
                break;
            case ["write", var assets, var file]:
                Write(file, int.Parse(assets, System.Globalization.CultureInfo.InvariantCulture));
                break;
            case ["national"]:
                National();
                break;
            default:
                Measure.PrintTable(["Syracuse", "CPU s", "peak memory, MB"], ((string[])["alike", "years", "backtest"]).Select(task => Row(task, task)));
                break;
        }
    }

    private static Result Perform(string[] task) => task switch
    {
        ["alike"] => Alike.Fit(Syracuse()),
        ["years"] => Alike.VaryingByYear().Fit(Syracuse()),
        ["backtest"] => Syracuse().Backtest(new() { Origins = [2006, 2008, 2010], Horizons = [2, 4] }),
        _ => Forecasting.Forecast(
            DefaultModel.Method(DefaultModel.Parts with { Covariates = new RatingModel("traffic").Parts.Covariates }),
            Inspections.Read(task[0], "bridge", "inspected", "deck", RatingScale.Numbered(6)),
            FirstYear + (2 * Inspected) + 10,
            new(),
            default),
    };

    private static Inspections Syracuse() =>
        Inspections.Read(Measure.OutsideFile("syracuse-streets.csv"), "streetID", "survey", "overall", RatingScale.Parse("10,9,8,7,6,5,4|3|2|1"));

    // Every second year give or take some months, with traffic that never repeats, so that no two pairs merge.
    private static string Write(string file, int assets)
    {
        var random = new RandomStream(1);
        var years = Matrices.Create((2 * Inspected) + 1, 2, (_, _) => Math.Exp(0.25 * random.Normal()));
        double[] hazards = [0.25, 0.12, 0.06, 0.05, 0.05, 0], repairs = [0, 0, 0.01, 0.02, 0.05, 0.15];
        using var writer = new StreamWriter(file);
        writer.WriteLine("bridge,inspected,deck,traffic");
        for (var asset = 0; asset < assets; asset++)
        {
            var (rating, traffic, start, now) = (random.Next(5), random.Uniform(), 1.5 * random.Uniform(), 0.0);
            for (var visit = 0; visit < Inspected; visit++)
            {
                for (var until = (2 * visit) + start + (0.5 * random.Uniform()); now < until;)
                {
                    var (down, up) = (hazards[rating] * Math.Exp(0.6 * traffic) * years[(int)now][0], repairs[rating] * years[(int)now][1]);
                    var (end, next) = (Math.Min(until, Math.Floor(now) + 1), now + (random.Exponential() / (down + up)));
                    (rating, now) = next >= end ? (rating, end) : (random.Uniform() * (down + up) < down ? rating + 1 : rating == 5 ? 0 : rating - 2, next);
                }

                writer.WriteLine($"B{asset},{new DateOnly(FirstYear, 1, 1).AddDays((int)(365.25 * now)):yyyy-MM-dd},{rating + 1},{traffic:F6}");
            }
        }

        return file;
    }

    private void National()
    {
        using var folder = new TemporaryFolder();
        Measure.PrintTable(
            ["assets", "CPU s", "peak memory, MB"],
            ((int[])[62_000, 620_000]).Select(assets => Row(Count(assets), Write(Path.Combine(folder.Path, "inventory.csv"), assets))));
    }

    private string[] Row(string label, string task)
    {
        var run = Measure.Fresh(Name, "child", task);
        return [label, Significant(run.Number("seconds"), 3), Count((long)(run.Number("bytes") / 1e6))];
    }
}
