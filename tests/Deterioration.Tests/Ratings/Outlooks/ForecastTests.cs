using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using MathNet.Numerics.Distributions;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Ratings.Outlooks;

public sealed class ForecastTests(Xunit.Abstractions.ITestOutputHelper output)
{
    // Two ratings, with the rate 0.1 down and 0.3 up.
    private static readonly RatingModelFit TwoWay = new RatingModel().WithRepair(2, 1).WithParameters(RatingScale.Numbered(2), Math.Log(0.1), 0.3);

    [Theory]
    [InlineData(12, Scenario.Maintained)]
    [InlineData(900, Scenario.Maintained)]
    [InlineData(60, Scenario.Alone)]
    public void Forecast_KnownRates_HasTheBinomialsLimits(int count, Scenario scenario)
    {
        var stock = Stock(Enumerable.Range(0, count).Select(asset => $"a{asset},2019,1,1\na{asset},2020,1,1"));
        var chance = scenario == Scenario.Alone ? 1 - Math.Exp(-0.5) : 0.25 * (1 - Math.Exp(-2));

        var forecast = TwoWay.Forecast(2025, new() { Scenario = scenario }, stock);

        var (mean, lower, upper) = forecast[2025, 2];
        Assert.Equal([2021, 2022, 2023, 2024, 2025], forecast.Times);
        Assert.Equal(count * chance, mean, 1e-8);
        Assert.Equal(chance, forecast.Assets["a3"][1], 1e-9);

        // The limits come from 6,000 draws, whose tails have an error of 0.003.
        Assert.True(Binomial.CDF(chance, count, lower - 1) < 0.062 && Binomial.CDF(chance, count, lower) > 0.038);
        Assert.True(Binomial.CDF(chance, count, upper - 1) < 0.962 && Binomial.CDF(chance, count, upper) > 0.938);
    }

    [Fact]
    public void Forecast_CarriesEachAssetFromItsOwnInspectionAndSumsSizes()
    {
        var stock = Stock(["a,2010,1,5\na,2018,1,100", "b,2018,1,7\nb,2020,2,30", "c,2019,1,", "d,2001,1,9"]);

        var forecast = TwoWay.Forecast(2022, new() { Size = "size", ActiveSince = 2010 }, stock);

        Assert.Equal((100 * 0.25 * (1 - Math.Exp(-1.6))) + (30 * (0.25 + (0.75 * Math.Exp(-0.8)))), forecast[2022, 2].Value, 1e-8);
        Assert.Equal("1 an asset not inspected since 2010; 1 an asset with no positive size", Reasons(forecast.LeftOut.OrderBy(rows => rows.Reason, StringComparer.Ordinal)));
    }

    [Fact]
    public void Forecast_ManyDistinctAssets_AgreesWithFollowingEachThroughTheDraws()
    {
        var data = Panel.Read(new Panel(1, 4, [0, 0, 0, 0]).Yearly(700));
        var fit = new RatingModel("load").WithRepair(3, 1).Fit(data);
        var (outlook, assets) = (new Outlook(fit, data), Enumerable.Range(0, 700).ToList());
        var worlds = FactorWorld.Points(fit, 600).Select(point => outlook.At(point, withRepairs: true))
            .Select(world => assets.ConvertAll(asset => world.Recorded(asset, 2009)[2])).ToList();
        var means = worlds.Select(chances => chances.Sum()).ToArray();
        var deviation = Math.Sqrt(Samples.Variance(means) + worlds.Average(chances => chances.Sum(chance => chance * (1 - chance))));

        var forecast = fit.Forecast(2009);

        var (mean, lower, upper) = forecast[2009, 3];
        Assert.Equal(means.Average(), mean, 0.2);
        Assert.Equal(2 * 1.645 * deviation, upper - lower, 2.5);
        Assert.All(assets, asset => Assert.Equal(worlds.Average(chances => chances[asset]), forecast.Assets[$"a{asset}"][2], 1e-3));
    }

