using System.Globalization;
using System.Text.RegularExpressions;

namespace Deterioration.Views.Pictures;

/// <summary>How the numbers on an axis or a contour are written: the common cases of Plotly's formats, and its default.</summary>
/// <param name="IsPercent">Whether shares are written in per cent.</param>
/// <param name="Decimals">The number of decimals, or null for as many as a number needs.</param>
internal readonly partial record struct TickFormat(bool IsPercent, int? Decimals)
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private bool InPowers { get; init; }

    /// <summary>Reads formats such as "~%", ".0%" and ".2f". Null for any other.</summary>
    public static TickFormat? Parse(string format)
    {
        var match = Form().Match(format);
        int? decimals = match.Groups[1].Success ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;
        return match.Success ? new TickFormat(format.EndsWith('%'), decimals) : null;
    }

    /// <summary>The format for evenly spaced values: if the largest needs a power of ten, all get one.</summary>
    public TickFormat Within(Interval range) =>
        this with { InPowers = Math.Max(Math.Abs(range.From), Math.Abs(range.To)) is >= 1e7 or < 1e-4 };

    public string Write(double value)
    {
        var shown = IsPercent ? 100 * value : value;
        var size = Math.Abs(shown);
        var digits = Decimals is { } decimals ? size.ToString($"F{decimals}", CultureInfo.InvariantCulture) : Shortest(size);
        return (shown < 0 ? "−" : "") + digits + (IsPercent ? "%" : "");
    }

    // Twelve digits drop the noise of adding up steps. Four-digit numbers take no comma, since they may be years.
    private string Shortest(double size)
    {
        var rounded = size.ToString("0.###########e0", CultureInfo.InvariantCulture);
        var parts = rounded.Split('e');
        var power = int.Parse(parts[1], CultureInfo.InvariantCulture);
        if (size == 0 || (!InPowers && power is >= -4 and <= 6))
        {
            return double.Parse(rounded, CultureInfo.InvariantCulture)
                .ToString(power >= 4 ? "#,0.########" : "0.################", CultureInfo.InvariantCulture);
        }

        var exponent = string.Concat(parts[1].Select(digit => digit == '-' ? '⁻' : Raised[digit - '0']));
        return (parts[0] == "1" ? "10" : parts[0] + "×10") + exponent;
    }

    [GeneratedRegex(@"^(?:\.([0-9])|~)[f%]$")]
    private static partial Regex Form();
}
