using System.Globalization;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Reads a column of times, deciding once for all of its cells whether numbers are dates, and how its dates are written.</summary>
internal sealed class TimeColumn(Records records, Column column)
{
    /// <summary>The share of a column's numbers that must have a form for the rest to be taken as slips.</summary>
    public const double MostShare = 0.95;

    // Excel's serial numbers for 1927 and 2100.
    private const double FirstSerial = 10_000;
    private const double LastSerial = 73_051;
    private static readonly string Option = ReadOptions.Mention(nameof(ReadOptions.Dates));

    private readonly Dictionary<string, DateText?> texts = [];
    private readonly DateStyle style = records.Options.Dates;
    private double[] values = [];

    private string Where => $"{records.Source}, column {column.Name}";

    /// <summary>Reads the column.</summary>
    /// <param name="calendar">Whether numbers that look like dates are dates.</param>
    /// <param name="besideDates">Whether its times will be compared with dates, so that its numbers must be dates or years too.</param>
    public Times Read(bool calendar, bool besideDates = false)
    {
        var mayBeDates = calendar && style != DateStyle.Numbers && records.Options.TimeScale == 1 && !records.IsSimulated;
        var dotted = mayBeDates && style != DateStyle.Excel ? new DottedMonths(records, column) : null;
        var times = dotted?.Read() ?? ReadCells(mayBeDates, besideDates);
        RefuseTwoForms(times);
        return times.AreDates ? times : times with { Warning = times.Warning ?? dotted?.Doubt() };
    }

    private static bool IsYear(double number) => number is >= 1000 and < 2200;

    private Times ReadCells(bool mayBeDates, bool besideDates)
    {
        values = column.Numbers();
        var numbers = values.Count(number => !double.IsNaN(number) && number is not (0 or 9999));
        var dates = Spellings();
        var written = dates.Sum(cell => cell.Count);

        // A stray date among hours is an unreadable cell; among years it is a date.
        var ofDates = besideDates || style == DateStyle.Excel || (written > 0 && (written >= numbers || Most(number => FromNumber(number) is not null)));
        var numberForm = !ofDates && mayBeDates && numbers > 0 ? NumberForm() : null;
        if (!ofDates && numberForm is null)
        {
            return new(records.Durations(column), AreDates: false);
        }

        // Years alone stay whole numbers, so that 平成21年 and 2009 are the same time.
        var order = DateOrder.Choose(records, column, dates);
        var yearsAlone = style != DateStyle.Excel && numberForm is null
            && values.All(number => double.IsNaN(number) || IsYear(number) || FromNumber(number) is null)
            && (order == DateStyle.Fiscal || dates.TrueForAll(cell => cell.Date.IsYearAlone));
        var areShort = dates.Exists(cell => cell.Date.HasShortYear && cell.Date[order] is not null);
        for (var row = 0; row < values.Length; row++)
        {
            // Among dates such as 12/97, the number 1297 has lost its stroke and is no year.
            values[row] = areShort && values[row] is < 1900 or (> 2100 and < FirstSerial) && !IsMonthDotYear(row) ? double.NaN : TimeAt(row, order, yearsAlone);
        }

        var warning = numberForm is not null ? $"{Where}: the numbers were read as {numberForm}. If they are not dates, set {Option} to numbers."
            : areShort ? string.Create(CultureInfo.InvariantCulture, $"{Where}: years of two digits were read as {DateText.FirstShortYear} to {DateText.FirstShortYear + 99}.")
            : null;
        return new(values, !yearsAlone, warning, DateOrder.Describe(order, dates));
    }

    private double TimeAt(int row, DateStyle order, bool yearsAlone)
    {
        var number = values[row];
        if (column.IsRounded(row))
        {
            throw new DeteriorationException(
                $"{records.Quote(row, column)} is a date that was stored as a number and rounded. Give the file itself rather than DataFrame.LoadCsv.");
        }

        if (IsYear(number) && style != DateStyle.Excel && (yearsAlone || !double.IsInteger(number)))
        {
            return number;
        }

        var date = double.IsNaN(number) || IsMonthDotYear(row) ? DateAt(row)?[order] : FromNumber(number);
        return date is not { } day ? double.NaN : yearsAlone ? day.Year : Times.FromDate(day);
    }

    // 06.2017, among dates such as 15.06.2017.
    private bool IsMonthDotYear(int row) => values[row] < 13 && column.Text(row) is [.., '.', '1' or '2', _, _, _];

    private List<SpeltDate> Spellings()
    {
        var spellings = new Dictionary<string, SpeltDate>();
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]) && DateAt(row) is { } date)
            {
                var text = column.Text(row);
                spellings[text] = spellings.TryGetValue(text, out var seen) ? seen with { Count = seen.Count + 1 } : new(date, row, 1);
            }
        }

        // Among many dates that need no order of day and month, a few that do, and cannot show it or their century, are slips.
        const double Few = 0.01;
        var withDays = spellings.Where(cell => cell.Value.Date.HasDay).ToList();
        if (style == DateStyle.Detect && withDays.Sum(cell => cell.Value.Count) <= Few * spellings.Sum(cell => cell.Value.Count))
        {
            foreach (var (text, _) in withDays.Where(cell => IsDoubtful(cell.Value.Date)))
            {
                spellings.Remove(text);
                texts[text] = null;
            }
        }

        return [.. spellings.Values];

        static bool IsDoubtful(DateText date) => date.HasShortYear || (date is { DayFirst: { } one, MonthFirst: { } other } && one != other);
    }

    private DateText? DateAt(int row)
    {
        var text = column.Text(row);
        if (!texts.TryGetValue(text, out var known))
        {
            texts[text] = known = DateText.Parse(text);
        }

        return known;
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

    private bool Most(Func<double, bool> holds) =>
        values.Count(number => !double.IsNaN(number) && holds(number)) >= MostShare * values.Count(number => !double.IsNaN(number));

    private string? NumberForm() =>
        Most(number => number is >= FirstSerial and < LastSerial) ? "Excel's serial dates"
        : Most(number => number >= LastSerial && (FromNumber(number) is not null || IsRoundedDate(number))) ? "dates of the form yyyymmdd or yyyymm"
        : null;

    // A single-precision 20210831 is 20210832.
    private bool IsRoundedDate(double number) => number is >= 18_000_101 and <= 21_991_232 && column.IsRounded(Array.IndexOf(values, number));

    // Slips are few, and codes for "unknown" repeat. Many different cells that cannot be read are a second way of writing times.
    private void RefuseTwoForms(Times times)
    {
        const int FewSpellings = 2;
        const double FewRows = 0.1;
        var unread = Enumerable.Range(0, column.Count).Where(row => double.IsNaN(times[row]) && column.Text(row).Any(char.IsDigit)).ToList();
        var read = times.Values.Count(time => !double.IsNaN(time));
        var repeated = unread.CountBy(column.Text).ToList();
        var odd = unread.Count - repeated.Select(same => same.Value).OrderDescending().Take(FewSpellings).Sum();
        if (style != DateStyle.Detect || read == 0 || odd == 0 || odd < FewRows * read)
        {
            return;
        }

        throw new DeteriorationException(
            $"{Where} is written in more than one way: {Format.Count(read, "cell")} such as {CellText.Quote(column.Text(Array.FindIndex(times.Values, double.IsFinite)))} "
            + $"can be read, and {Format.Count(unread.Count)} cannot ({records.Quote(unread[0], column)}). "
            + $"Write them alike, or give the form with {Option}, which leaves out the rest.");
    }
}
