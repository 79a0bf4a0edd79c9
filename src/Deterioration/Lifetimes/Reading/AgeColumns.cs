using Deterioration.Data;

namespace Deterioration.Lifetimes;

/// <summary>Reads columns of ages: as they stand, or as the time from a date of installation.</summary>
internal sealed class AgeColumns
{
    private const double SecondsInYear = 365.25 * 86_400;

    private readonly Records records;
    private readonly Dictionary<Column, Times> dates = [];
    private readonly Times? installed;
    private readonly bool areDates;

    /// <param name="records">The table.</param>
    /// <param name="installation">The dates of installation, or null if the columns hold ages.</param>
    /// <param name="columns">All that will be asked for.</param>
    /// <param name="tally">Takes the warnings.</param>
    public AgeColumns(Records records, Column? installation, IEnumerable<Column> columns, Tally tally)
    {
        this.records = records;
        if (installation is null)
        {
            return;
        }

        // A column of years beside a column of dates must lie on the same axis.
        var alone = columns.Prepend(installation).ToDictionary(column => column, column => records.Times(column, calendar: true));
        areDates = alone.Values.Any(times => times.AreDates);
        foreach (var (column, times) in alone)
        {
            dates[column] = areDates && !times.AreDates ? new TimeColumn(records, column).Read(calendar: true, besideDates: true) : times;
            tally.Warn(dates[column].Warning);
        }

        installed = dates[installation];
        if (areDates && records.Options.TimeScale is not (1 or 365.25))
        {
            throw new DeteriorationException("A time scale (--time-scale) does not apply to dates, which always give years.");
        }
    }

    /// <summary>Each row's date of installation, or NaN. Null if the columns hold ages.</summary>
    public double[]? Installed => installed?.Values;

    /// <summary>Each row's age in a column, or NaN.</summary>
    public double[] Of(Column column) => installed is null ? records.Durations(column) : [.. dates[column].Values.Select(Since)];

    /// <summary>Each row's age on a date that the user typed.</summary>
    public double[] On(string date)
    {
        var time = !areDates && NumberText.Parse(date) is var number && double.IsFinite(number)
            ? number / records.Options.TimeScale
            : Times.Parse(date, records.Options with { TimeScale = 1 });
        return [.. Enumerable.Range(0, records.Count).Select(row => Since(time, row))];
    }

    // Rounding makes equal spans of days equal numbers.
    private double Since(double time, int row) =>
        areDates ? Math.Round((time - installed![row]) * SecondsInYear) / SecondsInYear : time - installed![row];
}
