using System.Globalization;
using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>Numbers as people write them: either decimal mark, grouped thousands, full-width digits.</summary>
internal static partial class NumberText
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Write(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The finite number that the text spells, or NaN.</summary>
    public static double Parse(string text, char decimalMark = '.')
    {
        text = CellText.Plain(text).Replace('−', '-');
        if ((decimalMark == '.' ? GroupedBeforePoint() : GroupedBeforeComma()).Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal);
        }

        // The mark that is not the column's can still only be a decimal mark, unless it groups thousands.
        text = text.Replace(',', '.');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>The decimal mark that a cell proves, '?' if it reads both ways (1,234), or null if it does not matter.</summary>
    public static char? MarkShown(string text)
    {
        text = CellText.Plain(text);
        var (withPoint, withComma) = (Parse(text, '.'), Parse(text, ','));
        return (double.IsNaN(withPoint), double.IsNaN(withComma)) switch
        {
            (true, true) => null,
            (false, true) => '.',
            (true, false) => ',',
            _ => withPoint != withComma ? '?' : text.Contains(',') ? ',' : text.Contains('.') ? '.' : null,
        };
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(\1[0-9]{3})*(\.[0-9]*)?$")]
    private static partial Regex GroupedBeforePoint();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([. '’])[0-9]{3}(\1[0-9]{3})*(,[0-9]*)?$")]
    private static partial Regex GroupedBeforeComma();
}
