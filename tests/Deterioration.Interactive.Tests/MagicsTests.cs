using System.Text.Json.Nodes;
using Deterioration.Data;
using Deterioration.Interactive.Commands;
using Deterioration.Lifetimes;
using Deterioration.Ratings;
using Deterioration.Repairable;
using Deterioration.Views;
using Microsoft.Data.Analysis;

namespace Deterioration.Interactive.Tests;

public sealed class MagicsTests : IDisposable
{
    private const string Columns = "--from from --to to --interval years";

    // Of four assets one moves in a year, so exp(-hazard) is 3/4.
    private static readonly DataFrame Frame = new(
        new Int32DataFrameColumn("from", [1, 1, 1, 1]), new Int32DataFrameColumn("to", [1, 1, 1, 2]), new Int32DataFrameColumn("years", [1, 1, 1, 1]));

    private readonly TestKernel kernel = new();
    private readonly TemporaryFolder folder = new();

    public void Dispose()
    {
        kernel.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("\"FILE\" " + Columns)]
    [InlineData("path " + Columns)]
    [InlineData("frame " + Columns)]
    [InlineData("pairs")]
    public async Task Fit_FileOrVariable_ShowsTheFitAndLeavesItInAVariable(string line)
    {
        var file = await SetUpAsync();

        var html = await kernel.ShowAsync("#!fit markov " + line.Replace("FILE", file, StringComparison.Ordinal));

        Assert.Contains("maximum likelihood", html, StringComparison.Ordinal);
        Assert.Equal(-Math.Log(0.75), kernel.Get<MarkovHazardFit>("fit").At().Hazards[0].Value, 1e-6);
    }

