using System.Text.Json.Nodes;
using Deterioration.Cli.Notebooks;

namespace Deterioration.Cli.Tests;

/// <summary>Real files, read as they are, through the command line and the magic. The expected values come from separate numpy and scipy code.</summary>
public sealed class RealDataTests : IDisposable
{
    private const string NewYork = "--from 1 --to 2 --interval 3 --asset 4 --covariates 1=6;2=5,6;3=5;4=5,6;6=5";
    private const string Maryland = "--asset structure --time inspection_date --rating deck --ratings 9,8,7,6,5,4|3|2|1|0";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [OutsideTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Fit_NewYorkDecks_GivesTheReferenceEstimatesAndErrors(bool inNotebook)
    {
        var fit = await FitAsync("new-york-decks.txt", NewYork, inNotebook);

        Assert.Equal(32_902, (int)fit["observations"]!);
        Assert.Equal(-20059.6909, (double)fit["logLikelihood"]!, 1e-4);
        Near([-1.1011, 2.8889, -1.5546, 0.2392, 3.0293, -1.9727, 0.6957, -2.4399, 0.8450, 0.5130, -2.3233, -1.9510, 1.5438], fit.Each("estimate"), 1e-4);
        Near([0.0360, 0.9985, 0.0346, 0.1122, 0.3765, 0.0272, 0.0865, 0.0420, 0.1263, 0.1334, 0.0460, 0.1220, 0.3799], fit.Each("se"), 1e-4);
        Near([0.2000, 3.8316, 0.1039, 0.3573, 1.1690, 0.0780, 0.2886, 0.1075, 0.3699, 0.2773, 0.2211, 0.3170, 1.5209], fit.Each("clusteredSe"), 1e-4);
    }

    [OutsideTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Fit_MarylandHistories_GivesTheReferenceHazards(bool inNotebook)
    {
        var fit = await FitAsync("maryland-bridges.csv", Maryland, inNotebook);

        Assert.Equal(9_917 - 781, (int)fit["observations"]!);
        Assert.Equal(781, (int)fit["leftOut"]!.AsArray().Single(rows => (string?)rows!["reason"] == "the rating improves")!["count"]!);
        Assert.Equal(-4161.9423, (double)fit["logLikelihood"]!, 1e-4);
        Near([0.354886, 0.124090, 0.026905, 0.023641, 0.017101], [.. fit.Each("estimate").Select(Math.Exp)], 1e-6);
    }

    private static void Near(double[] expected, double[] actual, double tolerance) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private async Task<JsonNode> FitAsync(string name, string options, bool inNotebook)
    {
        if (!inNotebook)
        {
            return JsonNode.Parse(await ToolProcess.SucceedAsync(folder.Path, ["fit", "markov", OutsideData.File(name), .. options.Split(' '), "--json"]))!;
        }

        folder.Write("one.ipynb", ToolProcess.NotebookOf(ToolProcess.Reference, $"#!fit markov \"{OutsideData.File(name)}\" {options} --json"));
        await ToolProcess.SucceedAsync(folder.Path, "run", "one.ipynb", "--output", "out");
        return JsonNode.Parse(Notebook.Text(Notebook.Read(Path.Combine(folder.Path, "out", "one.ipynb")).Cells[1].Json["outputs"]![0]!["data"]![DisplayOutput.Plain]))!;
    }
}
