using Deterioration.Data;
using Deterioration.Interactive.Commands;
using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Tests;

public sealed class CriteriaChangeCommandTests : IDisposable
{
    private const string Pattern = "OK=OK;C=OK,B;B=B;A|AA=A|AA";

    private readonly TemporaryFolder folder = new();
    private readonly CriteriaChangeModel model = new(Pattern);
    private readonly CriteriaInspections data;
    private readonly string file;

    public CriteriaChangeCommandTests()
    {
        data = model.WithParameters(RatingScale.Parse("OK,B,A|AA"), RatingScale.Parse("OK,C,B,A|AA"), -2, -2.4, -2.7, 0.65).SimulateChange(200, [4, 9, 14, 20], 15);
        file = Path.Combine(folder.Path, "lamps.csv");
        data.ToDataFrame().Export(file);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--changed", "15")]
    [InlineData("--criteria", "criteria")]
    [InlineData("--criteria", "criteria=new")]
    public void Run_ScalesFromThePattern_GivesTheLibrarysFit(string option, string value) =>
        Assert.Equal(model.Fit(data).Parameters, Run("--conversion", Pattern, option, value).Parameters);

    [Fact]
    public void Run_UnknownCorrespondenceWithAReport_ShowsTheConversionAndTheArchive()
    {
        var page = Path.Combine(folder.Path, "lamps.html");

        var fit = Run("--conversion", "unknown", "--changed", "15", "--ratings", "OK,C,B,A|AA", "--old-ratings", "OK,B,A|AA", "--report", page);

        Assert.Equal(3 + (4 * 2), fit.Parameters.Count);
        Assert.All(["appears as each old one", "The archive on the new scale", "From rating old OK"], part => Assert.Contains(part, File.ReadAllText(page), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--changed TIME is missing", "--conversion", Pattern)]
    [InlineData("--conversion PATTERN is missing", "--changed", "15")]
    [InlineData("--criteria does not apply", "--conversion", Pattern, "--changed", "15", "--criteria", "criteria")]
    [InlineData("at 20), column rating", "--conversion", Pattern, "--changed", "21", "--strict")]
    public void Run_BadInput_IsRefused(string message, params string[] options) => Assert.Contains(message, Assert.Throws<DeteriorationException>(() => Run(options)).Message);

    private Fit Run(params string[] options) =>
        new FitCommand(["criteria-change", file, "--asset", "asset", "--time", "time", "--rating", "rating", "--built", "built", .. options], ModelCommand.All).Run(file, default);
}