    [Fact]
    public void Forecast_ARatingNeverReached_StatesItsAssumption()
    {
        var forecast = Panel.Read(new Panel(1, 3, [0, 0, 0, 0]).Yearly(90).Select(row => row with { Rating = row.Asset % 2 == 0 && row.Time > 2001 ? 1 : 0 })).Forecast(2008);

        Assert.Contains("rests on an assumption", forecast.Warnings[0], StringComparison.Ordinal);
        Assert.Equal(90, forecast.Counts[^1].Sum(count => count.Value), 1e-6);
        Assert.True(forecast[2008, 3].Upper > 0);
    }

    [Fact]
    public void Forecast_ManyAssetsGone_Warns()
    {
        var rows = new Panel(1, 8, [0, 0, 0, 0]).Yearly(100).Where(row => row.Asset < 80 ? row.Time > 2000 + (row.Asset % 4) : row.Time < 2003);

        Assert.Contains(Panel.Read(rows).Forecast(2010).Warnings, warning => warning.StartsWith("20 of the 100 assets have not been inspected", StringComparison.Ordinal));
    }

    [Fact]
    public void Forecast_OneInspectionEach_NeedsAgesAndSaysWhatItRestsOn()
    {
        var survey = ReplacementModel.FromHazards([0.09, 0.06], 0.25).SimulateSurvey(Enumerable.Range(0, 600).Select(i => 2.0 + (4 * (i % 10))));

        var forecast = survey.Forecast(5);

        Assert.Contains(forecast.Warnings, warning => warning.StartsWith("Each asset was inspected once", StringComparison.Ordinal));
        Assert.Equal(600, forecast.Counts[^1].Sum(count => count.Value), 1e-6);
        Refuses(() => survey.Backtest(), "no past");
    }

    [Fact]
    public void Forecast_BadRequests_AreRefused()
    {
        var stock = Stock(["a,2019,1,1\na,2020,1,1"]);

        Refuses(() => TwoWay.Forecast(2020, null, stock), "must end after the latest inspection, 2020");
        Refuses(() => TwoWay.Forecast(2025, new() { Level = 90 }, stock), "between 0 and 1");
        Refuses(() => TwoWay.Forecast(2025, new() { Model = new() }, stock), "has its model");
    }

    [Fact]
    public void MarkovFit_OfAStockWithRepairs_WarnsInTheFitAndItsForecasts()
    {
        var rows = new Panel(1, 6, [0, 0, 0, 0]).Yearly(100);
        var (fit, sound) = (new MarkovHazardModel().Fit(Panel.Read(rows)), new MarkovHazardModel().Fit(MarkovHazardModel.FromHazards([0.15, 0.12]).Simulate(100, [2, 4, 6])));

        Assert.All(new object[] { fit, fit.At().RatingDistribution(10), fit.Stock().RatingDistribution(10) }, shown => Assert.Contains("deterioration forecast", shown.ToString(), StringComparison.Ordinal));
        Assert.Empty(sound.Warnings);
    }

    [LongFact]
    public void Forecast_OnDataFromTheModel_MissesOnEachSideAsOftenAsItSays()
    {
        const int Panels = 200;
        var misses = Workers.Map(Panels, seed =>
        {
            var rows = new Panel(seed, 11).Yearly(400);
            var counts = Panel.Read(rows.Where(row => row.Time <= 2008)).Forecast(2011).Counts[^1];
            var found = Enumerable.Range(0, 3).Select(rating => rows.Count(row => row.Time == 2011 && row.Rating == rating)).ToList();
            return (Below: counts.Zip(found).Count(each => each.Second < each.First.Lower) / 3.0, Above: counts.Zip(found).Count(each => each.Second > each.First.Upper) / 3.0);
        });

        output.WriteLine($"Found below the limits {misses.Average(miss => miss.Below):P1}, and above {misses.Average(miss => miss.Above):P1}.");
        Assert.All(
            [Array.ConvertAll(misses, miss => miss.Below), Array.ConvertAll(misses, miss => miss.Above)],
            side => Assert.Equal(0.05, side.Average(), 3 * Math.Sqrt(Samples.Variance(side) / Panels)));
    }

    private static Inspections Stock(IEnumerable<string> rows) => Histories("asset,year,rating,size\n" + string.Join('\n', rows), scale: "1,2");
}
