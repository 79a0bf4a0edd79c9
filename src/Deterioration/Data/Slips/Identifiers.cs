using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Reads the names of assets, systems or types, and looks for the slips that split one in two or make many into one.</summary>
internal static partial class Identifiers
{
    /// <summary>The distinct names in order of appearance, and each row's place among them: -1 for a missing one.</summary>
    /// <param name="records">The table.</param>
    /// <param name="column">The names.</param>
    /// <param name="noun">What is named: "asset".</param>
    /// <param name="tally">Takes the warnings.</param>
    public static (int[] Codes, IReadOnlyList<string> Names) Read(Records records, Column column, string noun, Tally tally)
    {
        var (codes, names) = column.Distinct();
        if (records.IsSimulated)
        {
            return (codes, names);
        }

        if (FirstRounded(column, codes, names) is >= 0 and var row)
        {
            throw new DeteriorationException(
                $"{records.Quote(row, column)} is an id that was stored as a number and rounded, so different {noun}s may now share it. "
                + "Go back to the original file and keep the column as text. Give the file itself rather than DataFrame.LoadCsv, which rounds long ids.");
        }

        var alike = Alike(names);
        if (alike.Count > 0)
        {
            var examples = alike.Take(5).Select(pair => $"{CellText.Quote(names[pair.First])} and {CellText.Quote(names[pair.Second])}");
            var more = alike.Count > 5 ? $"; and {Format.Count(alike.Count - 5)} more" : "";
            tally.Warn($"The {noun}s {string.Join("; ", examples)}{more} are kept apart ({records.Where(Array.IndexOf(codes, alike[0].Second), column)}). "
                + $"If two spellings mean one {noun}, spell them alike.");
        }

        return (codes, names);
    }

    /// <summary>The first row whose id was rounded as a number, or -1.</summary>
    public static int FirstRounded(Column column) => column.Distinct() is var (codes, names) ? FirstRounded(column, codes, names) : -1;

    private static int FirstRounded(Column column, int[] codes, IReadOnlyList<string> names)
    {
        for (var row = 0; row < codes.Length; row++)
        {
            if (column.IsRounded(row))
            {
                return row;
            }
        }

        var scientific = names.Index().Where(name => Scientific().IsMatch(name.Item)).ToList();
        if (scientific.Count == 0)
        {
            return -1;
        }

        // R writes an exact 100000 as 1e+05, but then writes other ids of that length in full.
        var whole = names.Where(name => name.All(char.IsAsciiDigit)).Select(name => name.Length)
            .Concat(scientific.Select(name => Digits(name.Item)).Where(digits => digits.Shown >= digits.Needed).Select(digits => digits.Needed));
        var longestWhole = whole.DefaultIfEmpty().Max();
        var rounded = scientific.FindIndex(name => IsRounded(name.Item, longestWhole));
        return rounded < 0 ? -1 : Array.IndexOf(codes, scientific[rounded].Index);
    }

    private static bool IsRounded(string text, int longestWhole)
    {
        const int DigitsOfADouble = 16;
        const int DigitsOfAFloat = 7;
        var (shown, needed) = Digits(text);
        return needed > DigitsOfADouble || (shown < needed && needed > DigitsOfAFloat && needed > longestWhole + 1);
    }

    private static (int Shown, int Needed) Digits(string text)
    {
        var parts = Scientific().Match(text).Groups;
        return (1 + parts["decimals"].Length, 1 + int.Parse(parts["exponent"].ValueSpan, CultureInfo.InvariantCulture));
    }

    private static List<(int First, int Second)> Alike(IReadOnlyList<string> names)
    {
        // The patterns are slow, so only names that share an outline are put through them.
        var outlines = new long[names.Count];
        var sharing = new Dictionary<long, int>(names.Count);
        for (var code = 0; code < names.Count; code++)
        {
            outlines[code] = Outline(names[code]);
            CollectionsMarshal.GetValueRefOrAddDefault(sharing, outlines[code], out _)++;
        }

        var firsts = new Dictionary<string, int>();
        var alike = new List<(int, int)>();
        for (var code = 0; code < names.Count; code++)
        {
            if (sharing[outlines[code]] > 1 && Loosely(names[code]) is var key && !firsts.TryAdd(key, code))
            {
                alike.Add((firsts[key], code));
            }
        }

        return alike;
    }

    // A hash of a name's letters and numbers, without case or leading zeros. Names that are loosely the same share it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Outline(string name)
    {
        var (hash, inNumber) = (0L, false);
        foreach (var character in CellText.Plain(name))
        {
            inNumber = char.IsAsciiDigit(character) && (inNumber || character != '0');
            if (inNumber || char.IsLetter(character))
            {
                hash = unchecked((hash * 1_000_003) + char.ToUpperInvariant(character));
            }
        }

        return hash;
    }

    // Without case, padding zeros, a spreadsheet's ".0", or the separator after a prefix. One after a number is part of the name.
    private static string Loosely(string name) =>
        Separators().Replace(Padding().Replace(CellText.Key(name), ""), match => match.Groups["between"].Success ? "-" : "");

    [GeneratedRegex(@"^[1-9](?:[.,](?<decimals>[0-9]+))?[Ee]\+(?<exponent>[0-9]{1,3})$")]
    private static partial Regex Scientific();

    [GeneratedRegex(@"(?<![0-9.])0+(?=[0-9])|\.0*$|^'")]
    private static partial Regex Padding();

    [GeneratedRegex(@"(?<between>(?<=[0-9])[-_ ]+(?!$))|(?!^)[-_ ]+(?!$)")]
    private static partial Regex Separators();
}
