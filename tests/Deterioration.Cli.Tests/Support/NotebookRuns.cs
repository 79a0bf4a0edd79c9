using System.Diagnostics;
using System.Text.Json.Nodes;
using Deterioration.Cli.Notebooks;
using Deterioration.Cli.Pages;
using PuppeteerSharp;

namespace Deterioration.Cli.Tests;

/// <summary>
/// Executes each committed notebook once, for all the tests that look at it, from the copy that the tool writes out.
/// That is in the real kernel, or where there is no Jupyter in the tool's own.
/// </summary>
public sealed class NotebookRuns : IAsyncLifetime, IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Dictionary<string, Task<string>> started = [];
    private Task? prepared;
    private Task<IBrowser>? browser;

    public static IEnumerable<string> Files =>
        Notebook.ReadAll([Repository.File("notebooks")]).Select(notebook => Path.GetRelativePath(Repository.Root, notebook.File).Replace('\\', '/'));

    public Task<IBrowser> Browser => browser ??= Chromium.LaunchAsync();

    private string Settings => Path.Combine(folder.Path, "jupyter");

    /// <summary>How many charts a notebook has as it is committed: those that are an output, and those within HTML.</summary>
    public static int ChartsIn(string file)
    {
        var text = File.ReadAllText(Repository.File(file)).AsSpan();
        return text.Count("\"image/png\"") + text.Count("dtr-chart ");
    }

    /// <summary>The path of the executed notebook.</summary>
    public Task<string> ExecutedAsync(string file) => started[file] = started.GetValueOrDefault(file) ?? ExecuteAsync(file);

    /// <summary>Checks that a notebook runs with no error or warning, and that each picture shows all of its chart.</summary>
    public async Task CheckRunAsync(string file)
    {
        var outputs = Read(await ExecutedAsync(file)).Cells.SelectMany(cell => cell.Outputs).ToList();
        var html = outputs.OfType<DisplayOutput>().Select(output => output.Data.GetValueOrDefault(DisplayOutput.Html, "")).ToList();

        Assert.NotEmpty(html);
        Assert.All(outputs.OfType<StreamOutput>(), output => Assert.True(output.Name != "stderr", output.Text));
        Assert.All(html, text => Assert.DoesNotMatch("alt=\"[^\"]*(picture leaves out|could not be drawn)[^\"]*", text));
    }

    /// <summary>Checks the page that <c>deterioration run</c> makes of those outputs.</summary>
    public async Task CheckPageAsync(string file)
    {
        var notebook = Read(await ExecutedAsync(file));
        var html = Path.ChangeExtension(notebook.File, ".html");
        File.WriteAllText(html, NotebookPage.Render(notebook, notebook.Folder));
        await using var page = await (await Browser).OpenAloneAsync(html);

        Assert.Equal(ChartsIn(file), await page.DrawnChartsAsync());
        Assert.Equal("", await page.TextAsync(".katex-error"));
        Assert.Equal(await page.CountAsync(".math"), await page.CountAsync(".math .katex"));
        Assert.Equal(0, await page.CountAsync("progress"));
    }

    /// <summary>Runs Jupyter's nbconvert, with our kernel installed, and requires success.</summary>
    public async Task ConvertAsync(params string[] arguments)
    {
        await (prepared ??= PrepareAsync());
        var start = new ProcessStartInfo("jupyter-nbconvert", arguments)
        {
            WorkingDirectory = folder.Path,
            Environment = { ["JUPYTER_DATA_DIR"] = Settings, ["JUPYTER_CONFIG_DIR"] = Settings, ["JUPYTER_RUNTIME_DIR"] = Settings },
        };
        using var timeout = new CancellationTokenSource(ToolProcess.Patience);
        var (exitCode, output, error) = await Programs.RunAsync(start, timeout.Token);
        Assert.True(exitCode == 0, output + error);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser is { IsCompletedSuccessfully: true })
        {
            await (await browser).DisposeAsync();
        }
    }

    public void Dispose() => folder.Dispose();

    private static Notebook Read(string executed)
    {
        var notebook = Notebook.Read(executed);
        foreach (var cell in notebook.Cells.Where(cell => cell.Kind == "code"))
        {
            var outputs = cell.Json["outputs"]!.AsArray().Select(output => ToOutput(output!));
            cell.Record(null, [.. outputs.Where(output => !IsKernelsOwn(output))]);
        }

        return notebook;
    }

    // The real kernel starts by sending a script of its own, which fetches require.js. The tool's kernel sends none.
    private static bool IsKernelsOwn(Output output) => output is DisplayOutput display &&
        display.Data.GetValueOrDefault(DisplayOutput.Html, "").Contains("dotnet-interactive-this-cell", StringComparison.Ordinal);

    private static Output ToOutput(JsonNode output) => output["data"] is JsonObject data
        ? new DisplayOutput(data.Where(form => !form.Key.EndsWith("json", StringComparison.Ordinal)).ToDictionary(form => form.Key, form => Notebook.Text(form.Value)))
        : new StreamOutput((string?)output["name"] ?? "stderr", Notebook.Text(output["text"] ?? output["evalue"]));

    private async Task PrepareAsync()
    {
        await ToolProcess.SucceedAsync(folder.Path, "notebooks", "notebooks");
        if (Requirements.Install is null)
        {
            await KernelInstallation.InstallAsync(Settings);
        }
    }

    private async Task<string> ExecuteAsync(string file)
    {
        if (Requirements.Install is null)
        {
            // A failed cell is left for CheckRunAsync to report, since the kernel puts its message in an output.
            await ConvertAsync("--execute", "--allow-errors", "--to", "notebook", "--inplace", "--ExecutePreprocessor.startup_timeout=600", file);
            return Path.Combine(folder.Path, file);
        }

        await (prepared ??= PrepareAsync());
        var output = Path.Combine(folder.Path, "run", Path.GetDirectoryName(file)!);
        await ToolProcess.SucceedAsync(folder.Path, "run", file, "--output", output);
        return Path.Combine(output, Path.GetFileName(file));
    }
}
