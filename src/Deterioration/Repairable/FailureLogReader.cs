using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>Turns rows of events into the histories of systems, counting what it cannot use.</summary>
internal sealed class FailureLogReader
{
    private readonly Records records;
    private readonly Column times;
    private readonly Column events;
    private readonly Column? systems;
    private readonly Ties ties;
    private readonly Tally tally;
    private readonly double[] ages;
    private readonly EventLabels labels;
    private readonly List<int> spreadRows = [];
    private double resolution;

    public FailureLogReader(Records records, string time, string @event, string? system, string? failure, Ties ties)
    {
        (this.records, this.ties, times, events, systems) = (records, ties, records[time], records[@event], system is null ? null : records[system]);
        tally = ColumnRoles.Check(records, systems, times, events);
        (ages, labels) = (records.Durations(times), new EventLabels(events, failure));
    }

    public FailureLog Read()
    {
        var (codes, names) = systems is null ? (new int[records.Count], ["1"]) : Identifiers.Read(records, systems, "system", tally);
        tally.Warn(labels.Reversed);
        var rows = Enumerable.Range(0, records.Count).Where(row => IsUsable(row, codes[row])).ToList();
        if (rows.Count == 0)
        {
            throw tally.NothingLeft("events. Times must be ages: numbers, counted from when each system was new");
        }

        labels.RequireFailure(records);
        double[] distinct = [0, .. rows.Select(row => ages[row]).Distinct().Order()];
        resolution = ties.Resolution / records.Options.TimeScale ?? distinct.Zip(distinct.Skip(1), (first, second) => second - first).Min();
        var bySystem = rows.GroupBy(row => codes[row]).ToList();
        tally.Warn(GapsAsTimes.InLog(bySystem.ConvertAll(own => own.Select(row => Event(own.Key, row)).ToList()), times));
        var histories = bySystem.ConvertAll(own => History(names[own.Key], own));
        if (spreadRows.Count > 0)
        {
            tally.Warn($"Tied failures were spread out: {Format.Count(spreadRows.Count, "failure")} at the age of another of the same system ({records.Quote(spreadRows[0], times)}). " +
                $"Each group is spaced evenly over one step of the clock, taken as {Format.Plain(resolution * records.Options.TimeScale)}. " +
                "The shape of the gaps can depend on this: compare with Ties.Merge (--ties merge).");
        }

        // A misspelt last failure would otherwise pass as the end of observation.
        if (labels.Others(rows.Where(row => ages[row] > 0)) is [_, _, ..] ends)
        {
            tally.Warn($"The events {Format.List(ends, 6)} were all taken as the end of observation. If one means a failure, name it (failure:, or --failure).");
        }

        // Ending at a failure is a proper design for one test rig. In a fleet it usually means that the end rows were forgotten.
        if (bySystem.Count > 1 && bySystem.Count(own => own.All(labels.IsFailure)) is > 0 and var unended)
        {
            tally.Warn($"There is no end of observation for {Format.Count(unended, "system")}: each is taken to be observed to its last failure. " +
                "If observation went on, the rate of failure is overstated.");
        }

        tally.Warn(Ages.LookLikeDates([.. histories.SelectMany(history => history.Failures.Append(history.End)).Distinct()]));
        return new FailureLog(histories, tally.LeftOut, tally.Warnings) { Reading = records.Reading };
    }

    private Visit Event(int system, int row) => new(system, ages[row], labels.IsFailure(row) ? 0 : 1, row, IsBuilt: false);

    private bool IsUsable(int row, int system)
    {
        if (!tally.Accept(ages[row], "time", row, times))
        {
            return false;
        }

        var (fault, column) = system < 0 ? ("no system", systems)
            : events.IsMissing(row) ? ("no event", events)
            : ages[row] < 0 ? ("the time is negative", times)
            : ages[row] == 0 && labels.IsFailure(row) ? ("a failure at time 0, before any service", times) : (null, null);
        if (fault is not null)
        {
            tally.Add(fault, row, column);
        }
        else if (ages[row] == 0)
        {
            tally.AddHarmless("the start of observation, which is no event", row, events);
        }

        return fault is null && ages[row] > 0;
    }

    private SystemHistory History(string name, IEnumerable<int> rows)
    {
        var ordered = rows.OrderBy(row => ages[row]).ToList();
        var ends = ordered.FindAll(row => !labels.IsFailure(row));
        if (ends.Count > 0 && ages[ends[0]] < ages[ordered[^1]])
        {
            throw tally.Refuse(
                $"{records.Quote(ends[0], events)} is no failure, so it ends the observation{(systems is null ? "" : $" of system {CellText.Quote(name)}")} " +
                $"at {times.Text(ends[0])}. But {records.Quote(ordered[^1], times)} comes later. " +
                (systems is null ? "If there are several systems, name their column (--system). " : "") +
                "If that event is a failure, name it as one (--failure). Observation must start at age 0 and end once.");
        }

        ends.Skip(1).ToList().ForEach(row => tally.AddHarmless("a repeated end of observation", row, events));
        var failures = new List<double>();
        foreach (var tied in ordered.Where(labels.IsFailure).GroupBy(row => ages[row]))
        {
            var count = Settle([.. tied]);
            var span = Math.Min(resolution, tied.Key - failures.LastOrDefault());
            if (count > 1 && span / count < 1e-14 * tied.Key)
            {
                throw new DeteriorationException($"{records.Quote(tied.Last(), times)}: the resolution is too fine to separate tied failures. State it: Ties.Spread(resolution), or --resolution.");
            }

            failures.AddRange(Enumerable.Range(1, count).Select(place => tied.Key - (span * (count - place) / count)));
        }

        return new SystemHistory(name, [.. failures], ages[ordered[^1]]);
    }

    // How many of the failures at one age to keep.
    private int Settle(int[] rows)
    {
        foreach (var row in rows.Skip(1))
        {
            if (ties == Ties.Refuse)
            {
                throw new DeteriorationException(
                    $"{records.Quote(row, times)} is a second failure of one system at that age. Choose Ties.Spread() or Ties.Merge (--ties spread or merge).");
            }

            if (ties == Ties.Merge)
            {
                tally.AddHarmless("merged with a failure at the same age", row, times);
            }
            else
            {
                spreadRows.Add(row);
            }
        }

        return ties == Ties.Merge ? 1 : rows.Length;
    }
}
