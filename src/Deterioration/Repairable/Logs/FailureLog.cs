using Deterioration.Data;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Repairable;

/// <summary>The failures of one or many repairable systems, and the ages at which each was observed.</summary>
public sealed partial class FailureLog : Observations
{
    private const int MostFailures = 2_000_000_000;

    private readonly bool isSimulated;

    internal FailureLog(IReadOnlyList<SystemHistory> systems, IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings, bool isSimulated = false)
        : base(leftOut, warnings)
    {
        (Systems, this.isSimulated) = (systems, isSimulated);
        FailureCount = Total(systems.Sum(system => (long)system.Failures.Count));
        Gaps = [.. systems.SelectMany((system, index) => system.Gaps(index))];
        Count = FailureCount + Gaps.Count(gap => gap.IsOpen);
    }

    /// <summary>The systems, with tied failures settled.</summary>
    public IReadOnlyList<SystemHistory> Systems { get; }

    /// <summary>The number of failures.</summary>
    public int FailureCount { get; }

    /// <summary>The number of gaps: one for each failure, and one for each window of observation that ends without one.</summary>
    public override int Count { get; }

    /// <inheritdoc/>
    public override bool IsSimulated => isSimulated;

    internal IReadOnlyList<Gap> Gaps { get; }

    /// <summary>How the file was read.</summary>
    internal string? Reading { get; init; }

    /// <summary>Whether it was read with a column of counts.</summary>
    internal bool IsCounted { get; init; }

    /// <summary>Whether even a Poisson process, which has no need of it, takes tied failures as spaced out.</summary>
    internal bool AlwaysSpreadsTies { get; init; }

    /// <summary>The first system that was not observed from new without a break, if there is one.</summary>
    internal SystemHistory? PartlyObserved => Systems.FirstOrDefault(system => !system.IsObservedThroughout);

    internal double OldestAge => Systems.Max(system => system.End);

    internal string Summary => $"{Format.Count(FailureCount, isSimulated ? "simulated failure" : "failure")} of {Format.Count(Systems.Count, "system")}, " +
        $"observed {(PartlyObserved is null ? "" : $"in {Format.Count(Systems.Sum(system => system.Windows.Count), "window")} ")}" +
        $"up to age {Format.Significant(OldestAge)}.";

    /// <summary>Reads one event a row, in any order. A column is given by its name, or by its number from 1.</summary>
    /// <param name="file">A delimited text file or an Excel workbook.</param>
    /// <param name="time">The column of ages.</param>
    /// <param name="event">The column that tells a failure from the start and the end of observation. A system with no end row is observed to its last failure.</param>
    /// <param name="system">The column that identifies the system, if there are several.</param>
    /// <param name="failure">The events that are failures, with commas between them. By default 1, true and yes.</param>
    /// <param name="ties">What to do with failures of one system at one age. By default they are spread, except in a Poisson process.</param>
    /// <param name="options">How to read the file.</param>
    public static FailureLog Read(string file, string time, string @event, string? system = null, string? failure = null, Ties? ties = null, ReadOptions? options = null) =>
        Read(Records.Read(file, options), time, @event, system, failure, ties);

    /// <summary>Reads a data frame, as from a file.</summary>
    public static FailureLog Read(
        DataFrame frame, string time, string @event, string? system = null, string? failure = null, Ties? ties = null, ReadOptions? options = null) =>
        Read(Records.From(frame, options), time, @event, system, failure, ties);

    /// <summary>Reads a log that may have counts, dates, or its own words for the start of observation.</summary>
    public static FailureLog Read(string file, FailureLogColumns columns, ReadOptions? options = null) =>
        Read(Records.Read(file, options), columns);

    /// <summary>Reads a data frame, as from a file.</summary>
    public static FailureLog Read(DataFrame frame, FailureLogColumns columns, ReadOptions? options = null) =>
        Read(Records.From(frame, options), columns);

    /// <summary>The mean number of failures of a system up to each age, with no model.</summary>
    public MeanCumulativeFunction MeanCumulative() => new(this, null);

