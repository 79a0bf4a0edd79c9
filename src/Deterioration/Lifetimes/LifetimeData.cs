using Deterioration.Data;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Lifetimes;

/// <summary>Devices, one a row: the age at which each failed or was last seen working, and optionally its age at entry and its type.</summary>
public sealed partial class LifetimeData : Observations
{
    internal const string OnlyType = "all";

    internal LifetimeData(Records records, IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings, IReadOnlyList<string> usedColumns)
        : base(leftOut, warnings) => (Records, UsedColumns) = (records, usedColumns);

    /// <inheritdoc/>
    public override int Count => Devices.Length;

    /// <summary>The number of devices that failed.</summary>
    public int FailureCount => Devices.Count(device => device.Failed);

    /// <summary>The names of the types, in order of appearance. Without a group column there is one, "all".</summary>
    public IReadOnlyList<string> Types { get; internal init; } = [];

    /// <summary>For simulated data, the ε and ρ that each type was given. Otherwise empty.</summary>
    public IReadOnlyList<(string Type, double Speed, double Acceleration)> Truth { get; private init; } = [];

    /// <inheritdoc/>
    public override bool IsSimulated => Records.IsSimulated;

    internal Records Records { get; }

    /// <summary>The usable rows, without covariates.</summary>
    internal Device[] Devices { get; init; } = [];

    /// <summary>Each device's row in <see cref="Records"/>.</summary>
    internal int[] Rows { get; init; } = [];

    internal bool IsGrouped { get; init; }

    /// <summary>The columns that were read into <see cref="Devices"/>.</summary>
    internal IReadOnlyList<string> UsedColumns { get; }

    /// <summary>The event column, for a message about it. Null once data are pooled or loaded.</summary>
    internal EventLabels? Labels { get; private init; }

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
        Read(Records.Read(file, options), time, @event, entry, group, failure);

    /// <summary>Reads lifetimes from a data frame, as from a file.</summary>
    public static LifetimeData Read(
        DataFrame frame, string time, string @event, string? entry = null, string? group = null, string? failure = null, ReadOptions? options = null) =>
        Read(Records.From(frame, options), time, @event, entry, group, failure);

    /// <summary>The usable rows: type, entry, time and event, then the other columns.</summary>
    public override DataFrame ToDataFrame() => Frames.Of([
        new StringDataFrameColumn("type", Devices.Select(device => Types[device.Type])),
        new DoubleDataFrameColumn("entry", Devices.Select(device => device.Entry)),
        new DoubleDataFrameColumn("time", Devices.Select(device => device.Time)),
        new Int32DataFrameColumn("event", Devices.Select(device => device.Failed ? 1 : 0)),
        .. Records.Columns.Where(column => !UsedColumns.Contains(column.Name)).Select(column => Frames.FromColumn(column, Rows))]);

