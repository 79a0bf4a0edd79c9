using Deterioration.Data;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings.Replacement;

/// <summary>The model on data that were pooled, subsampled or read as pairs.</summary>
public class ReplacementDataTests
{
    [Fact]
    public void Assets_PairsOfOneAsset_AreItsHistory()
    {
        var pairs = new DataFrame(
            new Int32DataFrameColumn("from", [1, 2, 1]), new Int32DataFrameColumn("to", [2, 1, 2]),
            new Int32DataFrameColumn("interval", [9, 12, 4]), new StringDataFrameColumn("asset", ["A", "A", "A"]));
        var history = new DataFrame(
            new StringDataFrameColumn("asset", ["A", "A", "A", "A"]), new Int32DataFrameColumn("time", [1, 10, 22, 26]), new Int32DataFrameColumn("rating", [1, 2, 1, 2]));
        var fromPairs = Assert.Single(Poles.Truth.Assets(10, Inspections.ReadPairs(pairs, "from", "to", "interval", Poles.Truth.Scale, "asset")).Rows);
        var fromHistory = Poles.Truth.Assets(10, Inspections.Read(history, "asset", "time", "rating", Poles.Truth.Scale))["A"];

        Assert.Equal((fromHistory.Risk, fromHistory.Replacements), (fromPairs.Risk, fromPairs.Replacements));
    }

    [Fact]
    public void Subsample_KeepsTheShareOfPairsThatImprove()
    {
        var data = Poles.Truth.Simulate(2000, [10, 20, 30, 40]);
        var half = data.Subsample(data.Count / 2, seed: 1);

        Assert.InRange(data.Improvements.Length, 500, 8000);
        Assert.Equal(data.Improvements.Length / 2.0, half.Improvements.Length, 4 * Math.Sqrt(data.Improvements.Length / 4.0));
        Assert.Equal(half.Improvements.Length, half.LeftOut.Single().Count);
    }

    [Fact]
    public void Update_RateStillUndetermined_StillWarns()
    {
        var posterior = new ReplacementModel().Sample(Poles.Surveyed(300, 1, 4), null, new() { Chains = 1, Warmup = 50, Draws = 50 });
        Assert.Contains(posterior.Update(Poles.Surveyed(300, 1, 4, seed: 2)).Warnings, warning => warning.Contains("default prior", StringComparison.Ordinal));
    }
}
