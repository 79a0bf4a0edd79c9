using Deterioration.Interactive.Commands;
using Deterioration.Ratings;

namespace Deterioration.Interactive.Tests;

public sealed class FileOptionsTests : IDisposable
{
    private static readonly string[] Columns = ["--asset", "bridge", "--time", "time", "--rating", "rating"];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    // One of two bridges leaves rating 1 in an interval z, so the hazard is log(2) / z.
    [Fact]
    public void Run_WideWithStatedDates()
    {
        var file = folder.Write("wide.csv", "bridge,01/02/2010,01/03/2010\nA,1,1\nB,1,2\n");

        Assert.Equal(Math.Log(Math.Log(2) * 365.25 / 28), Run([file, .. Columns, "--wide", "--dates", "day-first"]).Parameters[0].Estimate, 1e-6);
        Assert.Contains("--dates", Assert.Throws<DeteriorationException>(() => Run([file, .. Columns, "--wide"])).Message);
    }

    [Fact]
    public void Run_Sheet() => Assert.Equal(
        3, Run([Repository.File("tests/Deterioration.Tests/Data/Fixtures/two-sheets.xlsx"), .. Columns, "--wide", "--sheet", "2", "--ratings", "1,2|3"], "bayes").ObservationCount);

    [Fact]
    public void Run_SeveralFilesAndSave()
    {
        string[] files = [folder.Write("a.csv", "bridge,time,rating\nA,0,1\nB,0,1\n"), folder.Write("b.csv", "bridge,time,rating\nA,4,1\nB,4,2\n")];
        var (saved, pattern) = (Path.Combine(folder.Path, "decks.fit"), Path.Combine(folder.Path, "*.csv"));

        var fit = Run([.. files, .. Columns, "--level", "0.8", "--save", saved]);

        Assert.Equal(Math.Log(Math.Log(2) / 4), fit.Parameters[0].Estimate, 1e-6);
        Assert.Equal(fit.Parameters, Fit.Load<MarkovHazardFit>(saved).Parameters);
        Assert.Contains("overwrite the data", Assert.Throws<DeteriorationException>(() => Run([pattern, .. Columns, "--save", files[1]])).Message);
        Assert.Contains("same file", Assert.Throws<DeteriorationException>(() => Run([pattern, .. Columns, "--save", saved, "--report", saved])).Message);
    }

    [OutsideFact]
    public void Run_RawNbiFiles()
    {
        var files = OutsideData.File("nbi/*.txt");

        var fit = Run([files, "--asset", "structure", "--time", "inspected", "--rating", "deck", "--covariates", "7=traffic,area"]);

        Assert.Equal(MarkovHazardModel.Parse("7=traffic,area").Fit(Data.Inspections.ReadNbi(files)).Parameters, fit.Parameters);
    }

    private static Fit Run(string[] line, string method = "mle")
    {
        var command = new FitCommand(["markov", .. line, "--method", method], ModelCommand.All);
        return command.Run(command.Source, CancellationToken.None);
    }
}
