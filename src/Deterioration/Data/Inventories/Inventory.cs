using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Knows a table of the National Bridge Inventory by its columns' names, and gives the items that matter the same plain names in every layout.</summary>
internal static class Inventory
{
    public const string Name = "National Bridge Inventory";
    public const string Structure = "structure";
    public const string Inspected = "inspected";
    private const string Built = "built";
    private const string Rebuilt = "rebuilt";
    private const string Renewed = "renewed";

    // Scripts give columns by number. These come first in a file with FHWA's published header, whichever items it has.
    private static readonly string[] Leading =
        [Structure, Inspected, "deck", "superstructure", "substructure", "culvert", "traffic", "trucks", "area", "material", Built, "state"];

    /// <summary>The structures' own records, with the plain columns added. Any other table is returned as it is.</summary>
    /// <param name="table">The table as it was read.</param>
    /// <param name="isPublished">Whether it has FHWA's published header. Any other table's columns keep their numbers.</param>
    public static Records Recognise(Records table, bool isPublished = false)
    {
        if (ItemsOf(table) is not { } items)
        {
            return table;
        }

        var rows = Enumerable.Range(0, table.Count).ToLookup(items.IsWanted);
        var kept = rows[true].ToArray();
        var tally = new Tally(table, strict: false);
        foreach (var row in rows[false])
        {
            tally.AddHarmless(items.Unwanted, row);
        }

        var plain = PlainColumns(items, table.Count).OfType<Column>().ToList();
        var leading = isPublished ? Leading : [];
        var first = leading.Select(name => Kept(name, Plain(name)));

        // The date's own column is replaced too: item 90 would pass for a number.
        var codes = items.DateCode;
        var own = table.Columns.Select(column => Kept(column.Name, column == codes ? Plain(Inspected) : column));
        var taken = table.Columns.Select(column => column.Name).Concat(leading).ToList();
        var last = plain.Where(column => CellText.Find(taken, column.Name) < 0).Select(column => Kept(column.Name, column, comesLast: true));
        var isSaid = table.Reading?.Contains(Name, StringComparison.Ordinal) == true;
        return new Records(table.Source, [.. first, .. own, .. last], table.Options, row => table.Where(kept[row]))
        {
            LeftOut = Tally.Sum(tally.LeftOut, table.LeftOut),
            Reading = isSaid ? table.Reading : $"{table.Reading} The columns are those of the {Name}.".TrimStart(),
            UsualScale = RatingScale.Nbi,
        };

        Column? Plain(string name) => plain.Find(column => column.Name == name);

        ColumnView Kept(string name, Column? column, bool comesLast = false) =>
            new(name, kept.Length, row => (column, kept[row])) { ComesLast = comesLast };
    }

    /// <summary>Whether a column is on the inventory's scale. In a table that the user put together, it may be a rating of their own.</summary>
    public static bool HoldsItsRatings(Records records, Column column) =>
        records.Columns.Take(Leading.Length).Select(each => each.Name).SequenceEqual(Leading)
        || CellText.Find(Enum.GetNames<BridgeComponent>(), column.Name) >= 0
        || CodingGuideItems.IsRating(column.Name)
        || SnbiItems.IsItem(column.Name);

    /// <summary>
    /// Gives a structure one name in all the files. Spreadsheets, and some owners' SNBI files, drop the zeros that pad its number.
    /// Numbers that one file keeps apart by their zeros stay apart.
    /// </summary>
    public static List<Records> MatchNames(List<Records> parts)
    {
        if (!parts.TrueForAll(part => part.UsualScale is not null && part.Find(Structure) is not null))
        {
            return parts;
        }

        var spellings = parts.ConvertAll(part => part[Structure].Distinct().Names.ToLookup(Unpadded));
        var apart = spellings.SelectMany(own => own.Where(same => same.Skip(1).Any()).Select(same => same.Key)).ToHashSet();
        var first = spellings.SelectMany(own => own).DistinctBy(same => same.Key).ToDictionary(same => same.Key, same => same.First());
        return parts.ConvertAll(part =>
        {
            var old = part[Structure];
            var names = Column.Of(old.Name, Enumerable.Range(0, part.Count).Select(old.Text)
                .Select(name => Unpadded(name) is var key && !apart.Contains(key) ? first.GetValueOrDefault(key, name) : name));
            var matched = new ColumnView(old.Name, part.Count, row => (old.IsRounded(row) ? old : names, row)) { ComesLast = old.ComesLast };
            return part.With([.. part.Columns.Select(column => column == old ? matched : column)]);
        });
    }

