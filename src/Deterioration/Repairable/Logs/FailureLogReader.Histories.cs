using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

// One system's rows, as windows of observation and the failures in them.
internal sealed partial class FailureLogReader
{
    private double resolution;
    private int unended;
    private long spread;
    private int firstSpreadRow;

    // Null for a system that was never observed for any time.
    private SystemHistory? History(string name, int[] rows)
    {
        var (windows, groups) = (new List<ObservationWindow>(), new List<FailureGroup>());
        var moments = rows.GroupBy(row => ages[row]).OrderBy(same => same.Key).ToList();

        // The age at which the present window began, or null between windows.
        double? opened = moments[0].Any(IsStart) ? null : 0;
        var (lastEnd, lastStart) = (-1, -1);
        foreach (var moment in moments)
        {
            var age = moment.Key;
            var (start, end) = (Single(moment, IsStart, "start"), Single(moment, IsEnd, "end"));
            int[] failures = [.. moment.Where(labels.IsFailure)];
            var wasOpen = opened is not null;
            if (wasOpen && start >= 0 && end < 0)
            {
                throw StartedTwice(name, start);
            }

            // A failure at the very start must still fall inside its window.
            opened ??= start < 0 ? throw Unobserved(name, lastEnd, moment.First()) : failures.Length > 0 ? Math.BitDecrement(age) : age;
            if (Settle(failures) is > 0 and var count)
            {
                var span = Math.Min(resolution, age - Math.Max(opened.Value, groups.LastOrDefault().Age));
                RequireRoom(failures, count > 1 && wasOpen ? span : double.PositiveInfinity);
                groups.Add(new FailureGroup(age, count, count > 1 ? span : 0));
            }

            // An end and a start at one age leave no break.
            if (end >= 0 && !(wasOpen && start >= 0))
            {
                Close(age, end);
                (opened, lastEnd) = (null, end);
            }

            lastStart = start;
        }

        if (opened is not null)
        {
            unended += lastStart < 0 ? 1 : 0;
            Close(moments[^1].Key, lastStart);
        }

        return windows.Count == 0 ? null : new SystemHistory(name, [.. groups], [.. windows]) { Rows = rows };

        void Close(double age, int row)
        {
            if (age > opened)
            {
                windows.Add(new ObservationWindow(opened.Value, age));
            }
            else if (age > 0)
            {
                tally.AddHarmless("a window of observation of no length", row, events);
            }
        }
    }

    // The first row of a kind at one age, or -1.
    private int Single(IEnumerable<int> moment, Func<int, bool> isKind, string kind)
    {
        var first = -1;
        foreach (var row in moment.Where(isKind))
        {
            if (first < 0)
            {
                first = row;
            }
            else if (ages[row] > 0)
            {
                tally.AddHarmless($"a repeated {kind} of observation", row, events);
            }
        }

        return first;
    }

    // How many of the failures at one age to keep.
    private int Settle(int[] rows)
    {
        var total = 0;
        foreach (var row in rows)
        {
            var count = (long)Math.Min(counts?.Number(row) ?? 1, int.MaxValue);
            var tied = total > 0 ? count : Math.Max(0, count - 1);
            total = FailureLog.Total(total + count);
            if (tied == 0)
            {
                continue;
            }

            if (ties == Ties.Refuse)
            {
                throw new DeteriorationException(
                    $"{records.Quote(row, times)} is a second failure of one system at that age. Choose Ties.Spread() or Ties.Merge (--ties spread or merge).");
            }

            if (ties == Ties.Merge)
            {
                tally.AddHarmless(tied == count ? "merged with a failure at the same age" : "a count was merged into one failure", row, times);
            }
            else
            {
                firstSpreadRow = spread == 0 ? row : firstSpreadRow;
                spread += tied;
            }
        }

        return ties == Ties.Merge ? Math.Min(1, total) : total;
    }

    private void RequireRoom(int[] rows, double span)
    {
        if (span / rows.Length < 1e-14 * ages[rows[0]])
        {
            throw new DeteriorationException(
                $"{records.Quote(rows[^1], times)}: the resolution is too fine to separate tied failures. State it: Ties.Spread(resolution), or --resolution.");
        }
    }

    private void WarnOfTies()
    {
        if (spread > 0)
        {
            var poisson = ties is not null ? ""
                : " A Poisson process takes them as recorded. To compare it with another model, spread them for both: Ties.Spread() (--ties spread).";
            tally.Warn($"{TiesWereSpread}: {Format.Count(spread, "failure")} at the age of another of the same system ({records.Quote(firstSpreadRow, times)}). " +
                $"Each group is spaced evenly over one step of the clock, taken as {Format.Plain(resolution * records.Options.TimeScale)}. " +
                $"The shape of the gaps can depend on this: compare with Ties.Merge (--ties merge).{poisson}");
        }
    }

    private DeteriorationException Unobserved(string name, int end, int later) => tally.Refuse(
        $"{records.Quote(end, events)} is no failure, so it ends the observation{Of(name)} at {times.Text(end)}. " +
        $"But {records.Quote(later, times)} comes later. {SeveralSystems()}" +
        "If that event is a failure, name it as one (--failure). If observation starts or resumes, that needs a Start row (--start names another word).");

    private DeteriorationException StartedTwice(string name, int start) => tally.Refuse(
        $"{records.Quote(start, events)} starts the observation{Of(name)} at {times.Text(start)}, but it has earlier rows and no end after them. " +
        $"{SeveralSystems()}Every failure must lie between a start and an end.");

    private string Of(string name) => systems is null ? "" : $" of system {CellText.Quote(name)}";

    private string SeveralSystems() => systems is null ? "If there are several systems, name their column (--system). " : "";
}
