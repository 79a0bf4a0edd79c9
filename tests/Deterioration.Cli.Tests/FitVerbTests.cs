using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using System.Text;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Interactive.Commands;
using Deterioration.Ratings;

namespace Deterioration.Cli.Tests;

public sealed class FitVerbTests : IDisposable
{
    private const string Columns = "--from from --to to --interval years";

    // Of 40 pairs 10 move in a year, so exp(-hazard) is 3/4 and all has a closed form. Each asset has ten pairs, and one has all the moves.
    private static readonly double Hazard = -Math.Log(0.75);
    private static readonly double Error = Math.Sqrt(0.25 / 0.75 / 40) / Hazard;

    private readonly TemporaryFolder folder = new();
    private readonly string file;

    public FitVerbTests() => file = folder.Write("pairs.csv", "from,to,years,asset,<b>x</b>\n" +
        string.Concat(Enumerable.Range(0, 40).Select(i => $"1,{(i < 10 ? 2 : 1)},1,a{i / 10},{i % 3}\n")) + "2,1,1,a0,0\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Json_MaximumLikelihood_HasTheContractsFieldsAndTheClosedForm()
    {
        var fit = await ToolProcess.FitAsync("markov", file, Columns + " --level=0.9");

        Assert.Equal(("markov", "mle", 40), ((string?)fit["model"], (string?)fit["method"], (int?)fit["observations"]));
        Assert.Equal((30 * Math.Log(0.75)) + (10 * Math.Log(0.25)), (double)fit["logLikelihood"]!, 1e-9);
        Assert.Equal(["name", "estimate", "se", "lower", "upper"], fit["parameters"]![0]!.AsObject().Select(field => field.Key));
        Assert.Equal(Math.Log(Hazard), fit.Each("estimate")[0], 1e-6);
        Assert.Equal(Error, fit.Each("se")[0], 1e-5);
        Assert.Equal(Math.Log(Hazard) + (1.644854 * Error), fit.Each("upper")[0], 1e-5);
        Assert.Equal(("the rating improves", 1), ((string?)fit["leftOut"]![0]!["reason"], (int?)fit["leftOut"]![0]!["count"]));
        Assert.True((double)fit["seconds"]! > 0);
        Assert.Empty(fit["warnings"]!.AsArray());
    }

    [Fact]
    public async Task Json_ClusteredErrors_WidenTheLimitsAndLeaveSeOrdinary()
    {
        var fit = await ToolProcess.FitAsync("markov", file, Columns + " --asset asset --errors clustered");

        // Ten copies of four observations.
        Assert.Equal(Error, fit.Each("se")[0], 1e-5);
        Assert.Equal(Math.Sqrt(10) * Error, fit.Each("clusteredSe")[0], 1e-4);
        Assert.Equal(Math.Log(Hazard) - (1.959964 * Math.Sqrt(10) * Error), fit.Each("lower")[0], 1e-4);
    }

    [Fact]
    public async Task Json_OneAsset_HasNullForTheClusteredError()
    {
        var one = folder.Write("one.csv", "from,to,years,asset\n1,1,1,a\n1,2,1,a\n");

        var parameter = (await ToolProcess.FitAsync("markov", one, Columns + " --asset asset"))["parameters"]![0]!.AsObject();

        Assert.True(parameter.TryGetPropertyValue("clusteredSe", out var error));
        Assert.Null(error);
    }

    [Theory]
    [InlineData("bayes", Sampler.Automatic)]
    [InlineData("nuts", Sampler.Nuts)]
    [InlineData("gibbs", Sampler.Gibbs)]
    public async Task Json_Sampled_IsWhatTheLibraryDrawsWithThoseOptions(string method, Sampler sampler)
    {
        var fit = await ToolProcess.FitAsync("markov", file, $"{Columns} --method {method} --prior-sd 0.5 --chains 3 --warmup 150 --draws 200 --seed -7 --threads 1");

        var expected = new MarkovHazardModel().Sample(
            Inspections.ReadPairs(file, "from", "to", "years"), Prior.Normal(sd: 0.5), new() { Sampler = sampler, Chains = 3, Warmup = 150, Draws = 200, Seed = -7 }).Parameters[0];
        Assert.Equal((method, null), ((string?)fit["method"], (double?)fit["logLikelihood"]));
        Assert.Equal(
            [expected.Estimate, expected.StandardError, expected.EssBulk, expected.EssTail, expected.RHat],
            "estimate se essBulk essTail rHat".Split(' ').Select(field => (double?)fit.Each(field)[0]));
    }

    [Fact]
    public async Task Json_ReadingOptionsUnderAnotherCulture_GiveTheSameFit()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" } };
        var days = folder.Write("days.txt", Encoding.Latin1.GetBytes("Brücken\nfrom\tto\tJahre ä\n" + string.Concat("BAAA".Select(to => $"A\t{to}\t365,25\n"))));

        var fit = await ToolProcess.FitAsync(
            "markov", days, "--from 1 --to 2 --interval 3 --ratings A,B --time-scale 365.25 --encoding 1252 --delimiter tab --decimal-mark , --header-row 2 --strict");

        Assert.Equal(Math.Log(Hazard), fit.Each("estimate")[0], 1e-6);
    }

