using System.Globalization;

namespace Deterioration.Data;

/// <summary>One spelling in a column of dates.</summary>
/// <param name="Date">Its readings.</param>
/// <param name="Row">The first row that has it.</param>
/// <param name="Count">The number of rows that do.</param>
internal readonly record struct SpeltDate(DateText Date, int Row, int Count);

/// <summary>Chooses the one reading of a column's dates that fits them all, or all but a few slips.</summary>
internal static class DateOrder
{
    // A reading stands if a twentieth of the dates at most go against it, and twenty times as many go against each rival.
    private const int Majority = 20;

    private static readonly DateStyle[] Orders = [DateStyle.DayFirst, DateStyle.MonthFirst, DateStyle.YearFirst];
    private static readonly string Option = ReadOptions.Mention(nameof(ReadOptions.Dates));

    /// <summary>The reading that was given, or else the one that fits. If several do and they disagree, or none does, only the user can say.</summary>
    public static DateStyle Choose(Records records, Column column, List<SpeltDate> dates)
    {
        DateStyle[] readings = dates.Exists(cell => cell.Date.FiscalYear is not null) ? [.. Orders, DateStyle.Fiscal] : Orders;
        if (readings.Contains(records.Options.Dates))
        {
            return records.Options.Dates;
        }

        var misfits = readings.ToDictionary(reading => reading, reading => dates.Where(cell => cell.Date[reading] is null).Sum(cell => (long)cell.Count));
        var best = readings.MinBy(reading => misfits[reading]);
        if (misfits[best] * Majority > dates.Sum(cell => cell.Count))
        {
            var odd = dates.Find(cell => cell.Date[best] is null);
            throw new DeteriorationException(
                $"{records.Quote(odd.Row, column)} is not {Word(best, dates)}, as other dates in the column are. "
                + $"Correct it, or give the order with {Option}, which leaves out the dates that do not fit.");
        }

        var fitting = Array.FindAll(readings, reading => misfits[reading] == misfits[best] || misfits[reading] < Majority * misfits[best]);
        var doubtful = dates.FindIndex(cell => fitting.Select(reading => cell.Date[reading]).OfType<DateTime>().Distinct().Skip(1).Any());
        if (doubtful < 0)
        {
            return best;
        }

        var date = dates[doubtful].Date;
        var choices = fitting.Where(reading => date[reading] is not null).GroupBy(reading => date[reading])
            .Select(same => date.HasDay ? same.First() : same.Last())
            .Select(reading => $"{Show(date, reading)} ({Word(reading, dates)})");
        throw new DeteriorationException(
            $"{records.Quote(dates[doubtful].Row, column)} could be {string.Join(" or ", choices)}, and no date in the column settles which. "
            + $"Give the word in brackets with {Option}.");
    }

    /// <summary>A sentence on the reading, if any date depends on it.</summary>
    public static string? Describe(DateStyle reading, List<SpeltDate> dates)
    {
        if (reading == DateStyle.Fiscal)
        {
            return "Fiscal years were read as the year in which they start.";
        }

        var matters = dates.Exists(cell => cell.Date.DayFirst != cell.Date.MonthFirst || cell.Date.DayFirst != cell.Date.YearFirst);
        return matters ? $"Dates were read {Word(reading, dates)}." : null;
    }

    private static string Word(DateStyle reading, List<SpeltDate> dates) => reading switch
    {
        DateStyle.Fiscal => "fiscal",
        DateStyle.YearFirst => "year-first",

        // With no days, the two orders that put the year last are one.
        DateStyle.DayFirst when dates.Exists(cell => cell.Date is { HasDay: true, DayFirst: not null }) => "day-first",
        _ => "month-first",
    };

    private static string Show(DateText date, DateStyle reading)
    {
        var form = reading == DateStyle.Fiscal ? "'the fiscal year from' yyyy" : date.HasDay ? "d MMMM yyyy" : "MMMM yyyy";
        return date[reading]!.Value.ToString(form, CultureInfo.InvariantCulture);
    }
}
