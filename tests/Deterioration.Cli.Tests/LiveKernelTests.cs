using PuppeteerSharp;

namespace Deterioration.Cli.Tests;

/// <summary>The packed package in the real kernel, seen through Jupyter's own page.</summary>
public sealed class LiveKernelTests(LiveJupyter jupyter) : IClassFixture<LiveJupyter>
{
    private const string Failures = ".output_error, .output_stderr";
    private const string PlotlyCopies = "JSON.stringify(Jupyter.notebook.toJSON()).split('window.PlotlyConfig={').length - 1";

    [JupyterFact]
    public async Task Session_InterruptedAndRefused_KeepsVariablesAndShowsPlainMessages()
    {
        File.WriteAllText(Path.Combine(jupyter.Root, "pairs.csv"), "from,to,years\n1,1,1\n1,2,2\n1,3,5\n2,2,1\n2,3,3\n");
        const string Fit = "#!fit markov pairs.csv --from from --to to --interval years";
        File.WriteAllText(Path.Combine(jupyter.Root, "session.ipynb"), ToolProcess.NotebookOf(
            ToolProcess.Reference + "\nvar kept = 42;\nnew DataFrame(new Int32DataFrameColumn(\"n\", Enumerable.Range(0, 50_000)))",
            Fit + " --method nuts --warmup 2000000",
            Fit,
            "$\"{kept} and {fit.GetType().Name}\"",
            Fit + " --covariates traffic",
            "fit.IntervalPlot()",
            "#!charts pictures\nfit.IntervalPlot()"));
        await using var page = await jupyter.OpenAsync("session.ipynb");

        await RunAsync(page, 0);
        Assert.Contains("50,000 rows", await page.TextAsync(".dtr"), StringComparison.Ordinal);

        await page.EvaluateExpressionAsync("Jupyter.notebook.execute_cells([1])");
        await page.UntilAsync($"document.querySelector('.output progress, {Failures}')");
        await page.EvaluateExpressionAsync("void Jupyter.notebook.kernel.interrupt()");
        await IdleAsync(page);
        Assert.Equal("Interrupted. Your variables are kept.", await page.TextAsync(Failures));
        Assert.Equal(0, await page.CountAsync(".output progress"));

        await RunAsync(page, 2);
        await RunAsync(page, 3);
        Assert.StartsWith("42 and ", await page.TextAsync(".cell:nth-child(4) .output_result"), StringComparison.Ordinal);

        await RunAsync(page, 4);
        var refusal = await page.TextAsync(".cell:nth-child(5) .output_error");
        Assert.Contains("traffic", refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", refusal, StringComparison.Ordinal);

        // Running the first cell again must not leave the saved notebook without plotly.js.
        await RunAsync(page, 0);
        Assert.Equal(1, await page.EvaluateExpressionAsync<int>(PlotlyCopies));
        await RunAsync(page, 5);
        Assert.Equal((1, 0), (await page.DrawnChartsAsync(), await page.CountAsync(".output img")));

        await RunAsync(page, 6);
        Assert.Equal((0, 1), (await page.EvaluateExpressionAsync<int>(PlotlyCopies), await page.CountAsync(".output_png img")));
    }

    private static async Task RunAsync(IPage page, int cell)
    {
        await page.EvaluateExpressionAsync($"Jupyter.notebook.execute_cells([{cell}])");
        await IdleAsync(page);
    }

    // A cell's reply and its outputs come on different channels; Jupyter's callbacks record when each has ended, or are dropped then.
    private static Task IdleAsync(IPage page) => page.UntilAsync(
        "Jupyter.notebook.get_cells().map(cell => Jupyter.notebook.kernel._msg_callbacks[cell.last_msg_id]).every(state => !state || (state.shell_done && state.iopub_done))");
}
