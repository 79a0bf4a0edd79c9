using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The probability of each rating for one asset, at one of the times asked about, both by their places.</summary>
internal delegate double[] RatingChances(int asset, int time);

/// <summary>The assets whose ratings are asked for.</summary>
/// <param name="Ratings">Each one's latest rating.</param>
/// <param name="Times">The number of times asked about.</param>
/// <param name="Sizes">What each counts for. Null if they are simply counted.</param>
internal sealed record StockQuestion(int[] Ratings, int Times, double[]? Sizes = null)
{
    public int Count => Ratings.Length;
}

/// <summary>A forecaster's chances, under each of several plausible worlds. Given the world, assets are independent.</summary>
/// <param name="Draws">The number of worlds beside the central one. 0 if nothing is uncertain but each asset's luck.</param>
/// <param name="In">The chances in one world, for use by one thread.</param>
internal sealed record Chances(int Draws, Func<int, RatingChances> In)
{
    public const int Central = -1;

    // Enough that a 90% limit has a Monte Carlo error of about a twentieth of its distance from the mean.
    private const int MostDraws = 600;
    private const int AssetsInTask = 4096;

    /// <summary>A fit's chances of the ratings that will be recorded.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="outlook">What it knows of the assets.</param>
    /// <param name="withRepairs">Whether repairs go on.</param>
    /// <param name="assets">The place in the outlook of each asset asked about.</param>
    /// <param name="timeOf">The time, given the places of an asset and of a time.</param>
    public static Chances Of(RatingFit fit, Outlook outlook, bool withRepairs, int[] assets, Func<int, int, double> timeOf)
    {
        var points = FactorWorld.Points(fit, MostDraws);
        return new(points.Length > 1 ? points.Length : 0, draw =>
        {
            var world = outlook.At(draw == Central ? fit.Estimation.Point : points[draw], withRepairs);
            return (asset, time) => world.Recorded(assets[asset], timeOf(asset, time));
        });
    }

    /// <summary>The chances of many assets in one world.</summary>
    public double[][] ForAll(int draw, int count, Func<int, int> assetAt, int time)
    {
        using var supervision = new Supervision("Forecasting", 0, null, default);
        var all = new double[count][];
        Workers.For((count + AssetsInTask - 1) / AssetsInTask, task =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            var chances = In(draw);
            for (var i = task * AssetsInTask; i < Math.Min(count, (task + 1) * AssetsInTask); i++)
            {
                all[i] = chances(assetAt(i), time);
            }
        });
        return all;
    }
}
