using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Views.Tests;

public sealed class CriteriaChartsTests
{
    private static readonly CriteriaChangeFit Truth = new CriteriaChangeModel("1=1;2=1,2;3=2;4=3").WithParameters(RatingScale.Numbered(3), RatingScale.Numbered(4), -2, -2.4, -2.7, 0.65);

    [Fact]
    public void ToChart_Conversion_LeavesWhatIsRuledOutEmpty() =>
        Assert.Equal([0.65, 0.35, double.NaN], Truth.Conversion().ToChart().Traces()[0]["z"]![1].Numbers().Select(value => Math.Round(value, 12)));

    [Fact]
    public void ToChart_OneAsset_DrawsItsProbabilitiesAndLikeliestHistory()
    {
        var history = Truth.HistoryOf("1", Truth.SimulateChange(1, [5, 10, 20], 15));

        var traces = history.ToChart().Traces();

        Assert.All(history.Rows, (row, column) => Assert.Equal(row.Chances![row.Likeliest], traces[0]["z"]![row.Likeliest].Numbers()[column]));
        Assert.Equal(history.Rows.Select(row => row.Likeliest), traces[^1]["y"].Numbers().Select(y => (int)y));
        Assert.NotNull(ResultCharts.Default(history));
    }

    [Fact]
    public void ToChart_Archive_SharesOutEachOldRating()
    {
        var archive = Truth.Translate(Truth.SimulateChange(100, [5, 10, 20], 15));

        Assert.All(archive.ToChart().Traces()[0]["z"]!.AsArray(), row => Assert.Equal(1, row.Numbers().Where(double.IsFinite).Sum(), 1e-12));
        Assert.Null(ResultCharts.Default(archive));
    }
}
