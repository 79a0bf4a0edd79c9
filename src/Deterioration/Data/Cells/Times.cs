using System.Globalization;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>A column of points in time. Dates lie on a linear axis of 365.25-day years, on which 1 January 2000 is 2000.</summary>
/// <param name="Values">Each row's time, or NaN.</param>
/// <param name="AreDates">Whether the column holds dates rather than numbers.</param>
/// <param name="Warning">What was assumed in reading them, if anything.</param>
/// <param name="Order">A sentence on the order of day and month, if any date depends on it.</param>
internal sealed record Times(double[] Values, bool AreDates, string? Warning = null, string? Order = null)
{
    private const double DaysInYear = 365.25;
    private static readonly DateTime Epoch = new(2000, 1, 1);

    public double this[int row] => Values[row];

    public static double FromDate(DateTime date) => 2000 + ((date - Epoch).TotalDays / DaysInYear);

    /// <summary>The date of a time, to the nearest second.</summary>
    public static DateTime ToDate(double time) => Epoch.AddSeconds(Math.Round((time - 2000) * DaysInYear * 86_400));

    /// <summary>A time as the user would write it.</summary>
    public static string Show(double time, bool isDate) => isDate ? ToDate(time).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) : Format.Plain(time);

    /// <summary>One time that the user typed, such as the date of a change of criteria.</summary>
    public static double Parse(string text, ReadOptions options)
    {
        var records = Records.From("The time given", [Column.Of("time", [text])], options with { Wide = false });
        var time = records.Times(records.Columns[0], calendar: true)[0];
        return double.IsNaN(time) ? throw new DeteriorationException($"{CellText.Quote(text)} is neither a number nor a date such as 2021-08-31.") : time;
    }
}
