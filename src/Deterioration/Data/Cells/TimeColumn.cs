using System.Globalization;

namespace Deterioration.Data;

/// <summary>Reads a column of times, deciding once for all of its cells whether numbers are dates, and in which order day and month stand.</summary>
internal sealed class TimeColumn(Records records, Column column)
{
    // Excel's serial numbers for 1927 and 2100.
    private const double FirstSerial = 10_000;
    private const double LastSerial = 73_051;
    private static readonly DateStyle[] Orders = [DateStyle.DayFirst, DateStyle.MonthFirst, DateStyle.YearFirst];
    private static readonly string Option = ReadOptions.Mention(nameof(ReadOptions.Dates));

    private readonly double[] values = column.Numbers();
    private readonly Dictionary<string, (DateText? Date, int Row)> texts = [];
    private readonly DateStyle style = records.Options.Dates;

    private string Where => $"{records.Source}, column {column.Name}";

    /// <summary>Reads the column.</summary>
    /// <param name="calendar">Whether numbers that look like dates are dates.</param>
    /// <param name="besideDates">Whether its times will be compared with dates, so that its numbers must be dates or years too.</param>
    public Times Read(bool calendar, bool besideDates = false)
    {
        var (numbers, dates) = (0, 0);
        for (var row = 0; row < values.Length; row++)
        {
            numbers += double.IsNaN(values[row]) ? 0 : 1;
            dates += double.IsNaN(values[row]) && DateAt(row) is not null ? 1 : 0;
        }

        // A stray date among hours is an unreadable cell; among years it is a date.
        var ofDates = besideDates || style == DateStyle.Excel || (dates > 0 && (dates >= numbers || Most(number => FromNumber(number) is not null)));
        var numberForm = !ofDates && calendar && numbers > 0 && style != DateStyle.Numbers && records.Options.TimeScale == 1 ? NumberForm() : null;
        if (!ofDates && numberForm is null)
        {
            return new(records.Durations(column), AreDates: false);
        }

        // Years alone stay whole numbers, so that 平成21年 and 2009 are the same time.
        var yearsAlone = style != DateStyle.Excel && values.All(number => double.IsNaN(number) || IsYear(number) || FromNumber(number) is null)
            && texts.Values.All(text => text.Date is null or { IsYearAlone: true }) && numberForm is null;
        var order = Orders.Contains(style) ? style : Order();
        var warning = numberForm is null ? ShortYears() : $"{Where}: the numbers were read as {numberForm}. If they are not dates, set {Option} to numbers.";
        for (var row = 0; row < values.Length; row++)
        {
            var number = values[row];
            var date = double.IsNaN(number) ? DateAt(row)?[order]
                : numberForm == "year.month" ? DateText.Date((int)number, (int)Math.Round(number % 1 * 100), 1)
                : FromNumber(number);
            values[row] = date is not { } day ? double.NaN
                : IsYear(number) && numberForm is null && style != DateStyle.Excel && (yearsAlone || !double.IsInteger(number)) ? number
                : yearsAlone ? day.Year
                : Times.FromDate(day);
        }

        var ordered = texts.Values.Any(text => text.Date is { } date && (date.DayFirst != date.MonthFirst || date.DayFirst != date.YearFirst));
        return new(values, !yearsAlone, warning, ordered ? $"Dates were read {Word(order)}." : null);
    }

    private static bool IsYear(double number) => number is >= 1000 and < 2200;

    private static string Word(DateStyle order) => order switch { DateStyle.DayFirst => "day-first", DateStyle.MonthFirst => "month-first", _ => "year-first" };

    private DateText? DateAt(int row)
    {
        var text = column.Text(row);
        if (!texts.TryGetValue(text, out var known))
        {
            texts[text] = known = (DateText.Parse(text), row);
        }

        return known.Date;
    }

    // Inventories write 0 and 9999 for a date that nobody knows.
    private DateTime? FromNumber(double number) => number switch
    {
        _ when IsYear(number) && style != DateStyle.Excel => new DateTime((int)number, 1, 1),
        _ when style == DateStyle.Numbers => null,
        > 60 and < LastSerial when style == DateStyle.Excel || number is >= 2200 and not 9999 => DateTime.FromOADate(number),
        >= 180_001 and <= 219_912 when double.IsInteger(number) => DateText.Date((int)number / 100, (int)number % 100, 1),
        >= 18_000_101 and <= 21_991_231 when double.IsInteger(number) => DateText.Date((int)number / 10_000, (int)number / 100 % 100, (int)number % 100),
        _ => null,
    };

    private bool Most(Func<double, bool> holds) => values.Count(number => !double.IsNaN(number) && holds(number)) >= 0.95 * values.Count(number => !double.IsNaN(number));

    private string? NumberForm() =>
        Most(number => number is >= FirstSerial and < LastSerial) ? "Excel's serial dates"
        : Most(number => number >= LastSerial && FromNumber(number) is not null) ? "dates of the form yyyymmdd or yyyymm"
        : Enumerable.Range(0, values.Length).All(row => double.IsNaN(values[row]) || IsYearDotMonth(row)) ? "year.month"
        : null;

    // Decimal years would not all fall in January and early February.
    private bool IsYearDotMonth(int row) => IsYear(values[row]) && column.Text(row) is [_, _, _, _, '.', _, _] && Math.Round(values[row] % 1 * 100) is >= 1 and <= 12;

    private string? ShortYears() => texts.Values.Any(text => text.Date is { HasShortYear: true })
        ? string.Create(CultureInfo.InvariantCulture, $"{Where}: years of two digits were read as {DateText.FirstShortYear} to {DateText.FirstShortYear + 99}.")
        : null;

    // The order that fits every date. If several do and they disagree, or none does, only the user can say.
    private DateStyle Order()
    {
        var dates = texts.Values.Where(text => text.Date is not null).Select(text => (Date: text.Date!, text.Row)).ToList();
        var fitting = Array.FindAll(Orders, order => dates.TrueForAll(cell => cell.Date[order] is not null));
        if (fitting.Length == 0)
        {
            var usual = Orders.MaxBy(order => dates.Count(cell => cell.Date[order] is not null));
            var odd = dates.Find(cell => cell.Date[usual] is null);
            throw new DeteriorationException(
                $"{records.Quote(odd.Row, column)} is not {Word(usual)}, as other dates in the column are. "
                + $"Correct it, or give the order with {Option}, which leaves out the dates that do not fit.");
        }

        foreach (var (date, row) in dates.Where(cell => fitting.Any(order => cell.Date[order] != cell.Date[fitting[0]])).Take(1))
        {
            var readings = fitting.Select(order => string.Create(CultureInfo.InvariantCulture, $"{date[order]:d MMMM yyyy} ({Word(order)})"));
            throw new DeteriorationException(
                $"{records.Quote(row, column)} could be {string.Join(" or ", readings)}, and no date in the column settles which. Give the order with {Option}.");
        }

        return fitting[0];
    }
}
