namespace Deterioration.Lifetimes;

/// <summary>Failures that lie in the cells from one place up to, but not including, another.</summary>
internal readonly record struct CellRange(int From, int To, double Failures);

/// <summary>
/// The stretches of age in which an estimate with no model can put hazard: Turnbull's innermost intervals, with Frydman's correction for
/// delayed entry. An exact failure has a cell of no width. With a hazard λ in each cell, the log-likelihood is
/// Σ over ranges failures × log(1 - exp(-the range's λ)) - Σ over cells λ × survivors.
/// </summary>
internal sealed class HazardCells
{
    public HazardCells(IReadOnlyCollection<Device> devices)
    {
        // A cell runs from an edge that opens to the next edge, if that closes.
        var edges = devices.SelectMany(device => new[] { Entry(device), Survived(device), Last(device) }).Distinct().Order().ToArray();
        var (places, ages) = (new Dictionary<(double, Side), int>(), new List<(double, double)>());
        for (var i = 0; i < edges.Length; i++)
        {
            if (i > 0 && edges[i].Side == Side.At && edges[i - 1].Side != Side.At)
            {
                ages.Add((edges[i - 1].Age, edges[i].Age));
            }

            places[edges[i]] = ages.Count;
        }

        CellRange[] ranges = [.. devices.Where(device => device.Failed)
            .AggregateBy(device => (From: places[Survived(device)], To: places[Last(device)]), 0.0, (count, device) => count + device.Count)
            .Select(range => new CellRange(range.Key.From, range.Key.To, range.Value))];
        var survivors = Cover(ages.Count, devices.Select(device => new CellRange(places[Entry(device)], places[Survived(device)], device.Count)));
        var failures = Cover(ages.Count, ranges);

        // Where a failure can lie and nobody is known to have survived, the hazard is infinite and the estimate ends.
        var count = Enumerable.Range(0, ages.Count).FirstOrDefault(cell => survivors[cell] == 0 && failures[cell] > 0, ages.Count);
        End = count < ages.Count ? ages[count] : null;
        (Ages, Survivors, Ranges) = (ages[..count], survivors[..count], Array.FindAll(ranges, range => range.To <= count));
    }

    private enum Side
    {
        JustBefore,
        At,
        JustAfter,
    }

    public IReadOnlyList<(double From, double To)> Ages { get; }

    /// <summary>The devices that were seen to live through each cell.</summary>
    public double[] Survivors { get; }

    public CellRange[] Ranges { get; }

    /// <summary>The cell after these in which survival falls to 0, if there is one.</summary>
    public (double From, double To)? End { get; }

    /// <summary>For each cell, the sum of the failures of the ranges that hold it.</summary>
    public static double[] Cover(int cells, IEnumerable<CellRange> ranges)
    {
        var sums = new double[cells + 1];
        foreach (var range in ranges)
        {
            sums[range.From] += range.Failures;
            sums[range.To] -= range.Failures;
        }

        for (var cell = 1; cell < cells; cell++)
        {
            sums[cell] += sums[cell - 1];
        }

        return sums[..cells];
    }

    private static (double Age, Side Side) Entry(Device device) => (device.Entry, Side.At);

    private static (double Age, Side Side) Survived(Device device) => (device.Survived, device.IsExactFailure ? Side.JustBefore : Side.JustAfter);

    private static (double Age, Side Side) Last(Device device) => device.Failed ? (device.Time, Side.At) : Survived(device);
}
