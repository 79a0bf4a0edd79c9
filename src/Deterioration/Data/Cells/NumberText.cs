using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>Numbers as people write them: either decimal mark, grouped thousands, full-width digits.</summary>
internal static partial class NumberText
{
    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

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

    /// <summary>The same for UTF-8, making no string for the usual forms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Parse(ReadOnlySpan<byte> text, char decimalMark)
    {
        var value = ParseShort(text, decimalMark);
        if (!double.IsNaN(value) || text.IsEmpty)
        {
            return value;
        }

        var isPlain = decimalMark == '.' && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        return isPlain && double.IsFinite(value) ? value : Parse(Encoding.UTF8.GetString(text), decimalMark);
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
            _ when withPoint != withComma => '?',
            _ when text.Contains(',') => ',',
            _ => text.Contains('.') ? '.' : null,
        };
    }

    // Up to fifteen digits and a decimal mark, or else NaN. The digits and the power of ten are both exact as doubles,
    // so their quotient is correctly rounded (Clinger, 1990).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ParseShort(ReadOnlySpan<byte> text, char decimalMark)
    {
        if (text.Length >= PowersOfTen.Length)
        {
            return double.NaN;
        }

        var (digits, mark) = (0L, -1);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit((char)text[i]))
            {
                digits = (10 * digits) + (text[i] - '0');
            }
            else if (text[i] == decimalMark && mark < 0 && i > 0)
            {
                mark = i;
            }
            else
            {
                return double.NaN;
            }
        }

        return text.IsEmpty ? double.NaN : digits / PowersOfTen[mark < 0 ? 0 : text.Length - 1 - mark];
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(\1[0-9]{3})*(\.[0-9]*)?$")]
    private static partial Regex GroupedBeforePoint();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([. '’])[0-9]{3}(\1[0-9]{3})*(,[0-9]*)?$")]
    private static partial Regex GroupedBeforeComma();
}
