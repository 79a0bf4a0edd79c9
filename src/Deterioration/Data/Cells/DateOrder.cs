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

    /// <summary>A test for the few dates that are written unlike the rest, and that could be read only by guessing.</summary>
    public static Predicate<DateText> Slips(List<SpeltDate> dates)
    {
        const double Few = 0.01;
        var all = Rows(dates, _ => true);

        // Among many dates that need no order of day and month, a few that do are read only if they leave one order.
        var fewHaveDays = Rows(dates, date => date.HasDay) <= Few * all;
        var isUnsettled = fewHaveDays && Orders.Count(order => dates.TrueForAll(cell => cell.Date[order] is not null)) != 1;

        // Among days, 12/25 is as likely to have lost its year as its day.
        var areDays = 2 * Rows(dates, date => date.AnyReading?.Day > 1) > all;
        var fewAreShort = Majority * Rows(dates, date => date.IsTwoShortNumbers) <= all;
        return date => date.IsTwoShortNumbers ? areDays && fewAreShort : isUnsettled && date.HasDay && IsDoubtful(date);

        static bool IsDoubtful(DateText date) =>
            date.HasShortYear || (date is { DayFirst: { } one, MonthFirst: { } other } && one != other);
    }

    /// <summary>The reading that was given, or else the one that fits. If several do and they disagree, or none does, only the user can say.</summary>
    public static DateStyle Choose(Records records, Column column, List<SpeltDate> dates)
    {
        DateStyle[] readings = dates.Exists(cell => cell.Date.FiscalYear is not null) ? [.. Orders, DateStyle.Fiscal] : Orders;
        if (readings.Contains(records.Options.Dates))
        {
            return records.Options.Dates;
        }

        var misfits = readings.ToDictionary(reading => reading, reading => Rows(dates, date => date[reading] is null));
        var best = readings.MinBy(reading => misfits[reading]);
        if (misfits[best] * Majority > Rows(dates, _ => true))
        {
            var odd = dates.Find(cell => cell.Date[best] is null);
            throw new DeteriorationException(
                $"{records.Quote(odd.Row, column)} is not {Word(best, dates)}, as other dates in the column are. "
                + $"Correct it, or give the order with {Option}, which leaves out the dates that do not fit.");
        }

        var fitting = Array.FindAll(readings, reading => misfits[reading] == misfits[best] || misfits[reading] < Majority * misfits[best]);
        var doubtful = dates.FindIndex(cell => ReadsInTwoWays(cell.Date, fitting));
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

    private static long Rows(List<SpeltDate> dates, Predicate<DateText> holds) => dates.Sum(cell => holds(cell.Date) ? cell.Count : 0);

    private static bool ReadsInTwoWays(DateText date, DateStyle[] readings)
    {
        DateTime? first = null;
        foreach (var reading in readings)
        {
            first ??= date[reading];
            if (date[reading] is { } other && other != first)
            {
                return true;
            }
        }

        return false;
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
