using System.Text.Json.Nodes;
using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Cli.Tests;

public sealed class ForecastCommandTests : IDisposable
{
    private const string Columns = "--asset bridge --time year --rating rating";

    private static readonly Dictionary<string, string> Panels = new()
    {
        ["syracuse-streets.csv"] = "--asset streetID --time survey --rating overall --ratings 10,9,8,7,6,5,4|3|2|1",
        ["ontario-bridges.csv"] = "--wide --asset ID --time time --rating rating --ratings >=85,>=75,>=70,>=60,<60",
        ["maryland-bridges.csv"] = "--asset structure --time inspection_date --rating deck --ratings 9,8,7,6,5,4|3|2|1|0",
    };

    private readonly TemporaryFolder folder = new();
    private readonly string file;

    public ForecastCommandTests()
    {
        var panel = Datasets.SimulatedBridgePanel();
        file = folder.Write("bridges.csv", "bridge,year,rating,area\n" + string.Concat(panel.Visits.Where(visit => visit.Asset < 300 && visit.Time < 2013)
            .Select(visit => $"<b>{visit.Asset},{(int)visit.Time},{visit.Rating + 1},{100 + visit.Asset}\n")));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Forecast_IsTheLibrarysAndWritesEachAssetAndAReport()
    {
        var (assets, report) = (Path.Combine(folder.Path, "assets.csv"), Path.Combine(folder.Path, "report.html"));
        var expected = Inspections.Read(file, "bridge", "year", "rating").Forecast(2015, new() { Level = 0.8 });

        var json = await CallAsync("forecast", file, $"{Columns} --until 2015 --level 0.8 --pictures-only", "--assets", assets, "--report", report);

        var (table, page) = (Records.Read(assets, new ReadOptions { HeaderRow = 1 }), await File.ReadAllTextAsync(report));
        Assert.Equal(("maintained", 300), ((string)json["scenario"]!, (int)json["assets"]!));
        Assert.Equal(expected.Counts.SelectMany(year => year), Each(json, "counts").Select(count => new Estimate((double)count["expected"]!, (double)count["lower"]!, (double)count["upper"]!)));
        Assert.Equal(expected[2015, 5].Value, Enumerable.Range(0, table.Count).Sum(table["5"].Number), 1e-6);
        Assert.Contains("counted matrix", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<td><b>", page, StringComparison.Ordinal);
        Assert.Contains("&lt;b&gt;", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Forecast_FromASavedFit_IsTheSameAndLeftAloneIsWorse()
    {
        var saved = Path.Combine(folder.Path, "bridges.fit");
        await CallAsync("fit", "ratings", $"{file} {Columns} --repairs seen --vary year --start first", "--save", saved);

        var fresh = await CallAsync("forecast", file, $"{Columns} --until 2020 --size area");
        var loaded = await CallAsync("forecast", file, $"{Columns} --until 2020 --size area", "--from-fit", saved);
        var alone = await CallAsync("forecast", file, $"{Columns} --until 2020 --size area --scenario alone", "--from-fit", saved);

        Assert.Equal(fresh["counts"]!.ToJsonString(), loaded["counts"]!.ToJsonString());
        Assert.True((double)Each(alone, "counts")[^1]["expected"]! > 2 * (double)Each(fresh, "counts")[^1]["expected"]!);
    }

    [Fact]
    public void ExampleFile_IsTheSimulatedPanel() => Assert.Equal(
        Datasets.SimulatedBridgePanel().Visits, Inspections.Read(Repository.File("examples/bridges-simulated.csv"), "bridge", "year", "rating").Visits);

    [OutsideFact]
    public async Task Backtest_Syracuse_GivesTheReferenceScoresOfBothBaselines()
    {
        var results = await BacktestAsync("syracuse-streets.csv", "--origins 2008 --horizons 2,4,6 --repairs seen");

        var (unchanged, counted) = (results["no change"], results["counted matrix"]);
        Assert.Equal([4781, 4780, 4775], counted.Select(result => (int)result["assets"]!));
        Assert.Equal([0.5641, 1.1508, 1.2612], unchanged.Select(result => Math.Round((double)result["rps"]!, 4)));
        Assert.Equal([0.4905, 0.8584, 0.8280], counted.Select(result => Math.Round((double)result["rps"]!, 4)));
        Assert.Equal([421, 409, 396], counted.Select(result => Math.Round((double)Each(result, "counts")[^1]["expected"]!)));
        Assert.All(unchanged, result => Assert.Null(result["logScore"]));
    }

    [OutsideTheory]
    [InlineData("syracuse-streets.csv", "--origins 2006,2008,2010 --horizons 2,4")]
    [InlineData("ontario-bridges.csv", "--horizons 2,4")]
    public async Task Backtest_ARealPanel_BeatsCountingAndYearsAlike(string name, string options)
    {
        var (results, alike) = (await BacktestAsync(name, options), (await BacktestAsync(name, options + " --repairs seen"))["our model"]);

        var ours = results["default model"];
        var held = ours.SelectMany(result => Each(result, "counts")).Average(count => (int)count["actual"]! is var found && found >= (double)count["lower"]! && found <= (double)count["upper"]! ? 1 : 0);
        Assert.InRange(held, 0.8, 1);
        Assert.True(Mean(ours, "rps") < Math.Min(Mean(results["counted matrix"], "rps"), Mean(alike, "rps")));
        Assert.True(Mean(ours, "intervalScore") < Mean(alike, "intervalScore"));
    }

    // Its intervals of ten years say almost nothing of single years.
    [OutsideFact]
    public async Task Backtest_Maryland_IsNoWorseThanCounting()
    {
        var result = (await BacktestAsync("maryland-bridges.csv", "--origins 2017"))["default model"].Single();

        Assert.True((double)result["againstBaseline"]!["lower"]! < 0);
    }

    private static double Mean(IEnumerable<JsonNode> results, string score) => results.Average(result => (double)result[score]!);

    private static JsonNode[] Each(JsonNode parent, string name) => [.. parent[name]!.AsArray().OfType<JsonNode>()];

    private static async Task<ILookup<string, JsonNode>> BacktestAsync(string name, string options) =>
        Each(await CallAsync("backtest", OutsideData.File(name), $"{Panels[name]} {options}"), "results").ToLookup(result => (string)result["model"]!);

    private static async Task<JsonNode> CallAsync(string verb, string source, string options, params string[] more)
    {
        var (code, output, error) = await ToolProcess.CallAsync([verb, source, .. options.Split(' '), .. more, "--json"]);
        Assert.True(code == 0, error);
        return JsonNode.Parse(output)!;
    }
}
