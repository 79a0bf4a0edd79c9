using System.Globalization;
using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>What a cell means as a date under each order of its parts. A partial date is the first day of its month or year.</summary>
internal sealed partial record DateText(DateTime? DayFirst, DateTime? MonthFirst, DateTime? YearFirst)
{
    /// <summary>A year of two digits lies in the hundred years that start here.</summary>
    public const int FirstShortYear = 1950;

    private static readonly string[] Months = [.. DateTimeFormatInfo.InvariantInfo.MonthNames[..12].Select(name => name.ToUpperInvariant())];
    private static readonly (string Name, char Letter, int YearOne)[] Eras =
        [("明治", 'M', 1868), ("大正", 'T', 1912), ("昭和", 'S', 1926), ("平成", 'H', 1989), ("令和", 'R', 2019)];

    public bool IsYearAlone { get; private init; }

    public bool HasShortYear { get; private init; }

    public DateTime? this[DateStyle order] => order switch { DateStyle.DayFirst => DayFirst, DateStyle.MonthFirst => MonthFirst, _ => YearFirst };

    /// <summary>The readings of a text, or null if it is no date under any order.</summary>
    public static DateText? Parse(string text)
    {
        if (text.Length > 60)
        {
            return null;
        }

        text = CellText.Key(text);
        var clock = Clock().Match(text);
        var date = Filler().Replace(clock.Success ? text[..clock.Index] : text, " ").Replace("元年", "1年", StringComparison.Ordinal).Trim();
        var read = Era().Match(date) is { Success: true } era ? FromEra(era) : FromParts(date);
        return read is null or { DayFirst: null, MonthFirst: null, YearFirst: null } ? null
            : !clock.Success ? read
            : TimeOfDay(clock) is { } time ? read with { DayFirst = read.DayFirst + time, MonthFirst = read.MonthFirst + time, YearFirst = read.YearFirst + time }
            : null;
    }

    /// <summary>A date from its numbers, or null if there is no such day.</summary>
    public static DateTime? Date(int year, int month, int day) =>
        year is >= 1000 and < 3000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;

    private static DateText FromEra(Match match)
    {
        var name = match.Groups["era"].Value;
        var era = Array.Find(Eras, era => era.Name[0] == name[0] || era.Letter == name[0]);
        var numbers = match.Groups["n"].Captures.Select(capture => Whole(capture.Value)).ToArray();
        return Sure(numbers[0] == 0 ? 0 : era.YearOne + numbers[0] - 1, numbers[1..]);
    }

    private static DateText? FromParts(string text)
    {
        if (Parts().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var parts = match.Groups["part"].Captures.Select(capture => capture.Value).ToList();
        if (parts.Find(part => char.IsLetter(part[0])) is { } name)
        {
            parts.Remove(name);
            var month = Array.FindIndex(Months, month => month.StartsWith(name, StringComparison.Ordinal)) + 1;
            return parts switch
            {
                _ when parts.Exists(part => char.IsLetter(part[0])) => null,
                [var year] => Sure(Year(year), month) with { HasShortYear = year.Length == 2 },
                [{ Length: 4 } year, var day] => Sure(Year(year), month, Whole(day)),
                [var day, var year] => Sure(Year(year), month, Whole(day)) with { HasShortYear = year.Length == 2 },
                _ => null,
            };
        }

        return parts switch
        {
            [{ Length: 4 } year, .. var rest] => Sure(Year(year), [.. rest.Select(Whole)]),
            [{ Length: 8 } all] => Sure(Whole(all[..4]), Whole(all[4..6]), Whole(all[6..])),
            [var month, { Length: 4 } year] => Sure(Year(year), Whole(month)),
            [var a, var b, var c] => new(Date(Year(c), Whole(b), Whole(a)), Date(Year(c), Whole(a), Whole(b)), Date(Year(a), Whole(b), Whole(c)))
            {
                HasShortYear = c.Length <= 2,
            },
            _ => null,
        };
    }

    private static DateText Sure(int year, params int[] rest)
    {
        var date = Date(year, rest.Length > 0 ? rest[0] : 1, rest.Length > 1 ? rest[1] : 1);
        return new(date, date, date) { IsYearAlone = rest.Length == 0 };
    }

    private static TimeSpan? TimeOfDay(Match clock)
    {
        var (hour, minute, half) = (Part("hour"), Part("minute"), clock.Groups["half"].Value);
        var offset = TimeSpan.FromMinutes((clock.Groups["sign"].Value == "-" ? -1 : 1) * ((60 * Part("zoneHour")) + Part("zoneMinute")));
        return hour > (half == "" ? 24 : 12) || minute >= 60 || Part("second") >= 61
            ? null
            : TimeSpan.FromSeconds((3600 * (half == "" ? hour : (hour % 12) + (half == "P" ? 12 : 0))) + (60 * minute) + Part("second")) - offset;

        double Part(string name) => clock.Groups[name] is { Success: true } group ? double.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static int Year(string digits) => digits.Length switch
    {
        4 => Whole(digits),
        2 => FirstShortYear + ((Whole(digits) + 100 - (FirstShortYear % 100)) % 100),
        _ => 0,
    };

    [GeneratedRegex(@"(?:T|,? )(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:\.[0-9]+)?))? ?(?:(?<half>[AP])\.?M\.?)? ?"
        + @"(?:Z|UTC|GMT|(?<sign>[-+])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?$")]
    private static partial Regex Clock();

    // Days of the week, and the endings of 1st and 2nd.
    [GeneratedRegex(@"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*[.,]*|\([日月火水木金土]\)|(?<=[0-9])(?:ST|ND|RD|TH)\b(?: OF)?")]
    private static partial Regex Filler();

    [GeneratedRegex(@"^(?<era>明治?|大正?|昭和?|平成?|令和?|[MTSHR])\.? ?(?<n>[0-9]{1,2})(?:[-/.年月 ]+(?<n>[0-9]{1,2})){0,2}(?:年度|[年月日.])?$")]
    private static partial Regex Era();

    [GeneratedRegex(@"^(?:(?<part>(?>[0-9]{1,8})(?![0-9])|(?>[A-Z]{3,9}))(?:年度|[-/.,年月日 ])*){1,3}$")]
    private static partial Regex Parts();
}
