using System.Diagnostics;
using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace Deterioration.Cli.Tests;

/// <summary>
/// A Jupyter server with the kernel that <c>jupyter install</c> sets up, and a browser that can reach only this machine.
/// Its settings, kernel, package cache and notebooks are all in a temporary folder.
/// </summary>
public sealed class LiveJupyter : IAsyncLifetime, IDisposable
{
    private readonly TemporaryFolder folder = new();
    private Process? server;
    private IBrowser? browser;
    private JsonNode? details;

    /// <summary>The folder served.</summary>
    public string Root => Path.Combine(folder.Path, "root");

    public async Task InitializeAsync()
    {
        if (Requirements.Jupyter is not null)
        {
            return;
        }

        Directory.CreateDirectory(Root);
        var settings = Path.Combine(folder.Path, "jupyter");
        await KernelInstallation.InstallAsync(settings);

        // With SIGINT ignored, as in a shell's background job. That is the harder case for interrupting.
        var command = $"trap '' INT; exec jupyter-notebook --no-browser --allow-root --ip=127.0.0.1 --port={Random.Shared.Next(20_000, 30_000)}";
        server = Process.Start(new ProcessStartInfo("sh", ["-c", command])
        {
            WorkingDirectory = Root,
            Environment = { ["JUPYTER_DATA_DIR"] = settings, ["JUPYTER_CONFIG_DIR"] = settings, ["JUPYTER_RUNTIME_DIR"] = settings },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        server.BeginOutputReadLine();
        var log = server.StandardError.ReadToEndAsync();
        browser = await Chromium.LaunchAsync();

        // The server tries other ports if that one is taken. Once it listens, it writes its address and then a page that opens it.
        using var timeout = new CancellationTokenSource(ToolProcess.Patience);
        while (Directory.GetFiles(settings, "nbserver-*-open.html").Length == 0)
        {
            Assert.False(server.HasExited, server.HasExited ? await log : null);
            await Task.Delay(100, timeout.Token);
        }

        details = JsonNode.Parse(File.ReadAllText(Directory.GetFiles(settings, "nbserver-*.json").Single()));
    }

    /// <summary>Opens a notebook, without its saved outputs, and waits for its kernel.</summary>
    public async Task<IPage> OpenAsync(string path)
    {
        var page = await browser!.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 1100, Height = 1400 });
        await page.GoToAsync($"{details!["url"]}notebooks/{path}?token={details["token"]}", (int)ToolProcess.Patience.TotalMilliseconds);
        await page.UntilAsync("window.Jupyter?.notebook?.kernel?.info_reply?.implementation");
        await page.EvaluateExpressionAsync("Jupyter.notebook.clear_all_output()");
        return page;
    }

    public async Task DisposeAsync()
    {
        server?.Kill(entireProcessTree: true);
        await (server?.WaitForExitAsync() ?? Task.CompletedTask);
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    public void Dispose()
    {
        server?.Dispose();
        folder.Dispose();
    }
}