    /// <summary>A warning if these columns start an inventory's structures at their first building, and some were reconstructed since.</summary>
    public static string? IgnoredRebuilding(Records records, IReadOnlyList<Column> used)
    {
        if (records.UsualScale is null || records.Find(Rebuilt) is not { } rebuilt || used.Contains(rebuilt))
        {
            return null;
        }

        Column?[] firstBuildings = [records.Find(Built), ItemsOf(records)?.YearBuilt];
        if (used.FirstOrDefault(firstBuildings.Contains) is not { } built)
        {
            return null;
        }

        var rows = Enumerable.Range(0, records.Count).Where(row => rebuilt.Number(row) > built.Number(row)).ToList();
        var count = records.Find(Structure) is { } names ? rows.DistinctBy(names.Text).Count() : rows.Count;
        return count == 0 ? null
            : $"Column {built.Name} ignores the reconstruction (item 106) of {Format.Count(count, "structure")} (first: {records.Quote(rows[0], rebuilt)}), "
            + $"so lives may be overestimated. The column {Renewed} starts each at the later of its building and reconstruction (--built {Renewed}).";
    }

    private static InventoryItems? ItemsOf(Records table) => (InventoryItems?)CodingGuideItems.In(table) ?? SnbiItems.In(table);

    private static IEnumerable<Column?> PlainColumns(InventoryItems items, int count)
    {
        var (numbers, states, years) = (items.Numbers(), items.StateCode, items.YearBuilt);
        Func<int, string>? state = states is null ? null : row => State(InventoryItems.Unquote(states.Text(row)));
        Func<int, double>? built = years is null ? null : row => Year(years.Number(row));
        Func<int, double>? rebuilt = numbers.Rebuilt is null ? null : row => Year(numbers.Rebuilt(row));
        yield return items.StructureNumber is { } number ? Names(number, state) : null;
        yield return Texts(Inspected, items.Dates());
        foreach (var component in Enum.GetValues<BridgeComponent>())
        {
            var codes = items.Rating(component);
            yield return Texts(component.ToString().ToLowerInvariant(), codes is null ? null : row => Rating(codes.Text(row)));
        }

        yield return Numbers("traffic", numbers.Traffic);
        yield return Numbers("trucks", numbers.Trucks);
        yield return Numbers("area", numbers.Area is null ? null : row => Area(numbers.Area(row)));
        yield return Texts("material", items.Materials());
        yield return Numbers(Built, built);
        yield return Numbers(Rebuilt, rebuilt);
        yield return Numbers(Renewed, built is null || rebuilt is null ? null : row => double.MaxNumber(built(row), rebuilt(row)));
        yield return Texts("state", state);

        Column? Texts(string name, Func<int, string>? text) => text is null ? null : Column.Of(name, Enumerable.Range(0, count).Select(text));

        Column? Numbers(string name, Func<int, double>? value) =>
            value is null ? null : Column.Of(name, Enumerable.Range(0, count).Select(row => Finite(value(row))).ToArray());

        static double Finite(double number) => double.IsFinite(number) ? number : double.NaN;
    }

    // A number that was rounded must still be refused once it has a state before it.
    private static ColumnView Names(Column numbers, Func<int, string>? state)
    {
        var names = Column.Of(Structure, Enumerable.Range(0, numbers.Count).Select(row =>
        {
            var number = InventoryItems.Unquote(numbers.Text(row));
            return CellText.IsMissing(number) ? "" : state is null ? number : $"{state(row)}-{number}";
        }));
        var rounded = Identifiers.FirstRounded(numbers);
        return new ColumnView(Structure, numbers.Count, row => (names, row), isRounded: row => row == rounded);
    }

    // The fixed-width layout adds a digit for FHWA's region, and spreadsheets drop a leading zero.
    private static string State(string code) => code.Length switch { 1 => "0" + code, 3 => code[..2], _ => code };

    private static string Rating(string code) => InventoryItems.Unquote(code) is not ("N" or "n") and var rating ? rating : "";

    private static double Area(double size) => size > 0 ? Math.Round(size, 2) : double.NaN;

    private static double Year(double number) => number is > 0 and not 9999 ? number : double.NaN;

    private static string Unpadded(string name) => name is [_, _, '-', ..] ? name[..3] + name[3..].TrimStart('0') : name.TrimStart('0');
}
