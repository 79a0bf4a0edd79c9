namespace Deterioration.Ratings;

/// <summary>A stock's past: at each whole step, the number of its assets whose latest inspection had found each rating.</summary>
/// <param name="Times">From the first step by which most of the assets had been inspected.</param>
/// <param name="Counts">For each of those, by rating.</param>
internal sealed record StockHistory(double[] Times, double[][] Counts)
{
    // With fewer assets seen, a count would rise only because inspections caught up.
    private const double LeastSeen = 0.8;
    private const int MostSteps = 60;

    /// <param name="archive">The inspections.</param>
    /// <param name="cadence">Their rhythm.</param>
    /// <param name="sizes">What each asset of the stock counts for, by name.</param>
    public static StockHistory Of(Archive archive, Cadence cadence, Dictionary<string, double> sizes)
    {
        double[] times = [.. Enumerable.Range(1 - MostSteps, MostSteps).Select(back => cadence.After(cadence.Latest) + ((back - 1) * cadence.Step))];
        times = cadence.Latest > times[^1] ? [.. times, cadence.Latest] : times;
        var counts = Numerics.Matrices.Zero(times.Length, archive.Scale.Count);
        foreach (var (i, visit) in archive.Visits.Index())
        {
            if (archive.IsOld(visit) || visit.IsBuilt || !sizes.TryGetValue(archive.AssetNames[visit.Asset], out var size))
            {
                continue;
            }

            var until = archive.Follows(i + 1) ? archive.Visits[i + 1].Time : double.PositiveInfinity;
            var first = Array.BinarySearch(times, visit.Time);
            for (var step = first < 0 ? ~first : first; step < times.Length && times[step] < until; step++)
            {
                counts[step][visit.Rating - archive.Olds] += size;
            }
        }

        var least = LeastSeen * sizes.Values.Sum();
        var start = Array.FindIndex(counts, count => count.Sum() >= least);
        return start < 0 ? new([], []) : new(times[start..], counts[start..]);
    }
}
