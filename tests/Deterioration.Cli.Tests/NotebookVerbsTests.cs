using System.Text;
using System.Text.Json.Nodes;
using Deterioration.Cli.Notebooks;
using PuppeteerSharp;
using SkiaSharp;

namespace Deterioration.Cli.Tests;

public sealed class NotebookVerbsTests : IDisposable
{
    private const string RedLine = """
        var layout = new Layout();
        layout.SetProperty("paper_bgcolor", "rgba(0,0,0,0)");
        GenericChart.setLayout(layout, Chart.Line<int, int, string>(new[] { 1, 2 }, new[] { 1, 2 }, Name: "</script><!--", LineColor: Color.fromHex("#ff0000"), LineWidth: 8))
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Run_Notebook_WorksInItsFolderAndLeavesItAlone()
    {
        Directory.CreateDirectory(Path.Combine(folder.Path, "my lessons"));
        folder.Write("my lessons/input.txt", "橋 <b>");
        var source = ToolProcess.NotebookOf(
            "# Title",
            "#r \"nuget:Deterioration.Interactive, 0.1.0\"\nConsole.Write(System.IO.File.ReadAllText(\"input.txt\")); Console.Write('!');",
            "var shown = Microsoft.DotNet.Interactive.KernelInvocationContextExtensions.Display(Microsoft.DotNet.Interactive.KernelInvocationContext.Current, \"before\"); shown.Update(\"after\");\nnew Estimate(2, 1, 3)");
        var file = folder.Write("my lessons/one.ipynb", source);

        var output = await ToolProcess.SucceedAsync(folder.Path, "run", "my lessons");

        var page = Path.Combine("artifacts", "notebooks", "one.html");
        Assert.Contains(page, output, StringComparison.Ordinal);
        Assert.Contains("橋 &lt;b&gt;!", File.ReadAllText(Path.Combine(folder.Path, page)), StringComparison.Ordinal);
        Assert.Equal(["after", "2.000 (1.000 to 3.000)"], Outputs("artifacts/notebooks/one.ipynb", 2).Select(shown => Notebook.Text(shown!["data"]!["text/plain"])));
        Assert.Equal(source, File.ReadAllText(file));
    }

    [Fact]
    public async Task Run_FailingCell_StopsThereAndGoesOnToTheNextNotebook()
    {
        (string File, string Cell, string Message)[] failing =
            [("a.ipynb", "throw new Exception(\"broken\");", "broken"), ("b.ipynb", "#r \"nuget: Another.Package\"", "restores no packages")];
        Array.ForEach(failing, each => folder.Write(each.File, ToolProcess.NotebookOf(each.Cell, "2")));
        folder.Write("c.ipynb", ToolProcess.NotebookOf("3"));

        var (exitCode, _, error) = await ToolProcess.RunAsync(folder.Path, "run", "a.ipynb", "b.ipynb", "c.ipynb", "--output", "out");

        Assert.Equal(1, exitCode);
        Assert.All(failing, each =>
        {
            Assert.Contains($"{each.File}: code cell 1 failed", error, StringComparison.Ordinal);
            Assert.Contains(each.Message, (string?)Outputs($"out/{each.File}", 0).Single()!["evalue"], StringComparison.Ordinal);
            Assert.Empty(Outputs($"out/{each.File}", 1));
        });
        Assert.Single(Outputs("out/c.ipynb", 0));
    }

    [BrowserFact]
    public async Task Run_MathsAndChart_ShowOfflineInBothThemes()
    {
        folder.Write("one.ipynb", ToolProcess.NotebookOf("# The $i$th hazard\n$$\\theta_i = \\sum_k x_k$$", ToolProcess.Reference, RedLine));
        await ToolProcess.SucceedAsync(folder.Path, "run", "one.ipynb", "--output", "out");
        await using var browser = await Chromium.LaunchAsync();

        var page = await browser.OpenAloneAsync(Path.Combine(folder.Path, "out", "one.html"));

        Assert.Equal(2, await page.CountAsync(".katex"));
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.fonts.load('italic 1em KaTeX_Math').then(faces => faces.length > 0)"));
        Assert.Equal(1, await page.DrawnChartsAsync());
        var colours = new HashSet<string>();
        foreach (var theme in new[] { "light", "dark" })
        {
            await page.EmulateMediaFeaturesAsync([new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = theme }]);
            var text = await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).color");
            Assert.Equal(text, await page.EvaluateExpressionAsync<string>("getComputedStyle(document.querySelector('.xtick text')).fill"));
            Assert.True(colours.Add(text));
        }
    }

    [Fact]
    public async Task Refresh_Chart_BecomesAPictureThatIsTheSameEachTime()
    {
        var file = folder.Write("one.ipynb", ToolProcess.NotebookOf(
            ToolProcess.Reference, "#!charts interactive\n" + RedLine, "System.IO.Path.GetFullPath(\"decks.csv\")"));

        await ToolProcess.SucceedAsync(folder.Path, "refresh", ".");
        var first = File.ReadAllText(file);
        await ToolProcess.SucceedAsync(folder.Path, "refresh", ".");

        Assert.Equal(first, File.ReadAllText(file));
        Assert.DoesNotMatch("<script|\"id\"", first);
        Assert.Equal(Path.Combine(".", "decks.csv"), Notebook.Text(Outputs("one.ipynb", 2).Single()!["data"]!["text/plain"]));

        using var picture = SKBitmap.Decode(Convert.FromBase64String((string)Outputs("one.ipynb", 1).Single()!["data"]!["image/png"]!));
        Assert.Equal(SKColors.White, picture.GetPixel(0, 0));
        Assert.Contains(SKColors.Red, Enumerable.Range(picture.Width / 3, picture.Width / 3).Select(x => picture.GetPixel(x, picture.Height / 2)));
    }

    [Fact]
    public async Task Run_FirstLessonWithPicturesOnly_IsSmallAndHasEveryChart()
    {
        File.Copy(Repository.File(LessonTests.First), Path.Combine(folder.Path, "one.ipynb"));

        await ToolProcess.SucceedAsync(folder.Path, "run", "one.ipynb", "--output", "out", "--pictures-only");

        var (notebook, page) = (File.ReadAllText(Path.Combine(folder.Path, "out", "one.ipynb")), File.ReadAllText(Path.Combine(folder.Path, "out", "one.html")));
        var charts = NotebookRuns.ChartsIn(LessonTests.First);
        Assert.InRange(Encoding.UTF8.GetByteCount(notebook), 1, 300_000);
        Assert.Equal(charts, notebook.AsSpan().Count("\"image/png\""));
        Assert.Equal(charts, page.AsSpan().Count("data:image/png"));
        Assert.DoesNotContain("Plotly.newPlot", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Refresh_FailingCell_LeavesTheFileAsItWas()
    {
        var source = ToolProcess.NotebookOf("1", "unknown");
        var file = folder.Write("one.ipynb", source);

        Assert.Equal(1, (await ToolProcess.RunAsync(folder.Path, "refresh", "one.ipynb")).ExitCode);
        Assert.Equal(source, File.ReadAllText(file));
    }

    private JsonArray Outputs(string file, int cell) => Notebook.Read(Path.Combine(folder.Path, file)).Cells[cell].Json["outputs"]!.AsArray();
}
