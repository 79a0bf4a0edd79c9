using System.Text.Json.Nodes;
using Deterioration.Cli.Notebooks;

namespace Deterioration.Cli.Tests;

/// <summary>Every notebook under notebooks/, run from the copy that the tool writes out, away from the checkout.</summary>
public sealed class CommittedNotebookTests(CommittedNotebookTests.Runs runs) : IClassFixture<CommittedNotebookTests.Runs>
{
    public static TheoryData<string> Files { get; } =
        [.. Notebook.ReadAll([Repository.File("notebooks")]).Select(notebook => Path.GetRelativePath(Repository.Root, notebook.File))];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Run_Notebook_SucceedsWithoutWarnings(string file)
    {
        var written = File.ReadAllText(Path.ChangeExtension(await runs.PageOfAsync(file), ".ipynb"));

        Assert.Contains("\"display_data\"", written, StringComparison.Ordinal);
        Assert.DoesNotContain("\"name\": \"stderr\"", written, StringComparison.Ordinal);
    }

    [BrowserTheory]
    [MemberData(nameof(Files))]
    public async Task Page_Offline_DrawsTheChartsAndMaths(string file)
    {
        var html = await runs.PageOfAsync(file);
        await using var browser = await Chromium.LaunchAsync();
        var page = await browser.OpenAloneAsync(html);

        Assert.Equal(File.ReadAllText(Repository.File(file)).AsSpan().Count("\"image/png\""), await page.DrawnChartsAsync());
        Assert.Equal("", await page.TextAsync(".katex-error"));
        Assert.Equal(await page.CountAsync(".math"), await page.CountAsync(".math .katex"));
        Assert.Equal(0, await page.CountAsync("progress"));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void File_AsCommitted_IsRefreshedSmallAndTiedToNoMachine(string file)
    {
        var notebook = Notebook.Read(Repository.File(file));
        var code = notebook.Cells.Where(cell => cell.Kind == "code" && cell.Source.Trim() != "").ToList();

        Assert.Equal(Enumerable.Range(1, code.Count).Cast<int?>(), code.Select(cell => (int?)cell.Json["execution_count"]));
        Assert.InRange(new FileInfo(notebook.File).Length, 0, 1_500_000);
        foreach (var output in code.SelectMany(cell => cell.Json["outputs"]!.AsArray()))
        {
            Assert.NotEqual("error", (string?)output!["output_type"]);
            var texts = (output["data"] as JsonObject ?? []).Where(pair => pair.Key != DisplayOutput.Png).Select(pair => pair.Value).Append(output["text"]);
            Assert.DoesNotMatch(
                @"<script|<progress|127\.0\.0\.1|(?<![\w.])/(home|Users|root|tmp|work|usr|var)/|\b[A-Z]:\\|[0-9a-f]{8}-[0-9a-f]{4}-",
                string.Join('\n', texts.Select(Notebook.Text)));
        }
    }

    [Fact]
    public async Task Notebooks_WrittenTwice_AreAllThereAndKeepAStudentsChanges()
    {
        using var folder = new TemporaryFolder();
        var files = Files.Select((object[] row) => (string)row[0]).ToList();
        await ToolProcess.SucceedAsync(folder.Path, "notebooks", "notebooks");
        Assert.All(files, file => Assert.Equal(File.ReadAllText(Repository.File(file)), File.ReadAllText(Path.Combine(folder.Path, file))));
        var changed = folder.Write(files[0], "my answers");

        Assert.Contains("left alone", await ToolProcess.SucceedAsync(folder.Path, "notebooks", "notebooks"), StringComparison.Ordinal);
        Assert.Equal("my answers", File.ReadAllText(changed));
    }

    /// <summary>Runs each notebook once, for all the tests that look at it.</summary>
    public sealed class Runs : IDisposable
    {
        private readonly TemporaryFolder folder = new();
        private readonly Dictionary<string, Task> started = [];
        private Task? written;

        public async Task<string> PageOfAsync(string file)
        {
            await (written ??= ToolProcess.SucceedAsync(folder.Path, "notebooks", "notebooks"));
            var output = Path.Combine(folder.Path, "pages", Path.GetDirectoryName(file)!);
            await (started[file] = started.GetValueOrDefault(file) ?? ToolProcess.SucceedAsync(folder.Path, "run", file, "--output", output));
            return Path.Combine(output, Path.GetFileNameWithoutExtension(file) + ".html");
        }

        public void Dispose() => folder.Dispose();
    }
}
