using System.Text.Json.Nodes;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Views;

namespace Deterioration.Cli.Tests;

public sealed class WeibullCommandTests : IDisposable
{
    private static readonly string[] Lives = ["fit", "weibull", "lives.csv", "--time", "time", "--event", "event"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Fit_WithGroups_GivesTheLibrarysFitAndAReport()
    {
        var model = new WeibullModel("load").WithHeterogeneity(Heterogeneity.Both, CopulaFamily.Gumbel90).WithReferenceTime(5);
        var data = model.WithParameters([-1, 1], 2, 2, 6, 1.5).Simulate(Enumerable.Repeat(30, 10), (2, 12));
        data.Export(Path.Combine(folder.Path, "lives.csv"));
        var json = JsonNode.Parse(await ToolProcess.SucceedAsync(
            folder.Path, [.. Lives, "--group", "type", "--covariates", "load", "--copula", "gumbel90", "--reference-time", "5", "--json", "--report", "lives.html"]))!;
        Assert.Equal(model.Fit(data).LogLikelihood!.Value, (double)json["logLikelihood"]!, 1e-4);
        Assert.Equal(["rate:intercept", "rate:load", "shape", "phi", "psi", "a"], json["parameters"]!.AsArray().Select(parameter => (string?)parameter!["name"]));

        var page = await File.ReadAllTextAsync(Path.Combine(folder.Path, "lives.html"));
        Assert.All(["Lifetimes by type", "Kaplan-Meier", "new type"], part => Assert.Contains(part, page, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--heterogeneity", "rate", "a single type")]
    [InlineData("--failure", "broken", "no event is a failure")]
    public async Task Fit_BadInput_ExitsWithTwo(string option, string value, string message)
    {
        folder.Write("lives.csv", "time,event\n1,1\n2,0\n3,1\n4,0\n");
        var (exitCode, _, error) = await ToolProcess.RunAsync(folder.Path, [.. Lives, option, value]);
        Assert.Equal(2, exitCode);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }
}
