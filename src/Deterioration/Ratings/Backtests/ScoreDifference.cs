using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Compares two forecasters' ranked probability scores on the same inspections.</summary>
internal static class ScoreDifference
{
    /// <summary>The mean difference, with 95% limits that allow one asset's inspections to be alike.</summary>
    public static Estimate Of(IEnumerable<BacktestResult> ours, IEnumerable<BacktestResult> theirs)
    {
        var byAsset = ours.Zip(theirs)
            .SelectMany(two => two.First.Trial.Assets.Select((asset, i) => (Asset: asset, Difference: two.First.Scores[i] - two.Second.Scores[i])))
            .GroupBy(each => each.Asset, each => each.Difference)
            .Select(own => (Sum: own.Sum(), Count: own.Count()))
            .ToList();
        var count = byAsset.Sum(asset => asset.Count);
        var mean = byAsset.Sum(asset => asset.Sum) / count;
        var squares = byAsset.Sum(asset => Math.Pow(asset.Sum - (mean * asset.Count), 2));
        var error = byAsset.Count < 2 ? double.PositiveInfinity : Math.Sqrt(squares * byAsset.Count / (byAsset.Count - 1)) / count;
        var width = Samples.NormalWidth(0.95) * error;
        return new(mean, mean - width, mean + width);
    }

    /// <summary>The mean score over several results' inspections.</summary>
    public static double MeanScore(IEnumerable<BacktestResult> results) => results.SelectMany(result => result.Scores).Average();
}
