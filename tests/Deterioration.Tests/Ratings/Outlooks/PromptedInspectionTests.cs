using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.Outlooks;

public sealed class PromptedInspectionTests
{
    private const int Assets = 3000, Quarters = 41;

    // Every asset's rating in each quarter of ten even years.
    private static readonly List<(int Asset, double Time, int Rating)> Quarterly =
        new Panel(1, 10, [0, 0, 0, 0]).Rows(Assets, _ => Enumerable.Range(0, Quarters).Select(quarter => quarter / 4.0));

    [Fact]
    public void Forecast_AnInspectionAfterEachRepair_WarnsAndKeepsTheTrueRates()
    {
        var data = Panel.Read(Quarterly.Where((row, i) => IsRoutine(i) || (HasBegun(i) && row.Rating < Quarterly[i - 1].Rating)));

        var (screened, plain) = (data.Forecast(2020), new RatingModel().WithRepairsSeen().VaryingByYear().Fit(data));

        var (ours, theirs) = (screened.Fit["replacement rate"], plain["replacement rate"]);
        Assert.Contains("prompted by repairs", Assert.Single(screened.Warnings), StringComparison.Ordinal);
        Assert.Equal(0.2, ours.Estimate, 3 * ours.StandardError!.Value);
        Assert.True(theirs.Estimate - 0.2 > 3 * ours.StandardError);
    }

    [Fact]
    public void Forecast_PoorAssetsInspectedSooner_UsesEveryInspection()
    {
        var data = Panel.Read(Quarterly.Where((_, i) => IsRoutine(i) || (i % Quarters >= 4 && IsRoutine(i - 4) && Quarterly[i - 4].Rating == 2)));

        var forecast = data.Forecast(2020);

        Assert.Empty(forecast.Warnings);
        Assert.Equal(data.Visits.Length - Assets, forecast.Fit.ObservationCount);
    }

    [Fact]
    public void Backtest_AHorizonThatOnlyAStrayDateReaches_IsNotScored()
    {
        var data = Panel.Read(Quarterly.Where((_, i) => IsRoutine(i)).Append((0, 2016, 0)));

        var test = data.Backtest(new() { Origins = [2008], Horizons = [2, 8], Forecasters = [new("ours", new RatingModel().WithRepairsSeen())] });

        Assert.Equal([2], test["ours"].Select(result => result.Horizon));
        Assert.Contains("2008 + 8", test.ToString(), StringComparison.Ordinal);
    }

    // Every second year, from a quarter of the asset's own.
    private static bool IsRoutine(int row) => row % Quarters % 8 == row / Quarters % 8;

    private static bool HasBegun(int row) => row % Quarters > row / Quarters % 8;
}
