using System.Globalization;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Cli.Tests;

public sealed class ReplacementCommandTests : IDisposable
{
    private const string Ages = "--age age --rating rating";

    private static readonly ReplacementFit Truth = ReplacementModel.FromHazards([0.09, 0.06], 0.25);
    private static readonly Inspections Survey = Truth.SimulateSurvey(Enumerable.Range(0, 1000).Select(i => 2.0 + (4 * (i % 10))));

    private readonly TemporaryFolder folder = new();
    private readonly string file;

    public ReplacementCommandTests() => file = folder.Write("poles.csv", "age,built,year,rating\n" + string.Concat(
        Survey.Pairs.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Interval},{2020 - pair.Interval},2020,{pair.To + 1}\n"))));

    public void Dispose() => folder.Dispose();

    [OutsideFact]
    public async Task Fit_NaganoAsItIs_GivesTheReferenceRates()
    {
        var fit = await ToolProcess.FitAsync(
            "replacement", OutsideData.File("nagano-bridges.csv"), "--built 架設年度_西暦 --time 点検記録_点検実施年度 --rating 点検記録_判定区分 --ratings Ⅰ,Ⅱ,Ⅲ|Ⅳ");

        Assert.Equal(3_868, (int)fit["observations"]!);
        Assert.Equal(-3398.4895, (double)fit["logLikelihood"]!, 1e-4);
        Assert.Equal(0.041287, fit.Each("estimate")[2], 1e-6);
    }

    [Theory]
    [InlineData(Ages)]
    [InlineData("--built built --time year --rating rating")]
    public async Task Fit_EitherLayout_IsTheLibrarysFit(string columns)
    {
        var fit = await ToolProcess.FitAsync("replacement", file, columns);

        Assert.Equal(new ReplacementModel().Fit(Survey).Parameters.Select(each => each.Estimate), fit.Each("estimate"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public async Task Fit_FixedRateAndDelay_ReachTheModel()
    {
        var options = new SamplerOptions { Sampler = Sampler.Gibbs, Chains = 1, Warmup = 5, Draws = 12 };

        var ordinary = await ToolProcess.FitAsync("replacement", file, Ages + " --replacement-rate 0");
        var sampled = await ToolProcess.FitAsync("replacement", file, Ages + " --method gibbs --delay 4,1.2 --chains 1 --warmup 5 --draws 12");

        Assert.Equal(new MarkovHazardModel().Fit(Survey).LogLikelihood!.Value, (double)ordinary["logLikelihood"]!, 1e-7);
        Assert.Equal(new ReplacementModel().Sample(Survey, Prior.Vague.WithDelay(4, 1.2), options)["replacement rate"].Estimate, sampled.Each("estimate")[2], 1e-9);
    }

    [Fact]
    public async Task Fit_OneAge_IsAFitAndAReportWithAWarningAndNullErrors()
    {
        var narrow = folder.Write("narrow.csv", "age,rating\n" + string.Concat(Enumerable.Range(0, 200).Select(i => i % 8 < 3 ? "30,1\n" : i % 8 < 7 ? "30,2\n" : "30,3\n")));
        var page = Path.Combine(folder.Path, "narrow.html");

        var fit = await ToolProcess.FitAsync("replacement", narrow, $"{Ages} --report {page}");

        Assert.All(fit["parameters"]!.AsArray(), parameter => Assert.Null(parameter!["se"]));
        Assert.StartsWith("The data cannot tell", (string?)fit["warnings"]![0], StringComparison.Ordinal);
        var html = await File.ReadAllTextAsync(page);
        Assert.All(["Were there replacements?", "Rating shares by age", "asset by asset"], part => Assert.Contains(part, html, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--rating rating", "either of ages")]
    [InlineData("--time year --rating rating", "--built COLUMN is missing")]
    [InlineData(Ages + " --delay 4", "needs --method bayes")]
    [InlineData(Ages + " --method bayes --delay 4,0.5", "a factor above 1")]
    [InlineData(Ages + " --method bayes --delay 4 --replacement-rate 1", "not both")]
    [InlineData(Ages + " --replacement-rate -1", "zero or a positive number")]
    [InlineData(Ages + " --repairs 3-2", "not '3-2'")]
    [InlineData(Ages + " --repairs 2=3", "3 is not better than 2")]
    [InlineData(Ages + " --replaced year", "--replaced does not apply")]
    public async Task Fit_BadOptions_ExitWithTwo(string options, string message)
    {
        var (exitCode, _, error) = await ToolProcess.CallAsync(["fit", "replacement", file, .. options.Split(' ')]);

        Assert.Equal(2, exitCode);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }
}
