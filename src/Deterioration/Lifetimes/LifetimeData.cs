using Deterioration.Data;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Lifetimes;

/// <summary>
/// Devices: the age at which each failed, or two ages between which it did, or the age at which it was last seen working.
/// Optionally each has an age at entry and a type, and a row stands for several alike.
/// </summary>
public sealed partial class LifetimeData : Observations
{
    internal const string OnlyType = "all";

    internal LifetimeData(Records records, IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings, IReadOnlyList<string> usedColumns)
        : base(leftOut, warnings) => (Records, UsedColumns) = (records, usedColumns);

    /// <summary>The number of usable devices. A row with a count stands for that many.</summary>
    public override int Count => Devices.Sum(device => device.Count);

    /// <summary>The number of devices that failed.</summary>
    public int FailureCount => Devices.Sum(device => device.Failures);

    /// <summary>The names of the types, in order of appearance. Without a group column there is one, "all".</summary>
    public IReadOnlyList<string> Types { get; internal init; } = [];

    /// <summary>For simulated data, the ε and ρ that each type was given. Otherwise empty.</summary>
    public IReadOnlyList<(string Type, double Speed, double Acceleration)> Truth { get; internal init; } = [];

    /// <inheritdoc/>
    public override bool IsSimulated => Records.IsSimulated;

    internal Records Records { get; }

    /// <summary>The usable rows, without covariates.</summary>
    internal Device[] Devices
    {
        get;
        init => field = value.Sum(device => (long)device.Count) <= int.MaxValue ? value : throw new DeteriorationException(
            $"The counts of {Records.Source} add up to more than {Format.Count(int.MaxValue)} devices. Check that the column holds counts.");
    } = [];

    internal bool HasCounts => Devices.Any(device => device.Count > 1);

    internal bool HasIntervals => Devices.Any(device => device.IsInterval);

    /// <summary>Each device's row in <see cref="Records"/>.</summary>
    internal int[] Rows { get; init; } = [];

    internal bool IsGrouped { get; init; }

    /// <summary>The column that names the devices, if any.</summary>
    internal string? AssetColumn { get; init; }

    /// <summary>The columns that were read into <see cref="Devices"/>.</summary>
    internal IReadOnlyList<string> UsedColumns { get; }

    /// <summary>The event column, for a message about it. Null once data are pooled or loaded.</summary>
    internal EventLabels? Labels { get; init; }

    /// <summary>Reads lifetimes. A column is given by its name, or by its number from 1.</summary>
    /// <param name="file">A delimited text file or an Excel workbook.</param>
    /// <param name="time">The column of ages at failure, or at the end of observation.</param>
    /// <param name="event">The column that says whether the device failed.</param>
    /// <param name="entry">A column of ages at which observation began, where devices that failed earlier would not have been recorded.</param>
    /// <param name="group">A column of types.</param>
    /// <param name="failure">The values of the event column that mean a failure, between commas. By default 1, true and yes.</param>
    /// <param name="options">How to read the file.</param>
    public static LifetimeData Read(
        string file, string time, string @event, string? entry = null, string? group = null, string? failure = null, ReadOptions? options = null) =>
        Read(file, new LifetimeColumns { Time = time, Event = @event, Entry = entry, Group = group, Failure = failure }, options);

    /// <summary>Reads lifetimes from a data frame, as from a file.</summary>
    public static LifetimeData Read(
        DataFrame frame, string time, string @event, string? entry = null, string? group = null, string? failure = null, ReadOptions? options = null) =>
        Read(frame, new LifetimeColumns { Time = time, Event = @event, Entry = entry, Group = group, Failure = failure }, options);

    /// <summary>
    /// Reads lifetimes in any layout, with counts, failures between two ages, or dates:
    /// <c>LifetimeData.Read("tubes.csv", new LifetimeColumns { Lower = "from", Upper = "to", Count = "tubes" })</c>.
    /// </summary>
    public static LifetimeData Read(string file, LifetimeColumns columns, ReadOptions? options = null) =>
        new LifetimeReader(Records.Read(file, options), columns).Read();

    /// <summary>Reads lifetimes in any layout from a data frame, as from a file.</summary>
    public static LifetimeData Read(DataFrame frame, LifetimeColumns columns, ReadOptions? options = null) =>
        new LifetimeReader(Records.From(frame, options), columns).Read();

