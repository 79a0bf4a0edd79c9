using System.Text.Json;
using Deterioration.Data;
using Deterioration.Ratings;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>The New York decks with a factor for each bridge, beside Stan; and the errors with and without it. With "alone", without Stan.</summary>
internal sealed class FactorBenchmark : IBenchmark
{
    private static readonly RatingModel Plain = RatingModel.Parse("1=6;2=5,6;3=5;4=5,6;6=5"), Model = Plain.VaryingByAsset();

    public string Name => "factors";

    public void Run(string[] arguments)
    {
        var file = Path.GetFullPath(Measure.OutsideFile("new-york-decks.txt"));
        var data = Inspections.ReadPairs(file, "1", "2", "3", asset: "4");
        if (arguments is ["child"])
        {
            Console.WriteLine(JsonSerializer.Serialize(Measure.Once(() => Model.Fit(data)).Seconds));
            return;
        }

        var (fit, warm) = Measure.Warm(() => Model.Fit(data));
        var first = Enumerable.Range(0, 3).Select(_ => Measure.Fresh(Name, "child").GetDouble()).Order().ElementAt(1);
        Measure.PrintTable(["maximum likelihood", "CPU seconds"], ["warm", Significant(warm, 2)], ["a process's first fit", Significant(first, 2)]);

        var (posterior, seconds) = Measure.Once(() => Model.Sample(data));
        var stan = arguments is ["alone"] ? [] : Measure.R("factors-stan.R", file).EnumerateArray().ToList();
        List<Sampling> runs =
        [
            .. stan.Select(run => new Sampling($"Stan, factors {run.GetProperty("form")}, 1 × 1,000", run.Number("seconds"), run.Number("ess"))),
            new("bayes, 4 × 1,000", seconds, posterior.Parameters.Min(parameter => parameter.EssBulk!.Value)),
        ];
        var best = runs.Take(Math.Max(1, stan.Count)).Max(run => run.Speed);
        Measure.PrintTable(["", "CPU seconds", "smallest bulk ESS", "ESS a second", "against Stan's better form"], runs.Select(run =>
            new[] { run.Name, Significant(run.Seconds, 3), Count((long)run.Ess), Significant(run.Speed, 3), Significant(run.Speed / best, 3) }));

        PrintErrors(Plain.Fit(data), fit, posterior);
        var once = Once(file);
        Console.WriteLine($"With each of the {Count(once.Count)} distinct rows taken once:\n");
        PrintErrors(Plain.Fit(once), Model.Fit(once), Model.Sample(once));
    }

    private static void PrintErrors(Fit plain, Fit fit, Fit posterior) => Measure.PrintTable(
        ["parameter", "no factors: ordinary error", "clustered error", "factors: posterior sd", "clustered error"],
        plain.Parameters.Select(each => new[] { each.StandardError, each.ClusteredError, posterior[each.Name].StandardError, fit[each.Name].ClusteredError }
            .Select(error => Significant(error!.Value, 2)).Prepend(each.Name).ToArray()));

    private static Inspections Once(string file)
    {
        var all = Records.Read(file);
        var rows = Numerics.Groups.Find(all.Count, [.. all.Columns.Select(column => column.Numbers())]).First;
        return Inspections.ReadPairs(all.Rows(rows).ToDataFrame(), "1", "2", "3", asset: "4");
    }

    private sealed record Sampling(string Name, double Seconds, double Ess)
    {
        public double Speed => Ess / Seconds;
    }
}
