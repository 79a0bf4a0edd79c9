using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Deterioration.Cli.Tests;

/// <summary>The course, executed, and its first lesson wherever a notebook may then go.</summary>
public sealed class LessonTests(NotebookRuns runs) : IClassFixture<NotebookRuns>
{
    public const string Folder = "notebooks/course/";
    public const string First = Folder + "01-first-forecast.ipynb";

    private const string ShownPictures = """
        [...document.querySelectorAll('.jp-OutputArea img')].filter(image => image.naturalWidth > 500 && image.offsetWidth > 500 && image.checkVisibility()).length
        """;

    public static TheoryData<string> Files { get; } = [.. NotebookRuns.Files.Where(file => file.StartsWith(Folder, StringComparison.Ordinal))];

    private static int Charts => NotebookRuns.ChartsIn(First);

    [LongTheory]
    [MemberData(nameof(Files))]
    public Task Notebook_Executed_SucceedsWithoutWarnings(string file) => runs.CheckRunAsync(file);

    [BrowserTheory]
    [MemberData(nameof(Files))]
    public Task Page_Offline_DrawsTheChartsAndMaths(string file) => runs.CheckPageAsync(file);

    [JupyterLabTheory]
    [InlineData("light")]
    [InlineData("dark")]
    public async Task JupyterLab_Trusted_ReplacesEachPictureWithAChartInTheThemesColour(string theme)
    {
        await using var page = await (await runs.Browser).OpenInLabAsync(await ExecutedAsync(), trusted: true, theme);

        await page.UntilAsync($"document.querySelectorAll('.dtr-chart.js-plotly-plot').length == {Charts}");
        Assert.Equal(Charts, await page.DrawnChartsAsync());
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>(ShownPictures));
        var ink = await page.EvaluateExpressionAsync<string>("getComputedStyle(document.querySelector('.xtick text')).fill");
        Assert.StartsWith(theme == "dark" ? "rgb(255, 255, 255" : "rgba(0, 0, 0", ink, StringComparison.Ordinal);
    }

    [JupyterLabTheory]
    [InlineData("untrusted", "light")]
    [InlineData("untrusted", "dark")]
    [InlineData("first output cleared", "light")]
    [InlineData("first output cleared", "dark")]
    [InlineData("as committed", "dark")]
    public async Task JupyterLab_WithoutPlotly_ShowsEachPicture(string state, string theme)
    {
        var notebook = state == "as committed" ? JsonNode.Parse(File.ReadAllText(Repository.File(First)))! : await ExecutedAsync();
        var cleared = state == "first output cleared";
        if (cleared)
        {
            notebook["cells"]!.AsArray().First(cell => cell!["outputs"] is not null)!["outputs"] = new JsonArray();
        }

        await using var page = await (await runs.Browser).OpenInLabAsync(notebook, trusted: cleared, theme);

        await page.UntilAsync($"{ShownPictures} == {Charts}");
        Assert.Equal(0, await page.CountAsync(".js-plotly-plot"));
        Assert.DoesNotMatch("paper_bgcolor|dtrDraw", await page.TextAsync(".jp-OutputArea"));
    }

    [InstallFact]
    public async Task Export_ToMarkdownAndLatex_HasEveryChart()
    {
        using var folder = new TemporaryFolder();
        var executed = await runs.ExecutedAsync(First);

        // Only the prose would need pandoc.
        await runs.ConvertAsync("--to", "latex", "--TemplateExporter.exclude_markdown=True", "--output-dir", folder.Path, "--output", "lesson", executed);
        await runs.ConvertAsync("--to", "markdown", "--output-dir", folder.Path, "--output", "lesson", executed);

        var included = Regex.Matches(File.ReadAllText(Path.Combine(folder.Path, "lesson.tex")), @"\\adjustimage\{.*\}\{(.*\.png)\}");
        Assert.Equal(Charts, included.Count(picture => File.Exists(Path.Combine(folder.Path, picture.Groups[1].Value))));
        Assert.Equal(Charts, File.ReadAllText(Path.Combine(folder.Path, "lesson.md")).AsSpan().Count("<img alt=\"A chart"));
    }

    private async Task<JsonNode> ExecutedAsync() => JsonNode.Parse(File.ReadAllText(await runs.ExecutedAsync(First)))!;
}
