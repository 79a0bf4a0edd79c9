using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>A table as a paper prints it, to compare results with: a label and some numbers in each row.</summary>
public sealed class PrintedTable : Result
{
    private readonly Records records;

    internal PrintedTable(Records records) => this.records = records;

    /// <summary>The first column.</summary>
    public IReadOnlyList<string> Labels => [.. Enumerable.Range(0, records.Count).Select(records.Columns[0].Text)];

    /// <summary>Each row's numbers, after its label. Where the print is blank there is NaN.</summary>
    public IReadOnlyList<double[]> Rows => [.. Enumerable.Range(0, records.Count).Select(row => records.Columns.Skip(1).Select(column => column.Number(row)).ToArray())];

    /// <summary>One column's numbers.</summary>
    public IReadOnlyList<double> this[string column] => records[column].Numbers();

    internal override Report Describe() => new($"As printed: {records.Source}", [new Table(
        [.. records.Columns.Select(column => column.Name)],
        [.. Labels.Select((label, row) => (Cell[])[label, .. records.Columns.Skip(1).Select(column =>
            column.IsMissing(row) ? Cell.Empty : new Cell(column.Text(row), column.Number(row)))])])]);
}

public static partial class Datasets
{
    /// <summary>A table of Kaito and Kobayashi (2007), from 3 to 8.</summary>
    public static PrintedTable KaitoKobayashiTable(int number) => number is >= 3 and <= 8
        ? new(Read($"published/kaito-kobayashi-table-{Format.Count(number)}.csv"))
        : throw new DeteriorationException("The paper's tables of results are numbered 3 to 8.");
}
