using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Deterioration.Cli.Notebooks;

namespace Deterioration.Cli.Tests;

/// <summary>Every notebook under notebooks/, as a file.</summary>
public sealed class CommittedNotebookTests
{
    public static TheoryData<string> Files { get; } = [.. NotebookRuns.Files];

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
                Regex.Replace(string.Join('\n', texts.Select(Notebook.Text)), "base64,[^\"]*", ""));
        }
    }

    [Fact]
    public async Task Notebooks_WrittenTwice_AreAllThereAndKeepAStudentsChanges()
    {
        using var folder = new TemporaryFolder();
        var files = NotebookRuns.Files.ToList();
        await ToolProcess.SucceedAsync(folder.Path, "notebooks", "notebooks");
        Assert.All(files, file => Assert.Equal(File.ReadAllText(Repository.File(file)), File.ReadAllText(Path.Combine(folder.Path, file))));
        var changed = folder.Write(files[0], "my answers");

        Assert.Contains("left alone", await ToolProcess.SucceedAsync(folder.Path, "notebooks", "notebooks"), StringComparison.Ordinal);
        Assert.Equal("my answers", File.ReadAllText(changed));
    }
}