    /// <summary>Tests whether failures come faster or slower with age.</summary>
    public TrendTest TrendTest() => new(this);

    /// <summary>
    /// The log in the layout that <c>Read</c> takes: columns system, time and event (1 a failure, 0 the end of observation, and
    /// start where it begins late). A log read with counts has the column count, and a simulated one has its covariates.
    /// </summary>
    public override DataFrame ToDataFrame()
    {
        var rows = Systems.SelectMany(Events).ToList();
        var labels = rows.Select(row => row.IsStart ? "start" : row.Count > 0 ? "1" : "0");
        List<DataFrameColumn> columns =
        [
            new StringDataFrameColumn("system", rows.Select(row => row.System.Name)),
            new DoubleDataFrameColumn("time", rows.Select(row => row.Age)),
            PartlyObserved is null ? new Int32DataFrameColumn("event", rows.Select(row => Math.Sign(row.Count))) : new StringDataFrameColumn("event", labels),
        ];
        if (IsCounted)
        {
            columns.Add(new Int32DataFrameColumn("count", rows.Select(row => row.Count)));
        }

        columns.AddRange(Covariates.Select(covariate => Frames.FromColumn(Records[covariate.Name], [.. rows.Select(row => row.System.Rows[0])])));
        return Frames.Of(columns);
    }

    internal static FailureLog Read(Records records, string time, string @event, string? system, string? failure, Ties? ties) =>
        Read(records, new FailureLogColumns(time, @event) { System = system, Failure = failure, Ties = ties });

    internal static FailureLog Read(Records records, FailureLogColumns columns) =>
        new FailureLogReader(records, columns ?? throw new ArgumentNullException(nameof(columns))).Read();

    /// <summary>Whether a warning is that ties were spaced out, which concerns only a model that takes them so.</summary>
    internal static bool IsOfTies(string warning) => warning.StartsWith(FailureLogReader.TiesWereSpread, StringComparison.Ordinal);

    /// <summary>Passes a number of failures that a log can hold.</summary>
    internal static int Total(long failures) => failures <= MostFailures ? (int)failures
        : throw new DeteriorationException($"The counts add up to more than {Format.Count(MostFailures)} failures, which is the limit for a log.");

    internal static FailureLog Simulated(IReadOnlyList<SystemHistory> systems) => new(systems, [], [], isSimulated: true);

    internal FailureLog WithTiesAlwaysSpread() => new(Systems, LeftOut, Warnings, isSimulated)
    {
        Records = Records,
        Covariates = Covariates,
        IsCounted = IsCounted,
        AlwaysSpreadsTies = true,
    };

    internal override Report Describe() => new("Failure log", [
        new Paragraph(Summary),
        new Table(
            ["failures of a system", "systems", "mean age at the end"],
            [.. Systems.GroupBy(system => system.Failures.Count).OrderBy(same => same.Key).Select(same => new Cell[] { same.Key, same.Count(), same.Average(system => system.End) })]),

        // The spacing of ties is a warning only of a fit that uses it.
        .. Caveats().Select(block => block is Warning warning && IsOfTies(warning.Text) ? new Note(warning.Text) : block),
        .. Reading is null ? [] : new Block[] { new Note(Reading) },
    ]);

    private IEnumerable<EventRow> Events(SystemHistory system)
    {
        var starts = system.Windows.Where(window => window.From > 0).Select(window => new EventRow(system, window.From, 0, IsStart: true));
        var failures = system.Groups.SelectMany(group => IsCounted
            ? [new EventRow(system, group.Age, group.Count)]
            : Enumerable.Repeat(new EventRow(system, group.Age, 1), group.Count));
        var endsAtFailure = system.Groups is [.., var last] && last.Age == system.End;
        var ends = system.Windows.SkipLast(endsAtFailure ? 1 : 0).Select(window => new EventRow(system, window.To, 0));
        return starts.Concat(failures).Concat(ends).OrderBy(row => row.Age);
    }

    private readonly record struct EventRow(SystemHistory System, double Age, int Count, bool IsStart = false);
}