    /// <summary>The share surviving to each age, with no model: Kaplan and Meier's estimate, or Turnbull's where failures lie between two ages.</summary>
    /// <param name="level">The level of its pointwise limits.</param>
    public SurvivalEstimate EstimateSurvival(double level = 0.95) => level is > 0 and < 1 ? new(Devices, level, Records.Source, Warnings)
        : throw new DeteriorationException($"The level must lie between 0 and 1, such as 0.9 for 90% intervals, not {Format.Plain(level)}.");

    /// <summary>
    /// The usable rows: type, entry, time and event, then the other columns. Where failures lie between two ages, lower and upper stand
    /// for time and event. Where rows have counts, count follows them.
    /// </summary>
    public override DataFrame ToDataFrame()
    {
        List<DataFrameColumn> columns =
        [
            new StringDataFrameColumn("type", Devices.Select(device => Types[device.Type])),
            new DoubleDataFrameColumn("entry", Devices.Select(device => device.Entry)),
            new DoubleDataFrameColumn(HasIntervals ? "lower" : "time", Devices.Select(device => device.Survived)),
            HasIntervals ? new DoubleDataFrameColumn("upper", Devices.Select(device => device.Failed ? device.Time : (double?)null))
                : new Int32DataFrameColumn("event", Devices.Select(device => device.Failed ? 1 : 0)),
        ];
        if (HasCounts)
        {
            columns.Add(new Int32DataFrameColumn("count", Devices.Select(device => device.Count)));
        }

        return Frames.Of([.. columns, .. Records.Columns.Where(column => !UsedColumns.Contains(column.Name)).Select(column => Frames.FromColumn(column, Rows))]);
    }

    /// <summary>The name of the device in a row of <see cref="Records"/>, or else the row's place.</summary>
    internal string NameOf(int row) => AssetColumn is not null && Records[AssetColumn].Text(row) is { Length: > 0 } name ? name : Records.Where(row);

    internal override Report Describe()
    {
        var types = Devices.GroupBy(device => device.Type).Select(type => (Devices: type.Sum(device => device.Count), Failures: type.Sum(device => device.Failures))).ToList();
        var (late, found) = (Devices.Where(device => device.Entry > 0), Devices.Where(device => device.IsInterval));
        (string Name, IEnumerable<(double Value, int Count)> Values)[] spreads =
        [
            ("age at failure", Devices.Where(device => device.IsExactFailure).Select(device => (device.Time, device.Count))),
            ("age when found failed", found.Select(device => (device.Time, device.Count))),
            ("time in which it can have failed", found.Select(device => (device.Time - device.Survived, device.Count))),
            ("age when last seen working", Devices.Where(device => !device.Failed).Select(device => (device.Time, device.Count))),
            ("age at delayed entry", late.Select(device => (device.Entry, device.Count))),
            ("devices in a type", types.Count > 1 ? types.Select(type => ((double)type.Devices, 1)) : []),
            ("failures in a type", types.Count > 1 ? types.Select(type => ((double)type.Failures, 1)) : []),
        ];
        return new Report($"Lifetimes: {Records.Source}", [
            new Paragraph($"{Format.Count(Count, "device")}{(HasCounts ? $" in {Format.Count(Devices.Length, "row")}" : "")}, of which {Format.Count(FailureCount)} failed"
                + (late.Any() ? $" and {Format.Count(late.Sum(device => device.Count))} entered observation late." : ".")
                + (IsGrouped ? $" {Format.Count(types.Count, "type")}, {Format.Count(types.Count(type => type.Failures == 0))} with no failure." : "")),
            new Table(["", "count", "least", "median", "most"], [.. spreads.Where(spread => spread.Values.Any()).Select(spread => Spread(spread.Name, [.. spread.Values.Order()]))]),
            .. Caveats(),
            .. Records.Reading is { } reading ? new[] { new Note(reading) } : []]);
    }

    private static Cell[] Spread(string name, (double Value, int Count)[] sorted)
    {
        var total = sorted.Sum(each => each.Count);
        double[] values = [sorted[0].Value, (Ranked((total - 1) / 2) + Ranked(total / 2)) / 2, sorted[^1].Value];
        return [name, total, .. values.Select(value => double.IsInteger(value) ? Cell.Fixed(value, 0) : value)];

        double Ranked(int rank) => sorted.First(each => (rank -= each.Count) < 0).Value;
    }
}