    [Theory]
    [InlineData("", "Name a model first")]
    [InlineData("marcov FILE", "'marcov' is not a model")]
    [InlineData("markov --from 1", "Name the data")]
    [InlineData("markov FILE extra", "needs quotes")]
    [InlineData("markov FILE", "has the columns from, to, years")]
    [InlineData("markov FILE --from 1 --to 2", "--interval COLUMN is missing")]
    [InlineData("markov FILE --from --to 2", "--from needs a value")]
    [InlineData("PAIRS --time 3", "either of pairs")]
    [InlineData("PAIRS --built 3", "--built does not apply")]
    [InlineData("PAIRS --conflicts best", "--conflicts does not apply")]
    [InlineData("PAIRS --from 2", "--from is given twice")]
    [InlineData("PAIRS --covariate x", "Unknown option --covariate")]
    [InlineData("PAIRS --covariates traffic", "Its columns are from, to, years")]
    [InlineData("PAIRS --json=yes", "--json takes no value")]
    [InlineData("PAIRS --method em", "one of mle, bayes, nuts, gibbs")]
    [InlineData("PAIRS --seed 3", "--seed does not apply to maximum likelihood")]
    [InlineData("PAIRS --method nuts --errors clustered", "--errors does not apply to --method nuts")]
    [InlineData("PAIRS --errors clustered", "need an asset column")]
    [InlineData("PAIRS --method nuts --draws 1.5", "--draws must be a whole number")]
    [InlineData("PAIRS --method nuts --chains 0", "number of chains")]
    [InlineData("PAIRS --method nuts --prior-sd NaN", "--prior-sd must be a positive number")]
    [InlineData("PAIRS --level 95", "between 0 and 1")]
    [InlineData("PAIRS --delimiter ab", "one character")]
    [InlineData("PAIRS --name x", "outside a notebook")]
    [InlineData("PAIRS --pictures-only", "without --report")]
    [InlineData("PAIRS --strict", "row 42")]
    [InlineData("PAIRS --ratings 1,2,3 --json", "rating 2")]
    [InlineData("PAIRS --report FILE", "would overwrite the data")]
    [InlineData("PAIRS --report absent/page.html", "folder does not exist")]
    public async Task Fit_BadInput_ExitsWithTwoAndSaysWhy(string line, string message)
    {
        var words = line.Replace("PAIRS", "markov FILE " + Columns, StringComparison.Ordinal).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var (exitCode, output, error) = await ToolProcess.CallAsync(["fit", .. words.Select(word => word == "FILE" ? file : word)]);

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Fit_TimeScaleWithDates_IsRefused()
    {
        var dated = folder.Write("dated.csv", "id,day,rating\na,2020-01-15,1\na,2021-01-15,2\nb,2020-01-15,1\nb,2021-01-15,1\n");

        var (exitCode, _, error) = await ToolProcess.CallAsync("fit", "markov", dated, "--asset", "1", "--time", "2", "--rating", "3", "--time-scale", "12");

        Assert.Equal(2, exitCode);
        Assert.Contains("dates", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Fit_Cancelled_ExitsWith130()
    {
        string[] arguments = ["fit", "markov", file, .. Columns.Split(' '), "--method", "nuts"];

        Assert.Equal(130, await Tool.RunAsync(arguments, TextWriter.Null, TextWriter.Null, new CancellationToken(canceled: true)));
    }

    [Fact]
    public async Task Fit_WithoutAReport_LoadsNoCompilerOrCharts()
    {
        var context = new ToolContext();
        var run = context.LoadFromAssemblyName(typeof(Tool).Assembly.GetName()).GetType(typeof(Tool).FullName!)!.GetMethod(nameof(Tool.RunAsync))!;
        string[] arguments = ["fit", "markov", file, .. Columns.Split(' '), "--method", "bayes", "--json"];

        Assert.Equal(0, await (Task<int>)run.Invoke(null, [arguments, TextWriter.Null, TextWriter.Null, CancellationToken.None])!);

        var loaded = context.Assemblies.Select(assembly => assembly.GetName().Name!).ToList();
        Assert.Contains("Deterioration", loaded);
        Assert.All(loaded, name => Assert.DoesNotMatch("CodeAnalysis|DotNet.Interactive|Plotly|FSharp|Puppeteer", name));
    }

    [Fact]
    public void Manual_EveryModelAndOption_IsDescribed()
    {
        var manual = File.ReadAllText(Repository.File("docs/command-line.md"));

        Assert.All(ModelCommand.All, model => Assert.Contains($"`{model.Name}`", manual, StringComparison.Ordinal));
        Assert.All(ModelCommand.All.SelectMany(model => model.OwnOptions).Concat(Options.Common), option => Assert.Matches(option.Name + @"(?![\w-])", manual));
    }

    [BrowserFact]
    public async Task Report_Posterior_IsOnePageThatDrawsOfflineAndKeepsTextAsText()
    {
        var report = Path.Combine(folder.Path, "report.html");
        var (exitCode, output, error) = await ToolProcess.CallAsync(["fit", "markov", file, .. Columns.Split(' '), "--covariates", "<b>x</b>", "--method", "bayes", "--report", report]);
        Assert.True(exitCode == 0, error);
        await using var browser = await Chromium.LaunchAsync();

        var page = await browser.OpenAloneAsync(report);

        Assert.Contains("R-hat", output, StringComparison.Ordinal);
        Assert.Equal("Data\nFit\nResults", await page.TextAsync("h2"));
        Assert.Equal(5, await page.DrawnChartsAsync());
        Assert.Equal(0, await page.CountAsync("body b"));
        Assert.True(await page.EvaluateExpressionAsync<bool>("[...document.querySelectorAll('.ytick text')].some(label => label.textContent == '1:<b>x</b>')"));
        Assert.DoesNotContain(folder.Path, File.ReadAllText(report), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Report_PicturesOnly_HasPicturesAndNoScript()
    {
        var report = Path.Combine(folder.Path, "report.html");

        var (exitCode, _, error) = await ToolProcess.CallAsync(["fit", "markov", file, .. Columns.Split(' '), "--report", report, "--pictures-only"]);

        Assert.True(exitCode == 0, error);
        var page = File.ReadAllText(report);
        Assert.Contains("<img alt=\"A chart: Estimates with 95% intervals.\"", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
        Assert.InRange(page.Length, 1, 300_000);
    }

    /// <summary>Loads the tool's assemblies afresh, so that one can see which it asks for.</summary>
    private sealed class ToolContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