    [Fact]
    public async Task ForecastAndBacktest_ShowTheLibrarysResultsAndLeaveThemInVariables()
    {
        var file = Repository.File("examples/bridges-simulated.csv");
        var (bridges, model) = (Inspections.Read(file, "bridge", "year", "rating"), new RatingModel().WithRepairsSeen().StartingAtFirstInspection());
        var data = $"\"{file}\" --asset bridge --time year --rating rating --repairs seen";

        var ahead = await kernel.ShowAsync($"#!forecast {data} --until 2030");
        var past = await kernel.ShowAsync($"#!backtest {data} --origins 2016 --horizons 4 --name test");

        var test = bridges.Backtest(new() { Origins = [2016], Horizons = [4], Forecasters = [new("ours", model)] });
        Assert.Equal(model.Fit(bridges).Forecast(2030)[2030, 5], kernel.Get<ConditionForecast>("forecast")[2030, 5]);
        Assert.Equal(test.Results.Select(each => each.RankedProbabilityScore), kernel.Get<Backtest>("test").Results.Select(each => each.RankedProbabilityScore));
        Assert.Contains("assets, as maintained", ahead, StringComparison.Ordinal);
        Assert.Contains("Found by inspections", ahead, StringComparison.Ordinal);
        Assert.Contains("counted matrix", past, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Forecast_WithAFaultyRow_ShowsWhatWasLeftOut()
    {
        var file = folder.Write("faulty.csv", File.ReadAllText(Repository.File("examples/bridges-simulated.csv")).TrimEnd() + "\nlost,2016,,1000\n");

        var byMagic = await kernel.ShowAsync($"#!forecast \"{file}\" --asset bridge --time year --rating rating --repairs seen --until 2030");
        var byName = await kernel.ShowAsync("forecast");

        var forecast = kernel.Get<ConditionForecast>("forecast");
        var reason = Assert.Single(forecast.LeftOut).Reason;
        Assert.Contains("Left out", byMagic, StringComparison.Ordinal);
        Assert.Contains(reason, byMagic, StringComparison.Ordinal);
        Assert.Contains(reason, byName, StringComparison.Ordinal);
        Assert.Contains(ResultCharts.Caveats(forecast), sentence => sentence.StartsWith($"Left out. 1 row: {reason}", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Fit_CountedLifetimesAndWindows_TakeTheCommandsOptions()
    {
        // One inspection finds a fifth failed at age 2. Six failures are seen in 12 units of time.
        var tubes = folder.Write("tubes.csv", "from,to,n\n,2,20\n2,Inf,80\n");
        var log = folder.Write("log.csv", "id,t,e,n\na,2,On,\na,3,1,4\na,6,End,\nb,5,1,2\nb,8,End,\n");

        var lives = await kernel.ShowAsync(
            $"#!fit weibull \"{tubes}\" --lower from --upper to --count n --distribution exponential --horizon 2 --replace --remaining-lives --name lives");
        var systems = await kernel.ShowAsync(
            $"#!fit trend-renewal \"{log}\" --system id --time t --event e --count n --start On --trend constant --renewal exponential --horizon 4");

        Assert.Equal(-Math.Log(0.8) / 2, kernel.Get<WeibullFit>("lives").At().Hazard(1).Value, 1e-6);
        Assert.Equal(0.5, kernel.Get<TrendRenewalFit>("fit")["alpha"].Estimate, 1e-6);
        Assert.All(["80 devices in service, with replacement", "Remaining lives"], part => Assert.Contains(part, lives, StringComparison.Ordinal));
        Assert.Contains("The systems, one by one", systems, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Fit_Named_IsStaticallyTypedInTheSameCellAndReplacesAnOlderVariable()
    {
        await SetUpAsync();
        await kernel.SubmitAsync("var decks = 3;");

        var html = await kernel.ShowAsync("#!fit markov pairs --name decks --method bayes --level 0.8\ndecks.At().ExpectedPath()");

        Assert.Contains("80% intervals", ChartHtml.Split(html)[1], StringComparison.Ordinal);
        Assert.Contains("CS0103", (await kernel.FailAsync("fit")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Fit_HistoriesWithARepair_UsesTheImprovingPairs()
    {
        await kernel.SetAsync("poles", ReplacementModel.FromHazards([0.09, 0.06], 0.25).Simulate(300, [10, 20, 30]));

        var fit = JsonNode.Parse(await kernel.ShowAsync("#!fit replacement poles --repairs 3=2 --json", "text/plain"))!;

        Assert.Equal((900, "repair rate 3 to 2"), ((int)fit["observations"]!, (string?)fit["parameters"]![3]!["name"]));
    }

    [Theory]
    [InlineData("pairs --from 1", "pairs is already read")]
    [InlineData("pairs --time-scale 12", "pairs is already read")]
    [InlineData("frame --encoding utf-8 " + Columns, "--encoding does not apply to a data frame")]
    [InlineData("number", "number holds Int32")]
    [InlineData("piars", "no variable or file named 'piars'")]
    [InlineData("pairs --name class", "C# variable name")]
    [InlineData("pairs --sede 1", "--sede")]
    public async Task Fit_BadLine_FailsWithAPlainMessage(string line, string message)
    {
        await SetUpAsync();

        var failure = await kernel.FailAsync("#!fit markov " + line);

        Assert.Contains(message, failure.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", failure.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("#!fit")]
    [InlineData("#!fit markov --help")]
    public async Task Fit_AskedForHelp_ListsTheOptions(string line) =>
        Assert.Contains("--name NAME", await kernel.ShowAsync(line, "text/plain"), StringComparison.Ordinal);

    [Fact]
    public async Task Deterioration_Alone_ListsModelsDataSetsAndNotebooks()
    {
        var html = await kernel.ShowAsync("#!deterioration");

        Assert.All(ModelCommand.All, model => Assert.Contains($"#!fit {model.Name}", html, StringComparison.Ordinal));
        Assert.Contains("Datasets.ValveSeats()", html, StringComparison.Ordinal);
        Assert.Contains("course/01-first-forecast.ipynb", html, StringComparison.Ordinal);
        Assert.DoesNotContain("></td>", html, StringComparison.Ordinal); // Everything has its description.
    }

    [Fact]
    public async Task Deterioration_WithAFolder_WritesTheNotebooks()
    {
        await kernel.ShowAsync($"#!deterioration --notebooks \"{folder.Path}\"", "text/plain");

        Assert.True(File.Exists(Path.Combine(folder.Path, "course", "01-first-forecast.ipynb")));
    }

    [Fact]
    public async Task Manual_EachSnippet_RunsAndDrawsAChart()
    {
        var file = folder.Write("my decks.csv", "bridge,inspected,deck\n" + string.Concat(Enumerable.Range(0, 60).Select(i => $"{i},2020,{9 - (i % 5)}\n{i},2022,{9 - (i % 5) - (i % 2)}\n")));
        var snippets = File.ReadAllText(Repository.File("docs/notebooks.md")).Split("```csharp\n").Skip(1).Select(part => part.Split("```")[0]).ToList();

        Assert.NotEmpty(snippets);
        foreach (var snippet in snippets)
        {
            Assert.Equal(3, ChartHtml.Split(await kernel.ShowAsync(snippet.Replace("my decks.csv", file, StringComparison.Ordinal))).Length);
        }
    }

    private async Task<string> SetUpAsync()
    {
        var file = folder.Write("my pairs.csv", "from,to,years\n1,1,1\n1,1,1\n1,1,1\n1,2,1\n");
        await kernel.SetAsync("path", file);
        await kernel.SetAsync("frame", Frame);
        await kernel.SetAsync("pairs", Inspections.ReadPairs(Frame, "from", "to", "years"));
        await kernel.SetAsync("number", 1);
        return file;
    }
}
