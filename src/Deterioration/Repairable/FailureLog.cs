using Deterioration.Data;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Repairable;

/// <summary>The span from one failure, or age 0, to the next; if it is open, to the end of observation.</summary>
internal readonly record struct Gap(int System, double From, double To, bool IsOpen);

/// <summary>The failure times of one or many repairable systems, each observed from new.</summary>
public sealed partial class FailureLog : Observations
{
    private readonly bool isSimulated;

    internal FailureLog(IReadOnlyList<SystemHistory> systems, IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings, bool isSimulated = false)
        : base(leftOut, warnings)
    {
        (Systems, FailureCount, this.isSimulated) = (systems, systems.Sum(system => system.Failures.Count), isSimulated);
        var gaps = new List<Gap>();
        foreach (var (index, system) in systems.Index())
        {
            var last = 0.0;
            foreach (var age in system.Failures)
            {
                gaps.Add(new Gap(index, last, age, IsOpen: false));
                last = age;
            }

            if (system.End > last)
            {
                gaps.Add(new Gap(index, last, system.End, IsOpen: true));
            }
        }

        Gaps = gaps;
    }

    /// <summary>The systems, with tied failures settled.</summary>
    public IReadOnlyList<SystemHistory> Systems { get; }

    /// <summary>The number of failures.</summary>
    public int FailureCount { get; }

    /// <summary>The number of gaps: one for each failure, and one for each system observed beyond its last failure.</summary>
    public override int Count => Gaps.Count;

    /// <inheritdoc/>
    public override bool IsSimulated => isSimulated;

    internal IReadOnlyList<Gap> Gaps { get; }

    /// <summary>How the file was read.</summary>
    internal string? Reading { get; init; }

    internal double OldestAge => Systems.Max(system => system.End);

    internal string Summary => $"{Format.Count(FailureCount, isSimulated ? "simulated failure" : "failure")} of {Format.Count(Systems.Count, "system")}, " +
        $"observed up to age {Format.Significant(OldestAge)}.";

    /// <summary>Reads one event a row, in any order. A column is given by its name, or by its number from 1.</summary>
    /// <param name="file">A delimited text file or an Excel workbook.</param>
    /// <param name="time">The column of ages.</param>
    /// <param name="event">The column that tells a failure from the end of observation. A system with no end row is observed to its last failure.</param>
    /// <param name="system">The column that identifies the system, if there are several.</param>
    /// <param name="failure">The events that are failures, with commas between them. By default 1, true and yes.</param>
    /// <param name="ties">What to do with failures of one system at one age. By default, <see cref="Ties.Spread"/>.</param>
    /// <param name="options">How to read the file.</param>
    public static FailureLog Read(string file, string time, string @event, string? system = null, string? failure = null, Ties? ties = null, ReadOptions? options = null) =>
        Read(Records.Read(file, options), time, @event, system, failure, ties);

    /// <summary>Reads a data frame, as from a file.</summary>
    public static FailureLog Read(
        DataFrame frame, string time, string @event, string? system = null, string? failure = null, Ties? ties = null, ReadOptions? options = null) =>
        Read(Records.From(frame, options), time, @event, system, failure, ties);

    /// <summary>The mean number of failures of a system up to each age, with no model.</summary>
    public MeanCumulativeFunction MeanCumulative() => new(this, null);

    /// <summary>Tests whether failures come faster or slower with age.</summary>
    public TrendTest TrendTest() => new(this);

    /// <summary>The log in the layout that <c>Read</c> takes: columns system, time and event (1 a failure, 0 the end of observation).</summary>
    public override DataFrame ToDataFrame() => new(
        new StringDataFrameColumn("system", Gaps.Select(gap => Systems[gap.System].Name)),
        new DoubleDataFrameColumn("time", Gaps.Select(gap => gap.To)),
        new Int32DataFrameColumn("event", Gaps.Select(gap => gap.IsOpen ? 0 : 1)));

    internal static FailureLog Read(Records records, string time, string @event, string? system, string? failure, Ties? ties) =>
        new FailureLogReader(records, time, @event, system, failure, ties ?? Ties.Spread()).Read();

    internal static FailureLog Simulated(IReadOnlyList<SystemHistory> systems) => new(systems, [], [], isSimulated: true);

    internal override Report Describe() => new("Failure log", [
        new Paragraph(Summary),
        new Table(
            ["failures of a system", "systems", "mean age at the end"],
            [.. Systems.GroupBy(system => system.Failures.Count).OrderBy(same => same.Key).Select(same => new Cell[] { same.Key, same.Count(), same.Average(system => system.End) })]),
        .. Caveats(),
        .. Reading is null ? [] : new Block[] { new Note(Reading) },
    ]);
}
