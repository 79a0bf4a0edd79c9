using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Views;

namespace Deterioration.Cli.Tests;

public sealed class WeibullCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string[] Lives => ["fit", "weibull", Path.Combine(folder.Path, "lives.csv"), "--time", "time", "--event", "event"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Fit_WithGroups_GivesTheLibrarysFitAndAReport()
    {
        var model = new WeibullModel("load").WithHeterogeneity(Heterogeneity.Both, CopulaFamily.Gumbel90).WithReferenceTime(5);
        var data = model.WithParameters([-1, 1], 2, 2, 6, 1.5).Simulate(Enumerable.Repeat(30, 10), (2, 12));
        data.Export(Path.Combine(folder.Path, "lives.csv"));
        var json = await ToolProcess.JsonAsync(
            [.. Lives, "--group", "type", "--covariates", "load", "--copula", "gumbel90", "--reference-time", "5", "--report", Path.Combine(folder.Path, "lives.html")]);
        Assert.Equal(model.Fit(data).LogLikelihood!.Value, (double)json["logLikelihood"]!, 1e-4);
        Assert.Equal(["rate:intercept", "rate:load", "shape", "phi", "psi", "a"], json["parameters"]!.AsArray().Select(parameter => (string?)parameter!["name"]));

        var page = await File.ReadAllTextAsync(Path.Combine(folder.Path, "lives.html"));
        Assert.All(["Lifetimes by type", "Kaplan-Meier", "new type"], part => Assert.Contains(part, page, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Fit_TenFailuresInHours_GivesTheLivesInTheJson()
    {
        var derived = await DerivedAsync(Cases.File("weibull-hours.csv"), "--time", "hours", "--event", "failed");

        Assert.Equal(["characteristic life", "B10 life", "mean life"], derived.Keys);
        Assert.Equal(25_716, derived["B10 life"].Value, 1.0);
        Assert.Equal(14_131, derived["B10 life"].Lower, 5.0);
        Assert.Equal(35_636, derived["B10 life"].Upper, 5.0);
        Assert.Equal(derived, await DerivedAsync(Cases.File("weibull-hours.csv"), "--time", "hours"));
    }

    [Fact]
    public async Task Fit_CountedIntervalsWithEveryQuestion_GivesTheLibrarysAnswers()
    {
        var file = folder.Write("tubes.csv", "id,from,to,n\nA,,2,3\nB,2,4,9\nC,4,6,12\nD,6,,150\nE,4,Inf,60\n");
        var data = LifetimeData.Read(file, new LifetimeColumns { Lower = "from", Upper = "to", Count = "n" });
        var fit = new WeibullModel().WithDistribution(LifeDistribution.LogLogistic).Fit(data).WithLevel(0.9);

        var derived = await DerivedAsync(
            file, "--lower", "from", "--upper", "to", "--count", "n", "--asset", "id", "--distribution", "log-logistic", "--level", "0.9",
            "--compare", "--horizon", "4", "--period", "2", "--replace", "--remaining-lives",
            "--report", Path.Combine(folder.Path, "tubes.html"), "--save", Path.Combine(folder.Path, "tubes.fit"));

        Assert.Equal(fit.Aic, derived["AIC log-logistic"].Value);
        Assert.Equal(fit.ForecastFailures(4, 2, replace: true).Totals[1], derived["total failures to 4"]);
        Assert.Equal(fit.RemainingLives()[0].Life, derived["remaining life of D"]);
        Assert.Equal("D", Fit.Load<WeibullFit>(Path.Combine(folder.Path, "tubes.fit")).RemainingLives()[0].Device);
        var page = await File.ReadAllTextAsync(Path.Combine(folder.Path, "tubes.html"));
        Assert.All(["Turnbull", "Distributions compared", "210 devices in service"], part => Assert.Contains(part, page, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--period", "2", "needs --horizon")]
    [InlineData("--lower", "event", "in one way only")]
    [InlineData("--heterogeneity", "rate", "a single type")]
    [InlineData("--failure", "broken", "no event is a failure")]
    public async Task Fit_BadInput_ExitsWithTwo(string option, string value, string message)
    {
        folder.Write("lives.csv", "time,event\n1,1\n2,0\n3,1\n4,0\n");
        var (exitCode, _, error) = await ToolProcess.CallAsync([.. Lives, option, value]);
        Assert.Equal(2, exitCode);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    private static async Task<Dictionary<string, Estimate>> DerivedAsync(params string[] arguments) =>
        (await ToolProcess.JsonAsync(["fit", "weibull", .. arguments]))["derived"]!.AsArray().ToDictionary(
            each => (string)each!["name"]!, each => new Estimate((double)each!["estimate"]!, (double)each["lower"]!, (double)each["upper"]!));
}
