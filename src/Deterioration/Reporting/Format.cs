using System.Globalization;

namespace Deterioration.Reporting;

/// <summary>Numbers and lists for people to read, the same under every culture.</summary>
internal static class Format
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Rounds to significant digits, keeping trailing zeros.</summary>
    public static string Significant(double value, int digits = 4)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return Plain(value);
        }

        // The exponent after rounding, so that 9.9996 shows as 10.00.
        var scientific = value.ToString("0." + new string('0', digits - 1) + "e0", Invariant);
        var exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('e', StringComparison.Ordinal) + 1), Invariant);
        return exponent is < -4 or > 8 ? scientific : Fixed(value, Math.Max(0, digits - 1 - exponent));
    }

    public static string Fixed(double value, int decimals)
    {
        if (!double.IsFinite(value) || Math.Abs(value) >= 1e9)
        {
            return Significant(value);
        }

        var text = value.ToString("F" + decimals.ToString(Invariant), Invariant);
        return text.AsSpan().IndexOfAnyInRange('1', '9') < 0 ? text.TrimStart('-') : text;
    }

    /// <summary>A number that the user gave, with no padding.</summary>
    public static string Plain(double value) =>
        double.IsInfinity(value) ? (value > 0 ? "∞" : "-∞") : value.ToString("G7", Invariant);

    public static string Count(long count) => count.ToString("N0", Invariant);

    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A share to a tenth of a percent, or in full if it is a short decimal, as levels and their tails are: 99.75%.</summary>
    public static string Percent(double share)
    {
        var percent = 100 * share;
        var isShort = Math.Abs(percent - Math.Round(percent, 7)) < 1e-12;
        return percent.ToString(isShort ? "0.#######" : "0.#", Invariant) + "%";
    }

    /// <summary>"a, b, c", cut short where it would be too long to read.</summary>
    public static string List(IEnumerable<string> items, int most = 30)
    {
        var all = items.ToList();
        return all.Count == 0 ? "none" : string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {Count(all.Count - most)} more" : "");
    }
}
