namespace Deterioration.Data;

/// <summary>One edition of the National Bridge Inventory's items, as found in a table. A column is null where the table lacks its items.</summary>
internal abstract class InventoryItems(Records table)
{
    /// <summary>Why the rows that <see cref="IsWanted"/> rejects are left out.</summary>
    public abstract string Unwanted { get; }

    public abstract Column? StateCode { get; }

    public abstract Column? StructureNumber { get; }

    /// <summary>The column that holds the inspection's date in the inventory's own code.</summary>
    public abstract Column? DateCode { get; }

    public abstract Column? YearBuilt { get; }

    protected Records Table => table;

    /// <summary>A cell without the quotation marks that FHWA puts round text.</summary>
    public static string Unquote(string cell)
    {
        var text = CellText.Trim(cell);
        var isQuoted = text is ['\'', .., '\''] or ['"', .., '"'];
        return (isQuoted ? CellText.Trim(text[1..^1]) : text).ToString();
    }

    public abstract bool IsWanted(int row);

    public abstract Column? Rating(BridgeComponent component);

    /// <summary>Each row's date of inspection, as text that reads as the 15th of its month.</summary>
    public abstract Func<int, string>? Dates();

    /// <summary>The other columns that we name, each as a row's number or NaN.</summary>
    public abstract InventoryNumbers Numbers();

    public abstract Func<int, string>? Materials();

    protected static Func<int, double>? NumbersIn(Column? column) => column is null ? null : column.Number;

    /// <summary>The deck's area. A culvert under fill has no deck width, and FHWA then uses the width of the approach.</summary>
    protected static Func<int, double>? Area(Column? length, Column? width, Column? approach) => length is null || (width ?? approach) is null
        ? null
        : row => length.Number(row) * (width?.Number(row) is > 0 and var deck ? deck : approach?.Number(row) ?? double.NaN);
}

/// <param name="Traffic">Vehicles a day.</param>
/// <param name="Trucks">Their percentage.</param>
/// <param name="Area">In square metres.</param>
/// <param name="Rebuilt">The year of the latest reconstruction.</param>
internal sealed record InventoryNumbers(
    Func<int, double>? Traffic, Func<int, double>? Trucks, Func<int, double>? Area, Func<int, double>? Rebuilt);
