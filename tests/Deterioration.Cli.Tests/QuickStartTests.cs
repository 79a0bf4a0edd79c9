using System.Text.Json.Nodes;

namespace Deterioration.Cli.Tests;

/// <summary>The commands of the quick start in Japanese, on the file that comes with it.</summary>
public sealed class QuickStartTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Forecast_AsWritten_CountsEveryBridgeAndWritesItsPage()
    {
        var forecast = await RunAsync("forecast");

        Assert.Empty(forecast["warnings"]!.AsArray());
        Assert.Equal(500, forecast["counts"]!.AsArray().Where(count => (double)count!["time"]! == 2035).Sum(count => (double)count!["expected"]!), 1e-3);
        Assert.True(File.Exists(Path.Combine(folder.Path, "forecast.html")));
    }

    [Fact]
    public async Task Backtest_AsWritten_FindsTheModelLevelWithCounting() =>
        Assert.Contains("no better, and no worse", (string?)(await RunAsync("backtest"))["verdict"], StringComparison.Ordinal);

    private Task<JsonNode> RunAsync(string verb)
    {
        var line = File.ReadLines(Repository.File("docs/quick-start.ja.md")).Single(text => text.StartsWith($"deterioration {verb} ", StringComparison.Ordinal));
        return ToolProcess.JsonAsync([.. line.Split(' ').Skip(1).Select(word => Path.GetExtension(word) switch
        {
            ".csv" => Repository.File(word),
            ".html" => Path.Combine(folder.Path, word),
            _ => word.Trim('"'),
        })]);
    }
}
