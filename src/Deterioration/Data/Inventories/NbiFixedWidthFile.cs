using System.Globalization;

namespace Deterioration.Data;

/// <summary>Reads FHWA's yearly files with no delimiter, by its "NBI Record Format". Items get their names in the delimited layout.</summary>
internal static class NbiFixedWidthFile
{
    private static readonly Field RecordType = new(CodingGuideItems.RecordType, 19, 19, IsNumber: false);
    private static readonly Field Built = new(CodingGuideItems.Built, 157, 160);
    private static readonly Field Length = new(CodingGuideItems.Length, 223, 228, InTenths: true);
    private static readonly Field Inspected = new(CodingGuideItems.Inspected, 287, 290);

    private static readonly Field[] Fields =
    [
        new(CodingGuideItems.State, 1, 3),
        new(CodingGuideItems.Structure, 4, 18, IsNumber: false),
        RecordType,
        Built,
        new(CodingGuideItems.Traffic, 165, 170),
        new(CodingGuideItems.ApproachWidth, 176, 179, InTenths: true),
        new(CodingGuideItems.Material, 202, 202),
        Length,
        new(CodingGuideItems.Width, 239, 242, InTenths: true),
        new(CodingGuideItems.Deck, 259, 259, IsNumber: false),
        new(CodingGuideItems.Superstructure, 260, 260, IsNumber: false),
        new(CodingGuideItems.Substructure, 261, 261, IsNumber: false),
        new(CodingGuideItems.Culvert, 263, 263, IsNumber: false),
        Inspected,
        new(CodingGuideItems.Rebuilt, 362, 365),
        new(CodingGuideItems.Trucks, 370, 371),
    ];

    /// <summary>Whether text starts with such records. They have no header, so most structures must have a year, a length and a month in their places.</summary>
    public static bool Starts(string text)
    {
        var lines = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var structures = Array.FindAll(lines, line => RecordType.In(line) == "1");
        var fitting = structures.Count(line => Fits(line)
            && NumberText.Parse(Built.In(line)) is > 1500 and < 2200
            && Length.In(line).Length == 6
            && CodingGuideItems.Month(NumberText.Parse(Inspected.In(line))) is not null);
        return fitting * 2 > structures.Length;
    }

    public static Records Read(TextReader reader, string source, ReadOptions options)
    {
        var builder = new TableBuilder(source, options, new TableLayout(Array.ConvertAll(Fields, field => field.Name), 0, HasHeader: false));
        for (var number = 1; reader.ReadLine()?.TrimStart('\uFEFF') is { } line; number++)
        {
            // The record of a route under a structure leaves most items blank.
            if (Fits(line) || RecordType.In(line) is "2" or [>= 'A' and <= 'Z'])
            {
                builder.Add(Array.ConvertAll(Fields, field => field.Read(line)), number);
            }
            else if (!CellText.Trim(line).IsEmpty)
            {
                builder.Reject("the items are not in their places", number);
            }
        }

        return builder.Finish(new('.', null, ',', source), $"fixed-width {Inventory.Name} records");
    }

    private static bool Fits(string line) =>
        line.Length >= Inspected.Last && Array.TrueForAll(Fields, field => !field.IsNumber || field.In(line).All(char.IsAsciiDigit));

    /// <summary>An item, from its first to its last character, counting from 1. Lengths are in tenths of a metre.</summary>
    private sealed record Field(string Name, int First, int Last, bool IsNumber = true, bool InTenths = false)
    {
        public string In(string line) => line.Length < First ? "" : line[(First - 1)..Math.Min(Last, line.Length)].Trim();

        public string Read(string line) => InTenths && int.TryParse(In(line), NumberStyles.None, CultureInfo.InvariantCulture, out var tenths)
            ? NumberText.Write(tenths / 10.0)
            : In(line);
    }
}
