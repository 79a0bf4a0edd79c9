using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Counts the rows that a reader leaves out, by reason, and gathers its warnings. When strict, it refuses the first such row.</summary>
internal sealed class Tally(Records records, bool strict)
{
    private readonly Dictionary<string, (int Count, string Example)> reasons = [];
    private readonly List<string> warnings = [];

    /// <summary>A reader's tally, which starts with what was left out of the file before it became a table.</summary>
    public Tally(Records records)
        : this(records, records.Options.Strict)
    {
        foreach (var rows in records.LeftOut)
        {
            reasons[rows.Reason] = (rows.Count, rows.Example);
        }
    }

    public IReadOnlyList<LeftOutRows> LeftOut => [.. reasons.Select(entry => new LeftOutRows(entry.Key, entry.Value.Count, entry.Value.Example))];

    public IReadOnlyList<string> Warnings => [.. warnings];

    /// <summary>A table of the rows left out, or nothing if there are none.</summary>
    public static IEnumerable<Block> Describe(IReadOnlyList<LeftOutRows> leftOut)
    {
        List<Cell[]> cells = [.. leftOut.Select(rows => new Cell[] { rows.Reason, rows.Count, rows.Example })];
        return leftOut.Count == 0 ? [] : [new Table(["why", "rows", "first"], cells, "Left out") { Caveat = "Left out." + Sentences(leftOut) }];
    }

    /// <summary>Adds up two accounts, reason by reason.</summary>
    public static IReadOnlyList<LeftOutRows> Sum(IEnumerable<LeftOutRows> first, IEnumerable<LeftOutRows> second) =>
        [.. first.Concat(second).GroupBy(rows => rows.Reason).Select(same => same.First() with { Count = same.Sum(rows => rows.Count) })];

    public static DeteriorationException Refusal(string where, string reason) =>
        new($"{where}: {reason}. Strict reading refuses such a row; without it the row is left out and counted.");

    /// <summary>Leaves out a faulty row. The reason is a short phrase, the same for every such row: "the interval is not positive".</summary>
    public void Add(string reason, int row, Column? column = null)
    {
        if (strict)
        {
            throw Refusal(records.Quote(row, column), reason);
        }

        AddHarmless(reason, row, column);
    }

    /// <summary>Counts a row that is not used but is no fault, such as a repeat, so that strict reading accepts it.</summary>
    public void AddHarmless(string reason, int row, Column? column = null)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(reasons, reason, out var seen);
        entry = (entry.Count + 1, seen ? entry.Example : records.Quote(row, column));
    }

    /// <summary>Whether a value read from a cell is usable. If it is NaN, the row is left out as "no WHAT" or "unreadable WHAT".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accept(double value, string what, int row, Column column)
    {
        if (double.IsNaN(value))
        {
            Add((column.IsMissing(row) ? "no " : "unreadable ") + what, row, column);
        }

        return !double.IsNaN(value);
    }

    public void Warn(string? warning)
    {
        if (warning is not null && !warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }

    /// <summary>The error for data of which nothing is usable, with the reasons.</summary>
    public DeteriorationException NothingLeft(string what) => Refuse($"{records.Source} gives no usable {what}.{Sentences(LeftOut)}");

    /// <summary>An error that keeps the warnings so far, which often name its cause.</summary>
    public DeteriorationException Refuse(string message) => new(string.Join(' ', [.. warnings, message]));

    private static string Sentences(IEnumerable<LeftOutRows> leftOut) =>
        string.Concat(leftOut.Select(rows => $" {Format.Count(rows.Count, "row")}: {rows.Reason} ({rows.Example})."));
}
