using System.Text;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Splits FHWA's yearly comma-delimited files, whose quoting no CSV reader follows.</summary>
internal static class NbiDelimitedFile
{
    private const string FirstNames = $"{CodingGuideItems.State},{CodingGuideItems.Structure},";

    /// <summary>Whether a file's first bytes hold FHWA's header as it is published, perhaps after a short column of the user's.</summary>
    public static bool HasPublishedHeader(ReadOnlySpan<byte> head) =>
        FirstLine(Encoding.Latin1.GetString(head)).Contains(FirstNames, StringComparison.Ordinal);

    /// <summary>Whether text has FHWA's quoting, to judge by its header. One that another program has quoted is over ordinary CSV.</summary>
    /// <param name="text">The start of the file.</param>
    /// <param name="isExpected">Whether the user said that this is an inventory, so that its columns may be in any order.</param>
    public static bool Starts(string text, bool isExpected)
    {
        var names = FirstLine(text).Split(',');
        return text.StartsWith(FirstNames, StringComparison.OrdinalIgnoreCase)
            || (isExpected && names.Contains(CodingGuideItems.Structure) && names.Contains(CodingGuideItems.Inspected));
    }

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

            if (cells.Length >= header.Length && TableBuilder.IsBlank(cells[header.Length..]))
            {
                builder.Add(Array.ConvertAll(kept, place => cells[place]), number);
            }
            else if (!TableBuilder.IsBlank(cells))
            {
                builder.Reject($"not the {Format.Count(header.Length, "item")} of the header", number);
            }
        }

        return builder.Finish(new(options.DecimalMark ?? '.', null, ',', source), $"{Inventory.Name} records");
    }

    private static string FirstLine(string text) => text.Split(['\r', '\n'], 2)[0];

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
