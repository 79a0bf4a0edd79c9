using System.Globalization;
using Deterioration.Reporting;

namespace Deterioration;

/// <summary>A table of your own, shown and exported as the library's are: <c>new ResultTable("Lives", "deck", "years").Add("busy", busy.Life)</c>.</summary>
public sealed class ResultTable : Result
{
    private readonly string title;
    private readonly Table table;

    /// <summary>Starts a table with no rows.</summary>
    public ResultTable(string title, params string[] headers)
        : this(title, new Table([.. headers], []))
    {
    }

    private ResultTable(string title, Table table) => (this.title, this.table) = (title, table);

    /// <summary>This table with one more row. A cell is text, a number, an <see cref="Estimate"/> or null.</summary>
    public ResultTable Add(params object?[] cells) => AddRange([cells]);

    /// <summary>This table with a row for each item.</summary>
    public ResultTable Add<T>(IEnumerable<T> items, Func<T, object?[]> row) => AddRange(items.Select(row));

    internal override Report Describe() => new(title, [table]);

    private static Cell ToCell(object? value) => value switch
    {
        null => Cell.Empty,
        Estimate estimate => estimate,
        double number => double.IsFinite(number) && Format.Plain(number).Length <= 5 ? new Cell(Format.Plain(number), number) : number,
        int whole => new Cell(whole.ToString(CultureInfo.InvariantCulture), (double)whole),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private ResultTable AddRange(IEnumerable<object?[]> rows) => new(title, table with
    {
        Rows = [.. table.Rows, .. rows.Select(cells => cells.Length == table.Headers.Count
            ? Array.ConvertAll(cells, ToCell)
            : throw new DeteriorationException($"A row needs {Format.Count(table.Headers.Count, "cell")}: {Format.List(table.Headers)}."))],
    });
}
