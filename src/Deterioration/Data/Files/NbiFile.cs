using System.Globalization;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Reads FHWA's yearly National Bridge Inventory files in their delimited layout, and gives the items that matter plain names.</summary>
internal static class NbiFile
{
    private static readonly string[] Materials =
        ["other", "concrete", "concrete", "steel", "steel", "prestressed concrete", "prestressed concrete", "timber", "masonry", "aluminium or iron"];

    // Each column, from a look-up of the row's items by their numbers in FHWA's coding guide.
    private static readonly (string Name, Func<Func<string, string>, string> Value)[] Derived =
    [
        ("structure", item => item("008") is "" ? "" : $"{item("001")}-{item("008")}"),
        ("inspected", item => Date(item("090"))),
        ("deck", item => Rating(item("058"))),
        ("superstructure", item => Rating(item("059"))),
        ("substructure", item => Rating(item("060"))),
        ("culvert", item => Rating(item("062"))),
        ("traffic", item => item("029")),
        ("trucks", item => item("109")),
        ("area", Area),
        ("material", item => item("043A") is [>= '0' and <= '9' and var kind] ? Materials[kind - '0'] : ""),
        ("built", item => item("027") is "0" ? "" : item("027")),
        ("state", item => item("001")),
    ];

    /// <summary>How such a file starts.</summary>
    public static ReadOnlySpan<byte> Signature => "STATE_CODE_001,STRUCTURE_NUMBER_008,"u8;

    /// <summary>Reads the structures' own records, and counts those of routes that pass under them.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="source">Its name.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="allItems">Whether to keep FHWA's own columns too, which take ten times the memory.</param>
    public static Records Read(Stream stream, string source, ReadOptions options, bool allItems) => DelimitedText.Decode(stream, source, options, (open, _) =>
    {
        using var reader = open();
        var header = Split(reader.ReadLine() ?? "", 0);
        var places = header.Index().DistinctBy(name => Item(name.Item)).ToDictionary(name => Item(name.Item), name => name.Index);
        if (!places.ContainsKey("008") || !places.ContainsKey("090"))
        {
            throw new DeteriorationException(
                $"{source} is not a delimited file of the National Bridge Inventory: its first row should name STRUCTURE_NUMBER_008 and DATE_OF_INSPECT_090.");
        }

        string[] names = [.. Derived.Select(column => column.Name), .. allItems ? header : []];
        var builder = new TableBuilder(source, options, new TableLayout(names, 1, HasHeader: true));
        for (var number = 2; reader.ReadLine() is { } line; number++)
        {
            var cells = Split(line, header.Length);
            if (cells.Length != header.Length)
            {
                builder.Skip(TableBuilder.IsBlank(cells) ? null : $"not the {Format.Count(header.Length, "item")} of the header", number, isFault: true);
            }
            else if (Cell("005A") is not ("1" or ""))
            {
                builder.Skip("a route under a structure, not the structure", number, isFault: false);
            }
            else
            {
                string[] derived = [.. Derived.Select(column => column.Value(Cell))];
                cells[places["090"]] = Date(Cell("090"));
                builder.Add([.. derived, .. allItems ? cells : []], number);
            }

            string Cell(string item) => places.TryGetValue(item, out var place) ? cells[place] : "";
        }

        return builder.Finish(new('.', null, ',', source), "National Bridge Inventory records", RatingScale.Nbi);
    });

    private static string Item(string name) => name[(name.LastIndexOf('_') + 1)..].ToUpperInvariant();

    // Text is in single quotes, and an apostrophe inside it is not escaped. So quotes are heeded only in a line with too many commas,
    // where one closes its cell only if a comma follows.
    private static string[] Split(string line, int expected)
    {
        var cells = line.Split(',').ToList();
        for (var i = 0; i < cells.Count - 1 && expected > 0 && cells.Count > expected; i++)
        {
            while (i < cells.Count - 1 && cells[i] is ['\'' or '"', ..] open && (open.Length == 1 || open[^1] != open[0]))
            {
                cells[i] += "," + cells[i + 1];
                cells.RemoveAt(i + 1);
            }
        }

        return [.. cells.Select(cell => CellText.Trim(cell is ['\'', .., '\''] or ['"', .., '"'] ? cell.AsSpan()[1..^1] : cell).ToString())];
    }

    private static string Rating(string code) => code is "N" ? "" : code;

    // Item 90 is MMYY without its leading zero. The inventory began in 1968, and the day is taken as the 15th.
    private static string Date(string code) => int.TryParse(code, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        && DateText.Date((value % 100) + (value % 100 < 68 ? 2000 : 1900), value / 100, 15) is { } date
        ? Frames.Text(date)
        : code is "" or "0" ? "" : $"MMYY {code}";

    // A culvert under fill has no deck width, and FHWA then uses the width of the approach.
    private static string Area(Func<string, string> item)
    {
        var width = NumberText.Parse(item("052")) is > 0 and var deck ? deck : NumberText.Parse(item("032"));
        return NumberText.Parse(item("049")) * width is > 0 and var area ? NumberText.Write(Math.Round(area, 2)) : "";
    }
}
