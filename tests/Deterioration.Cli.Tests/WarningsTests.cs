using System.Net;
using System.Text.RegularExpressions;

namespace Deterioration.Cli.Tests;

public sealed class WarningsTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("trend-renewal", "trend-json-warning.csv", "--time time --event event --replacement-cost 50", "No system was observed beyond")]
    [InlineData("weibull", "weibull-censored-column.csv", "--time t --event censored", "--failure 0")]
    [InlineData("markov", "markov-gaps.csv", "--asset id --time t --rating r", "only worsen")]
    [InlineData("replacement", "markov-gaps.csv", "--asset id --time t --rating r --repairs seen --replacement-rate 0", "only worsen")]
    [InlineData("criteria-change", "markov-gaps.csv", "--asset id --time t --rating r --changed 0 --conversion 1=1;2=2;3=3;4=4", "only worsen")]
    public async Task Fit_TextPageAndJsonCarryTheSameWarnings(string model, string name, string options, string expected)
    {
        var page = Path.Combine(folder.Path, "page.html");
        var json = await ToolProcess.FitAsync(model, Cases.File(name), options);
        var (_, text, _) = await ToolProcess.CallAsync(["fit", model, Cases.File(name), .. options.Split(' '), "--report", page]);
        var warnings = json["warnings"]!.AsArray().Select(warning => (string)warning!).ToList();

        Assert.Contains(warnings, warning => warning.Contains(expected));
        Assert.Equal(warnings.Count, Regex.Count(text, "^Warning", RegexOptions.Multiline));
        Assert.All(warnings, warning => Assert.Contains(warning, Regex.Replace(text, @"\s+", " ")));
        Assert.All(warnings, warning => Assert.Contains(warning, WebUtility.HtmlDecode(File.ReadAllText(page))));
    }
}
