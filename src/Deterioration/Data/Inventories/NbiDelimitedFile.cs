using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Splits FHWA's yearly comma-delimited files, whose quoting no CSV reader follows.</summary>
internal static class NbiDelimitedFile
{
    /// <summary>Whether text starts with FHWA's own header. One that another program has quoted is over ordinary CSV.</summary>
    public static bool Starts(string text, ReadOptions options) =>
        options is { Delimiter: null or ',', HeaderRow: null or 1 } && text.StartsWith("STATE_CODE_001,STRUCTURE_NUMBER_008,", StringComparison.OrdinalIgnoreCase);

    public static Records Read(TextReader reader, string source, ReadOptions options, bool allItems)
    {
        var header = Split(reader.ReadLine() ?? "", 0);
        var kept = Enumerable.Range(0, header.Length).Where(place => allItems || CodingGuideItems.IsItem(header[place])).ToArray();
        var builder = new TableBuilder(source, options, new TableLayout(Array.ConvertAll(kept, place => header[place]), 1, HasHeader: true));
        for (var number = 2; reader.ReadLine() is { } line; number++)
        {
            var cells = Split(line, header.Length);

            // A spreadsheet puts double quotes round a cell with a line break in it.
            if (cells.Length < header.Length && cells[^1] is ['"', ..] && reader.ReadLine() is { } rest)
            {
                cells = Split($"{line} {rest}", header.Length);
            }

            if (cells.Length < header.Length || !TableBuilder.IsBlank(cells[header.Length..]))
            {
                builder.Skip(TableBuilder.IsBlank(cells) ? null : $"not the {Format.Count(header.Length, "item")} of the header", number, isFault: true);
            }
            else
            {
                builder.Add(Array.ConvertAll(kept, place => cells[place]), number);
            }
        }

        return builder.Finish(new(options.DecimalMark ?? '.', null, ',', source), $"{Inventory.Name} records");
    }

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

        return [.. cells.Select(cell => CellText.Unguard(InventoryItems.Unquote(cell)))];
    }
}
