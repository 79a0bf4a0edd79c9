using System.Globalization;
using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>Reads lengths of time: numbers in the file's own unit, or a spreadsheet's hours and minutes as hours.</summary>
internal static partial class DurationColumn
{
    /// <summary>A length of time as a spreadsheet shows it: 36:15:00.</summary>
    public static string Write(TimeSpan span)
    {
        var size = TimeSpan.FromMilliseconds(Math.Round(span.Duration().TotalMilliseconds));
        var seconds = size.Seconds + (size.Milliseconds / 1000.0);
        return string.Create(CultureInfo.InvariantCulture, $"{(span < TimeSpan.Zero ? "-" : "")}{(long)size.TotalHours}:{size.Minutes:00}:{seconds:00.###}");
    }

    /// <summary>Each row's length, or NaN.</summary>
    public static double[] Read(Records records, Column column)
    {
        var values = column.Numbers();
        var numbers = values.Count(value => Math.Abs(value) > 0);
        var others = Enumerable.Range(0, values.Length).Where(row => double.IsNaN(values[row]) && !column.IsMissing(row)).ToList();
        var clocks = others.Select(row => (Row: row, Hours: Hours(column.Text(row)))).Where(cell => !double.IsNaN(cell.Hours)).ToList();
        if (numbers == 0 && clocks.Count == 0 && others.Count > 0 && IsEarlyDate(column.Text(others[0])))
        {
            throw new DeteriorationException(
                $"{records.Quote(others[0], column)} looks like a number of days that a spreadsheet shows as a date. "
                + "Format the column as numbers, and save it again.");
        }

        // To a spreadsheet a plain number among hours and minutes is days, and to its user it may be hours.
        if (Math.Min(numbers, clocks.Count) > Math.Max(1, (1 - TimeColumn.MostShare) * (numbers + clocks.Count)))
        {
            var plain = Array.FindIndex(values, value => Math.Abs(value) > 0);
            throw new DeteriorationException(
                $"{records.Quote(clocks[0].Row, column)} is hours and minutes, but {records.Quote(plain, column)} "
                + "is a plain number, whose unit is not known. Write the whole column in one way.");
        }

        if (clocks.Count > numbers)
        {
            values = Array.ConvertAll(values, value => value == 0 ? 0 : double.NaN);
            clocks.ForEach(cell => values[cell.Row] = cell.Hours);
        }

        return values;
    }

    private static bool IsEarlyDate(string text) => DateText.Parse(text)?.AnyReading?.Year is >= 1899 and < 1930;

    private static double Hours(string text)
    {
        if (Clock().Match(CellText.Plain(text)) is not { Success: true } match)
        {
            return double.NaN;
        }

        var hours = (24 * Part("days")) + Part("hours") + (Part("minutes") / 60) + (Part("seconds") / 3600);
        return match.Groups["minus"].Success ? -hours : hours;

        double Part(string name) => match.Groups[name] is { Success: true } group ? NumberText.Parse(group.Value.Replace(',', '.')) : 0;
    }

    // The days are as pandas writes them (2 days 12:00:00), or .NET (2.12:00:00).
    [GeneratedRegex(@"^(?<minus>-)?(?:(?<days>[0-9]+)(?: days?,? |\.))?(?<hours>[0-9]+):(?<minutes>[0-5][0-9])(?::(?<seconds>[0-5][0-9](?:[.,][0-9]+)?))?$")]
    private static partial Regex Clock();
}
