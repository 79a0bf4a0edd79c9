using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Turns the rows of a text file or a sheet into <see cref="Records"/>, skipping titles and blank rows.</summary>
internal sealed class TableBuilder
{
    /// <summary>The layout is judged from this many rows.</summary>
    public const int SampleRows = 200;

    private readonly string source;
    private readonly ReadOptions options;
    private readonly TableLayout layout;
    private readonly TextColumn.Builder[] columns;

    // Row numbers are kept only where they jump: at table row jumps[i], the file's row is numbers[i].
    private readonly List<int> jumps = [];
    private readonly List<int> numbers = [];
    private readonly Dictionary<string, LeftOutRows> leftOut = [];

    public TableBuilder(string source, ReadOptions options, TableLayout layout)
    {
        (this.source, this.options, this.layout) = (source, options, layout);
        var width = layout.Names.Count;
        columns = width <= Limits.Columns
            ? [.. Enumerable.Range(0, width).Select(_ => new TextColumn.Builder())]
            : throw new DeteriorationException($"{source} has {Format.Count(width)} columns, and the limit is {Format.Count(Limits.Columns)}.");
    }

    public static bool IsBlank(string[] cells) => Array.TrueForAll(cells, cell => CellText.Trim(cell).IsEmpty);

    /// <summary>Reads every row of a file, blank ones included, so that their numbers are those that a spreadsheet shows.</summary>
    public static Records Build(IEnumerable<string[]> rows, string source, ReadOptions options, char? delimiter, string format)
    {
        using var reader = rows.GetEnumerator();
        var sample = new List<string[]>();
        for (var filled = 0; (filled < SampleRows || sample.Count <= options.HeaderRow) && reader.MoveNext(); filled += IsBlank(sample[^1]) ? 0 : 1)
        {
            sample.Add([.. reader.Current.Select(cell => CellText.Trim(cell).ToString())]);
        }

        var layout = TableLayout.Find(sample, options, source);
        var builder = new TableBuilder(source, options, layout);

        // Each row waits for the next, since only the last can be a total.
        (string[] Cells, int Number) waiting = ([], 0);
        for (var row = layout.FirstRow; row < sample.Count || reader.MoveNext(); row++)
        {
            if ((row < sample.Count ? sample[row] : reader.Current) is var cells && !IsBlank(cells))
            {
                builder.Add(waiting.Cells, waiting.Number, spaced: delimiter == ' ');
                waiting = (cells, row + 1);
            }
        }

        if (TableLayout.IsTotal(waiting.Cells, sample.Take(waiting.Number - 1).Skip(layout.FirstRow)))
        {
            builder.Skip("a total", waiting.Number, isFault: false);
        }
        else
        {
            builder.Add(waiting.Cells, waiting.Number, spaced: delimiter == ' ');
        }

        var shown = DecimalHint.ShownBy(sample.Skip(layout.FirstRow).SelectMany(cells => cells));
        return builder.Finish(new(options.DecimalMark, shown, delimiter, source), format);
    }

    /// <summary>Counts a row that does not enter the table, unless there is no reason to give.</summary>
    public void Skip(string? reason, int number, bool isFault)
    {
        if (reason is not null)
        {
            var where = $"{source}, row {number}";
            leftOut[reason] = isFault && options.Strict ? throw Tally.Refusal(where, reason)
                : leftOut.TryGetValue(reason, out var rows) ? rows with { Count = rows.Count + 1 }
                : new(reason, 1, where);
        }
    }

    public void Add(string[] cells, int number, bool spaced = false)
    {
        if (IsBlank(cells))
        {
            return;
        }

        // With a cell too many, or (between spaces) too few, the others may stand under the wrong names.
        var fault = cells.Length > columns.Length && !IsBlank(cells[columns.Length..]) ? "more cells than there are columns"
            : spaced && cells.Length < columns.Length ? "fewer cells than there are columns"
            : layout.Repeats(cells) ? "the header again"
            : null;
        if (fault is not null)
        {
            Skip(fault, number, isFault: true);
            return;
        }

        var count = columns[0].Count;
        if (count == Limits.Rows)
        {
            throw new DeteriorationException($"{source} has more rows than the limit of {Format.Count(Limits.Rows)}.");
        }

        if (count == 0 || numbers[^1] + count - jumps[^1] != number)
        {
            jumps.Add(count);
            numbers.Add(number);
        }

        for (var c = 0; c < columns.Length; c++)
        {
            columns[c].Add(c < cells.Length ? cells[c] : "");
        }
    }

    public Records Finish(DecimalHint hint, string format)
    {
        if (columns[0].Count == 0)
        {
            throw new DeteriorationException($"{source} has no rows of data" + string.Concat(leftOut.Values.Select(rows => $"; {rows.Example}: {rows.Reason}")) + ".");
        }

        return new Records(source, [.. columns.Select((column, c) => column.Build(layout.Names[c], hint))], options, Place)
        {
            LeftOut = [.. leftOut.Values],
            Reading = $"{source} was read as {format}, {layout}.",
        };
    }

    private string Place(int row)
    {
        var jump = jumps.BinarySearch(row);
        jump = jump < 0 ? ~jump - 1 : jump;
        return $"{source}, row {numbers[jump] + row - jumps[jump]}";
    }
}
