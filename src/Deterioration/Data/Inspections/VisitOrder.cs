using System.Runtime.CompilerServices;

namespace Deterioration.Data;

/// <summary>Sorts rows by asset, time and row. The assets are numbered, so counting them does nearly all of it in linear time.</summary>
internal static class VisitOrder
{
    /// <param name="assets">Each row's asset, or -1 to leave the row out.</param>
    /// <param name="assetCount">The number of assets.</param>
    /// <param name="times">Each row's time.</param>
    /// <param name="ratings">Each row's rating.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Visit[] Sort(int[] assets, int assetCount, double[] times, int[] ratings)
    {
        var (rows, ends) = RowsByAsset(assets, assetCount);
        var visits = GC.AllocateUninitializedArray<Visit>(rows.Length);
        var start = 0;
        for (var asset = 0; asset < assetCount; asset++)
        {
            var isSorted = true;
            for (var i = start; i < ends[asset]; i++)
            {
                visits[i] = new(asset, times[rows[i]], ratings[rows[i]], rows[i], IsBuilt: false);
                isSorted &= i == start || visits[i - 1].Time <= visits[i].Time;
            }

            if (!isSorted)
            {
                visits.AsSpan(start..ends[asset]).Sort(ByTimeAndRow);
            }

            start = ends[asset];
        }

        return visits;
    }

    private static int ByTimeAndRow(Visit one, Visit other) =>
        one.Time == other.Time ? one.Row.CompareTo(other.Row) : one.Time.CompareTo(other.Time);

    // The rows of each asset in the file's order, and where each asset's rows end.
    private static (int[] Rows, int[] Ends) RowsByAsset(int[] assets, int assetCount)
    {
        var next = new int[assetCount + 1];
        foreach (var asset in assets)
        {
            if (asset >= 0)
            {
                next[asset + 1]++;
            }
        }

        for (var asset = 0; asset < assetCount; asset++)
        {
            next[asset + 1] += next[asset];
        }

        var rows = new int[next[assetCount]];
        for (var row = 0; row < assets.Length; row++)
        {
            if (assets[row] >= 0)
            {
                rows[next[assets[row]]++] = row;
            }
        }

        return (rows, next);
    }
}
