using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;

namespace Deterioration.Tests.Policies;

/// <summary>Repair policies from a fit whose years differ.</summary>
public sealed class UnevenYearsTests
{
    private static readonly RatingModelFit Uneven =
        new RatingModel().WithRepair(3, 2).WithRepair(4, 2).WithRepair(5, 1).VaryingByYear().Fit(Datasets.SimulatedBridgePanel());

    private static readonly RepairCosts Costs = new RepairCosts(0).WithRepair("replace", 5, 1, 1);
    private static readonly RepairPolicy[] Replace = [new("replace", 1, [(5, "replace")])];

    // Half of the panel was last seen a year before the other half.
    [Fact]
    public void Forecast_AssetsSeenAtDifferentDates_CarriesAllThroughTheSameYears()
    {
        var counts = Enumerable.Range(0, 5).Select(rating => Uneven.Stock().Assets.Assets.Count(asset => asset.Rating == rating)).ToArray();
        var draws = Array.ConvertAll(Uneven.Points, point => Replacements(point, counts, years: 4));

        var (known, stated) = (Course(Uneven.Stock(), 4), Course(Uneven.At().Stock(counts), 4));

        for (var year = 0; year < 4; year++)
        {
            var column = Array.ConvertAll(draws, draw => draw[year]);
            var expected = Samples.Interval(column, 0.95);
            Assert.All([known.Spending[year], stated.Spending[year]], spending =>
            {
                Assert.Equal(column.Average(), spending.Value, 1e-6);
                Assert.Equal(expected.Lower, spending.Lower, 1e-6);
                Assert.Equal(expected.Upper, spending.Upper, 1e-6);
            });
        }
    }

    // Each year 500 new assets are watched for a year. The fit's drifts and its doubt about the sizes can only add to the years' own spread.
    [Fact]
    public void Forecast_YearsThatDiffer_HasLimitsAsWideAsThey()
    {
        var random = new RandomStream(1);
        var effects = Vectors.Scaled(random.Normals(30), 0.4);
        var rows = from year in Enumerable.Range(0, effects.Length)
                   from asset in Enumerable.Range(0, 500)
                   let fails = random.Exponential() < 0.1 * Math.Exp(effects[year])
                   select $"{year}-{asset},{year},1\n{year}-{asset},{year + 1},{(fails ? 2 : 1)}\n";
        var data = Data.Sample.Histories("asset,time,rating\n" + string.Concat(rows), null, "1,2");

        Assert.InRange(Deviation(new RatingModel().VaryingByYear().Fit(data)) / Math.Sqrt(Samples.Variance(effects)), 0.8, 1.3);
        Assert.InRange(Deviation(new RatingModel().Fit(data)), 0, 0.04);

        static double Deviation(RatingFit fit)
        {
            var forecast = new RepairCosts(0).WithRepair("replace", 2, 1, 1).Forecast(fit.At().Stock(1000, 0), [new("replace", 1, [(2, "replace")])], 2);
            var spending = forecast.Courses[0].Spending[1];
            return Math.Log(spending.Upper / spending.Lower) / (2 * 1.96);
        }
    }

    [Fact]
    public void Results_Always_SayWhichDifferencesTheirLimitsHold()
    {
        var stock = Course(Uneven.Stock(), 2).ToString().ReplaceLineEndings(" ");
        var asset = Costs.Compare(Uneven.At(), Replace).ToString().ReplaceLineEndings(" ");

        Assert.Contains("as uneven as those in the records", stock, StringComparison.Ordinal);
        Assert.Contains("leave out differences between assets", stock, StringComparison.Ordinal);
        Assert.Contains("leave out differences between years", asset, StringComparison.Ordinal);
    }

    [Fact]
    public void Compare_OneKindOfAsset_IsForTypicalYears()
    {
        var typical = MarkovHazardModel.FromHazards([.. Uneven.Estimation.Point.Take(4).Select(Math.Exp)]);

        Assert.Equal(Costs.Compare(typical.At(), Replace).Best.AverageCost.Value, Costs.Compare(Uneven.PlugIn().At(), Replace).Best.AverageCost.Value, 1e-9);
    }

    private static RepairCourse Course(StockForecast stock, int years) => Costs.Forecast(stock, Replace, years).Courses[0];

    // Each year's hazards are read from the draw, and the stock is stepped through them by the closed form.
    private static double[] Replacements(double[] point, int[] counts, int years)
    {
        var layout = Uneven.Layout.Rates.Years!;
        var (effects, stock, replaced) = (layout.Continued(point)[layout.End..], Array.ConvertAll(counts, count => (double)count), new double[years]);
        for (var year = 0; year < years; year++)
        {
            (replaced[year], stock[0], stock[4]) = (stock[4], stock[0] + stock[4], 0);
            double[] hazards = [.. Enumerable.Range(0, 4).Select(rating => Math.Exp(point[rating] + effects[(year * layout.Basis.Lanes) + rating]))];
            stock = Matrices.Times(stock, PureBirth.Transition(hazards, 1));
        }

        return replaced;
    }
}
