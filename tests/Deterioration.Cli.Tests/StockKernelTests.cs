using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Deterioration.Cli.Notebooks;

namespace Deterioration.Cli.Tests;

/// <summary>.NET Interactive as its own installer sets it up, with none of our kernel's settings.</summary>
public sealed class StockKernelTests : IDisposable
{
    private readonly NewMachine user = new();

    public void Dispose() => user.Dispose();

    [InstallFact]
    public async Task FSharpKernel_GivenThePackageFolder_RunsTheManualsExample()
    {
        var ours = JsonNode.Parse(File.ReadAllText(await KernelInstallation.InstallAsync(user["jupyter"])))!;
        var stock = new JsonObject
        {
            ["argv"] = new JsonArray([.. ours["argv"]!.AsArray().Select(word => JsonValue.Create((string?)word == "csharp" ? "fsharp" : (string?)word))]),
            ["display_name"] = ".NET (F#)",
            ["language"] = "F#",

            // Only to spare the test from fetching other people's packages again.
            ["env"] = new JsonObject { ["RestoreAdditionalProjectFallbackFolders"] = (string?)ours["env"]!["RestoreAdditionalProjectFallbackFolders"] },
        };
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(user["jupyter", "kernels", "stock"]).FullName, "kernel.json"), stock.ToJsonString());
        user.Folder.Write("decks.csv", "bridge,inspected,deck\n" + string.Concat(Enumerable.Range(0, 90).Select(bridge =>
            $"{bridge},2020-06-01,{9 - (bridge % 5)}\n{bridge},2022-06-01,{9 - (bridge % 5) - (bridge % 3 == 0 ? 1 : 0)}\n")));
        user.Folder.Write("one.ipynb", ToolProcess.NotebookOf(
            $"#i \"nuget: {Path.Combine(AppContext.BaseDirectory, "packages")}\"\n{ToolProcess.Reference}",
            Regex.Match(File.ReadAllText(Repository.File("docs/notebooks.md")), "```fsharp\n(.*?)```", RegexOptions.Singleline).Groups[1].Value,
            "#!csharp\ndisplay(HTML(\"<b>bold</b>\")); MarkovHazardModel.FromLives([5, 8]).At().ExpectedPath()"));

        await user.RunAsync("jupyter-nbconvert", "--execute", "--allow-errors", "--to", "notebook", "--inplace", "--ExecutePreprocessor.kernel_name=stock", "one.ipynb");

        var outputs = Notebook.Read(user["one.ipynb"]).Cells.Select(cell => cell.Json["outputs"]!.AsArray()).ToList();
        Assert.All(outputs.SelectMany(cell => cell), output => Assert.True(output!["data"] is not null, output.ToString()));
        Assert.Contains(outputs[0], output => Notebook.Text(output!["data"]![DisplayOutput.Html]) == Views.ChartHtml.Library);
        Assert.Contains("alt=\"A chart: Rating distribution", Notebook.Text(outputs[1][^1]!["data"]![DisplayOutput.Html]), StringComparison.Ordinal);
        Assert.Equal("<b>bold</b>", Notebook.Text(outputs[2][0]!["data"]![DisplayOutput.Html]));
        Assert.Contains("alt=\"A chart: Expected path", Notebook.Text(outputs[2][^1]!["data"]![DisplayOutput.Html]), StringComparison.Ordinal);
    }
}
