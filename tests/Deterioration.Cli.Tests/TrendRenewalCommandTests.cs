namespace Deterioration.Cli.Tests;

public sealed class TrendRenewalCommandTests : IDisposable
{
    private static readonly string[] Seats =
        ["fit", "trend-renewal", Repository.File("data/valve-seats.csv"), "--system", "engine", "--time", "days", "--event", "replaced"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Fit_WithCosts_GivesTheOptimumOfTheParametersShown()
    {
        var json = await ToolProcess.JsonAsync(
            [.. Seats, "--renewal", "exponential", "--ties", "merge", "--repair-cost", "2", "--replacement-cost", "3", "--report", Path.Combine(folder.Path, "seats.html")]);
        var (alpha, beta) = ((double)json["parameters"]![0]!["estimate"]!, (double)json["parameters"]![1]!["estimate"]!);
        Assert.Equal(Math.Pow(1.5 / (alpha * (beta - 1)), 1 / beta), (double)json["derived"]![0]!["estimate"]!, 0.01);
        Assert.Equal((87, 2), ((int)json["observations"]!, (int)json["leftOut"]![0]!["count"]!));

        var page = await File.ReadAllTextAsync(Path.Combine(folder.Path, "seats.html"));
        Assert.All(["Replace at age", "Cost of periodic replacement", "Trend test", "homogeneous Poisson"], part => Assert.Contains(part, page, StringComparison.Ordinal));
    }

    [OutsideFact]
    public async Task Fit_Halfbeak_MatchesScipy()
    {
        var json = await ToolProcess.FitAsync("trend-renewal", OutsideData.File("halfbeak.csv"), "--time hours --event event --failure report --renewal gamma");
        Assert.Equal(33.17922, (double)json["logLikelihood"]!, 1e-5);
    }

    // The log-likelihood is that of tests/Deterioration.Tests/Repairable/pumps.py.
    [Fact]
    public async Task Fit_CountsWindowsCovariatesAndFactors_GivesEachSystemsOutlook()
    {
        var json = await ToolProcess.JsonAsync(
            "fit", "trend-renewal", Cases.File("pump-windows.csv"), "--system", "pump", "--time", "age", "--event", "event", "--count", "count",
            "--renewal", "exponential", "--covariates", "load,maker", "--heterogeneity", "rate", "--horizon", "2", "--replacement-cost", "3",
            "--report", Path.Combine(folder.Path, "pumps.html"));

        Assert.Equal(-116.914337, (double)json["logLikelihood"]!, 1e-5);
        var names = json["derived"]!.AsArray().Select(quantity => (string)quantity!["name"]!).ToList();
        Assert.Equal(3 + (4 * 24), names.Count);
        Assert.Equal(["factor:P1", "nextFailure:P1", "nextFailures:P1", "interval:P1"], names.Where(name => name.EndsWith(":P1", StringComparison.Ordinal)));
        Assert.DoesNotContain("One part is left out", await File.ReadAllTextAsync(Path.Combine(folder.Path, "pumps.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--in-service", "built", "has no column \"built\"")]
    [InlineData("--start", "opened", "no event is a start")]
    [InlineData("--ties", "refuse", "row 8, column days")]
    [InlineData("--repair-cost", "2", "needs --replacement-cost")]
    public async Task Fit_BadInput_ExitsWithTwo(string option, string value, string message)
    {
        var (exitCode, _, error) = await ToolProcess.CallAsync([.. Seats, option, value]);
        Assert.Equal(2, exitCode);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }
}
