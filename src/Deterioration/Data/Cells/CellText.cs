using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace Deterioration.Data;

/// <summary>What cells and names mean, whichever way they were typed.</summary>
internal static class CellText
{
    // "N" and "none" are not here: they are ordinary levels of a category.
    private static readonly FrozenSet<string> MissingMarks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "", "NA", "N/A", "N.A.", "<NA>", "NaN", "NaT", "null", "\\N", "missing", "-", "--", "---", "–", "—", "―", "ー", ".", "?",
        "#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "不明");

    // Na is a sodium lamp.
    public static bool IsMissing(string text) => text != "Na" && MissingMarks.Contains(Plain(text));

    /// <summary>Removes spaces of any width, byte-order marks and the DOS end-of-file mark from both ends.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) => text.Trim().Trim("\uFEFF\u200B\u001A").Trim();

    /// <summary>Whether a spreadsheet would take the text for a formula. Exported CSV puts an apostrophe before such text, and reading removes it.</summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> text) => text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
        && !double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _);

    /// <summary>A file's cell without what was put round it to keep it text in a spreadsheet: '=1+1, or ="007".</summary>
    public static string Unguard(string cell) => cell switch
    {
        ['\'', ..] when LooksLikeFormula(cell.AsSpan(1)) => cell[1..],
        ['=', '"', .., '"'] => cell[2..^1],
        _ => cell,
    };

    /// <summary>The text with full-width and other compatibility characters made ordinary: ３ is 3, and Ⅲ is III.</summary>
    public static string Plain(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        // Normalising throws on half a surrogate pair, which enumerating runes replaces, and on U+FFFE.
        var valid = text.EnumerateRunes().Select(rune => rune.Value is 0xFFFE ? Rune.ReplacementChar : rune);
        return string.Concat(valid).Normalize(NormalizationForm.FormKC);
    }

    /// <summary>What two spellings of one name share: no case, no width, single spaces.</summary>
    public static string Key(string text) =>
        string.Join(' ', Plain(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();

    /// <summary>The place of a name in a list, exactly or else by <see cref="Key"/>, or -1.</summary>
    public static int Find(IEnumerable<string> names, string name)
    {
        var (all, key) = (names.ToList(), Key(name));
        return all.IndexOf(name) is >= 0 and var exact ? exact : all.FindIndex(other => Key(other) == key);
    }

    /// <summary>The name, or else the first of "name (2)", "name (3)" and so on that is not taken.</summary>
    public static string Unused(string name, Predicate<string> isTaken) => Enumerable.InfiniteSequence(1, 1)
        .Select(copy => copy == 1 ? name : $"{name} ({NumberText.Write(copy)})")
        .First(candidate => !isTaken(candidate));

    /// <summary>A cell in quotation marks, on one line and short enough for a message.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        var shown = text.EnumerateRunes().Take(Longest).Select(rune => Rune.IsControl(rune) ? new Rune(' ') : rune);
        return $"\"{string.Concat(shown)}{(text.Length > Longest ? "…" : "")}\"";
    }
}
