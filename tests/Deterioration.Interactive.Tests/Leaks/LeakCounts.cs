using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Leaks;

/// <summary>The leaks that were found on some pipes, and the length of those pipes.</summary>
public sealed class LeakCounts : Observations
{
    internal LeakCounts(double[] leaks, double[] lengths, IReadOnlyList<LeftOutRows> leftOut)
        : base(leftOut, []) => (Leaks, Lengths) = (leaks, lengths);

    /// <inheritdoc/>
    public override int Count => Leaks.Length;

    internal double[] Leaks { get; }

    internal double[] Lengths { get; }

    internal static LeakCounts Read(Records records, string leaks, string length)
    {
        var (counts, lengths, tally) = (records[leaks], records[length], new Tally(records));
        List<int> rows = [];
        for (var row = 0; row < records.Count; row++)
        {
            if (counts.Number(row) >= 0 && lengths.Number(row) > 0)
            {
                rows.Add(row);
            }
            else
            {
                tally.Add("no count, or no positive length", row);
            }
        }

        return rows.Count > 0 ? new([.. rows.Select(counts.Number)], [.. rows.Select(lengths.Number)], tally.LeftOut) : throw tally.NothingLeft("pipe");
    }

    internal override Report Describe() => new("Leaks", [new Table(["pipes", "leaks"], [[Count, Leaks.Sum()]]), .. Caveats()]);
}