    internal static LifetimeData Read(
        Records records, string time, string @event, string? entry, string? group, string? failure, IReadOnlyList<(string, double, double)>? truth = null)
    {
        var (times, events, entries, groups) = (records[time], records[@event], entry is null ? null : records[entry], group is null ? null : records[group]);
        Column[] used = [.. new[] { times, events, entries, groups }.OfType<Column>()];
        var tally = ColumnRoles.Check(records, null, times, events, entries, groups);
        var (exits, labels) = (records.Durations(times), new EventLabels(events, failure));
        var starts = entries is null ? new double[records.Count] : records.Durations(entries);
        var (codes, names) = groups is null ? (new int[records.Count], [OnlyType]) : Identifiers.Read(records, groups, "type", tally);
        tally.Warn(labels.Reversed);
        int[] rows = [.. Enumerable.Range(0, records.Count).Where(row =>
            tally.Accept(exits[row], "time", row, times) && Require(exits[row] > 0, "the time is zero or negative", row, times)
            && Require(!events.IsMissing(row), "no event", row, events)
            && (entries is null || (tally.Accept(starts[row], "entry", row, entries) && Require(starts[row] >= 0, "the entry is negative", row, entries)))
            && Require(starts[row] < exits[row], "the entry is not before the exit", row, entries)
            && Require(codes[row] >= 0, "no type", row, groups))];
        if (rows.Length == 0)
        {
            throw tally.NothingLeft("lifetime");
        }

        var lost = Enumerable.Range(0, records.Count).Count(labels.IsFailure) - rows.Count(labels.IsFailure);
        var others = labels.Others(rows);
        tally.Warn(failure is not null || (others.Count < 2 && others is not ["\"2\""]) ? null
            : $"In column {events.Name}, {Format.List(others, 6)} counted as no failure: only 1, true and yes mean one. Name other values with failure: (--failure)."
            + (others is ["\"2\""] ? " In R's coding of 1 and 2, the failure is 2: give --failure 2." : ""));
        tally.Warn(lost == 0 ? null
            : $"The rows left out hold {Format.Count(lost, "failure")}, so lives may be overestimated. "
            + $"The first fault: {tally.LeftOut[0].Reason} ({tally.LeftOut[0].Example}).");
        tally.Warn(Ages.LookLikeDates(Array.ConvertAll(rows, row => exits[row])));
        var places = rows.Select(row => codes[row]).Distinct().Index().ToDictionary(type => type.Item, type => type.Index);
        return new LifetimeData(records, tally.LeftOut, tally.Warnings, [.. used.Select(column => column.Name)])
        {
            Devices = Array.ConvertAll(rows, row => new Device(places[codes[row]], starts[row], exits[row], labels.IsFailure(row), [])),
            Rows = rows,
            Types = [.. places.OrderBy(type => type.Value).Select(type => names[type.Key])],
            IsGrouped = groups is not null,
            Labels = labels,
            Truth = truth ?? [],
        };

        bool Require(bool condition, string reason, int row, Column? column)
        {
            if (!condition)
            {
                tally.Add(reason, row, column);
            }

            return condition;
        }
    }

    internal override Report Describe()
    {
        var types = Devices.GroupBy(device => device.Type).Select(type => (Devices: type.Count(), Failures: type.Count(device => device.Failed))).ToList();
        var late = Devices.Count(device => device.Entry > 0);
        (string Name, double[] Values)[] spreads =
        [
            ("age at failure", [.. Devices.Where(device => device.Failed).Select(device => device.Time)]),
            ("age when last seen working", [.. Devices.Where(device => !device.Failed).Select(device => device.Time)]),
            ("age at delayed entry", [.. Devices.Select(device => device.Entry).Where(entry => entry > 0)]),
            ("devices in a type", types.Count > 1 ? [.. types.Select(type => (double)type.Devices)] : []),
            ("failures in a type", types.Count > 1 ? [.. types.Select(type => (double)type.Failures)] : []),
        ];
        return new Report($"Lifetimes: {Records.Source}", [
            new Paragraph($"{Format.Count(Count, "device")}, of which {Format.Count(FailureCount)} failed"
                + (late == 0 ? "." : $" and {Format.Count(late)} entered observation late.")
                + (IsGrouped ? $" {Format.Count(types.Count, "type")}, {Format.Count(types.Count(type => type.Failures == 0))} with no failure." : "")),
            new Table(["", "count", "least", "median", "most"], [.. spreads.Where(spread => spread.Values.Length > 0).Select(spread => Row(spread.Name, [.. spread.Values.Order()]))]),
            .. Caveats(),
            .. Records.Reading is { } reading ? new[] { new Note(reading) } : []]);

        static Cell[] Row(string name, double[] sorted) => [name, sorted.Length, .. new[] { 0, 0.5, 1 }.Select(p => Numerics.Samples.Quantile(sorted, p))
            .Select(value => double.IsInteger(value) ? Cell.Fixed(value, 0) : value)];
    }
}
