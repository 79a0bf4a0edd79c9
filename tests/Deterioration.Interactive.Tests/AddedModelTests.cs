using System.Text.Json;
using Deterioration.Interactive.Commands;
using Deterioration.Leaks;
using Deterioration.Saving;
using Deterioration.Views;

namespace Deterioration.Interactive.Tests;

/// <summary>A model is its folder, here Leaks, and one registration. Nothing in the library knows of this one.</summary>
public sealed class AddedModelTests : IDisposable
{
    private const string Columns = "--leaks found --length km";

    // 30 leaks in 12 km.
    private const string Pipes = "found,km\n4,2\n11,4\n,3\n15,6\n";
    private const double Rate = 30 / 12.0;

    private static readonly ModelCommand[] Registered = [.. ModelCommand.All, new LeakCommand()];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Command_GivesItsHelpAndItsJson()
    {
        var (command, fit) = Run("--json");
        var json = JsonElement.Parse(command.Json(fit));

        var rate = json.GetProperty("parameters")[0];
        Assert.Equal(Rate, rate.GetProperty("estimate").GetDouble(), 1e-6);
        Assert.Equal(Rate / Math.Sqrt(30), rate.GetProperty("se").GetDouble(), 1e-4);
        Assert.Equal(1, json.GetProperty("leftOut")[0].GetProperty("count").GetInt32());
        Assert.Contains("leaks FILE --leaks --length", FitCommand.Verb(Registered).Help([], false), StringComparison.Ordinal);
    }

    // With a nearly flat prior on the log of the rate, the posterior is gamma with shape 30 and rate 12.
    [Fact]
    public void Save_APosterior_LoadsWithTheSameAnswers()
    {
        var file = Path.Combine(folder.Path, "leaks.fit");
        var (_, posterior) = Run("--method", "bayes", "--save", file);

        var loaded = Fit.Load<LeakFit>(file);

        Assert.Equal(Rate, loaded["rate"].Estimate, 4 * loaded["rate"].MonteCarloError!.Value);
        Assert.Equal(posterior.ToString(), loaded.ToString());
        Assert.Equal(posterior.Expected(10).Leaks, loaded.Expected(10).Leaks);
    }

    [Fact]
    public void Report_HoldsTheDataTheFitAndTheChart()
    {
        var file = Path.Combine(folder.Path, "leaks.html");

        Run("--report", file, "--pictures-only");

        Assert.All(
            ["pipes", "Rate of leaks: maximum likelihood", "A chart: Leaks by length"],
            part => Assert.Contains(part, File.ReadAllText(file), StringComparison.Ordinal));
    }

    [Fact]
    public async Task Magic_ShowsTheFitAsATableAndItsResultAsAChart()
    {
        using var kernel = new TestKernel(Registered);
        await kernel.SubmitAsync($"#r \"{typeof(LeakFit).Assembly.Location}\"");

        var table = await kernel.ShowAsync($"#!fit leaks \"{folder.Write("pipes.csv", Pipes)}\" {Columns}");
        var chart = await kernel.ShowAsync("fit.Expected(0, 10)");

        Assert.Contains("2.500", table, StringComparison.Ordinal);
        Assert.Contains("Leaks by length", ChartHtml.Split(chart)[1], StringComparison.Ordinal);
        Assert.Contains("#!fit leaks", await kernel.ShowAsync("#!deterioration"), StringComparison.Ordinal);
    }

    [Fact]
    public void All_EveryRegisteredModel_CanBeSaved() =>
        Assert.Equal(ModelCommand.All.Select(model => model.Name).Order(), SavedModels.Beside(typeof(Fit)).Records.Keys.Order());

    private (DataCommand Command, LeakFit Fit) Run(params string[] options)
    {
        var command = FitCommand.Verb(Registered).Parse(["leaks", folder.Write("pipes.csv", Pipes), .. Columns.Split(' '), .. options]);
        return (command, (LeakFit)command.Run(command.Source, default));
    }
}
