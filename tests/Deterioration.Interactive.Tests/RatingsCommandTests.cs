using Deterioration.Data;
using Deterioration.Interactive.Commands;
using Deterioration.Ratings;
using Microsoft.DotNet.Interactive.Events;

namespace Deterioration.Interactive.Tests;

public sealed class RatingsCommandTests : IDisposable
{
    private const string Columns = "--asset asset --time time --rating rating --built built";

    private static readonly RatingModel Repairs = new RatingModel().WithRepair(3, 2).WithReplacement();

    private static readonly Dictionary<string, RatingModel> Models = new()
    {
        ["--start built"] = new RatingModel().WithRepairsSeen(),
        ["--repairs none --start first"] = new RatingModel().StartingAtFirstInspection(),
        ["--jumps seen --replacement-rate 0.2"] = new RatingModel().WithJumpsSeen().WithRepairsSeen().WithReplacementRate(0.2),
        ["--repairs 3=2;4=1 --jumps 1=3 --phases 2"] = Repairs.WithJump(1, 3).WithPhases(2),
        ["--repairs 3=2;4=1 --misread 2=1,3"] = Repairs.WithMisreading(2, 1, 3),
        ["--repairs 3=2;4=1 --covariates shared=logage();1=age();repair=since(10)"] =
            Repairs.WithShared(Term.LogAge).With(1, Term.Age).WithRepairCovariates(Term.Since(10)),
    };

    private readonly TemporaryFolder folder = new();
    private readonly Inspections data;
    private readonly string file;

    public RatingsCommandTests()
    {
        var simulated = Repairs.WithParameters(RatingScale.Numbered(4), -1.6, -1.8, -2, 0.2, 0.1).Simulate(300, [3, 6, 9, 12, 15, 18]);
        var rows = simulated.Visits.Where(visit => visit.Time > 0).Select(visit => FormattableString.Invariant($"{visit.Asset},{visit.Time},{visit.Rating + 1},0\n"));
        file = folder.Write("archive.csv", "asset,time,rating,built\n" + string.Concat(rows));
        data = Inspections.Read(file, "asset", "time", "rating", built: "built");
    }

    public static TheoryData<string> Parts => [.. Models.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Parts))]
    public void Run_EachPart_GivesTheLibrarysFitAndSavesIt(string options)
    {
        var saved = Path.Combine(folder.Path, "archive.fit");

        var fit = (RatingModelFit)Run("ratings", file, [.. $"{Columns} {options}".Split(' '), "--save", saved]);

        var loaded = Fit.Load<RatingModelFit>(saved);
        Assert.Equal(Models[options].Fit(data).Parameters, fit.Parameters);
        Assert.Equal(fit.ToString(), loaded.ToString());
        Assert.Equal(fit.At().TransitionMatrix(5).ToString(), loaded.At().TransitionMatrix(5).ToString());
        Assert.Equal(fit.LogLikelihood!.Value, loaded.LogLikelihoodOf(data), 1e-8);
    }

    [Theory]
    [InlineData("markov")]
    [InlineData("ratings")]
    public void Run_Count_IsTheRowsRepeated(string model)
    {
        string[] rows = ["1,1,2", "1,2,2", "2,2,3", "2,3,3"];
        var counted = folder.Write("counted.csv", "from,to,years,n\n" + string.Concat(rows.Select((row, i) => $"{row},{9 - (2 * i)}\n")));
        var repeated = folder.Write("repeated.csv", "from,to,years\n" + string.Concat(rows.SelectMany((row, i) => Enumerable.Repeat(row + "\n", 9 - (2 * i)))));
        var columns = "--from from --to to --interval years".Split(' ');

        Assert.Equal(Run(model, repeated, columns).Parameters, Run(model, counted, [.. columns, "--count", "n"]).Parameters);
    }

    [Fact]
    public void Run_AReportWithALevelThatNeverMoves_ForecastsTheStock()
    {
        var pairs = folder.Write("pairs.csv", "from,to,years,kind,asset\n" + string.Concat(
            Enumerable.Range(0, 45).Select(i => i < 40 ? $"1,{(i % 4 == 0 ? 2 : 1)},2,a,{i}\n" : $"1,1,2,b,{i}\n")));
        var page = Path.Combine(folder.Path, "pairs.html");

        var fit = Run("ratings", pairs, [.. "--from from --to to --interval years --asset asset --covariates kind --pictures-only --report".Split(' '), page]);

        Assert.Contains(fit.Warnings, warning => warning.Contains("shared=kind", StringComparison.Ordinal));
        Assert.Contains("45 assets", File.ReadAllText(page), StringComparison.Ordinal);
        Assert.DoesNotContain("The rest of this part is left out", File.ReadAllText(page), StringComparison.Ordinal);
    }

    [Fact]
    public void Run_MisreadingInLoosePairs_AsksForHistories() => Assert.Contains(
        Run("ratings", Cases.File("pair-counts.csv"), "--from from --to to --interval years --count count --misread 2=1".Split(' ')).Warnings,
        warning => warning.Contains("whole histories", StringComparison.Ordinal));

    [Theory]
    [InlineData("--jumps 1=2", "skip at least one")]
    [InlineData("--repairs often", "--repairs must be seen, none, or")]
    [InlineData("--misread 1=9", "\"9\" is not a rating")]
    [InlineData("--phases 4", "cannot have phases")]
    [InlineData("--repairs none --covariates repair=age()", "nothing to act on")]
    [InlineData("--covariates shared=since(99)", "since(99) is constant")]
    [InlineData("--count time", "--count does not apply")]
    public void Run_BadInput_IsRefused(string options, string message) => Assert.Contains(
        message, Assert.Throws<DeteriorationException>(() => Run("ratings", file, $"{Columns} {options}".Split(' '))).Message, StringComparison.Ordinal);

    [Fact]
    public async Task Magic_SampledWithParts_GivesAVariableOfTheFitsOwnType()
    {
        using var kernel = new TestKernel();

        var events = await kernel.SubmitAsync($"""
            #!fit ratings "{file}" {Columns} --repairs "3=2;4=1" --covariates "shared=since(10)" --method bayes --delay 5 --name fit
            fit.WithoutRepairs().At().TransitionMatrix(5)[4, 4].Value
            """);

        Assert.Equal(1.0, (double)events.OfType<ReturnValueProduced>().Single().Value, 1e-12);
    }

    private static Fit Run(string model, string source, string[] options) => new FitCommand([model, source, .. options], ModelCommand.All).Run(source, default);
}
