using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;

namespace Deterioration.Tests.Policies;

/// <summary>Repair policies from a fit whose years differ.</summary>
public sealed class UnevenYearsTests
{
    private static readonly Inspections Panel = Datasets.SimulatedBridgePanel();
    private static readonly RatingModel Alike = new RatingModel().WithRepair(3, 2).WithRepair(4, 2).WithRepair(5, 1);
    private static readonly RatingModelFit Uneven = Alike.VaryingByYear().Fit(Panel);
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

    // The panel's years have a standard deviation of 0.2, which 21 of them give to about a sixth.
    [Fact]
    public void Forecast_YearsThatDiffer_HasLimitsAsWideAsThey()
    {
        double Deviation(RatingFit fit) =>
            Course(fit.At().Stock(0, 0, 0, 1000, 0), 2).Spending[1] is var spending ? Math.Log(spending.Upper / spending.Lower) / (2 * 1.96) : 0;

        Assert.Equal(0.2, Deviation(Uneven), 0.1);
        Assert.InRange(Deviation(Alike.Fit(Panel)), 0, 0.06);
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
