using Microsoft.Data.Analysis;

namespace Deterioration.Reporting;

/// <summary>Rows of cells under headers.</summary>
internal sealed record Table(IReadOnlyList<string> Headers, IReadOnlyList<Cell[]> Rows, string? Caption = null) : Block
{
    /// <summary>Renderers show no more rows than this, and say how many there are.</summary>
    public const int MostRowsShown = 120;

    /// <summary>Set on a table that must be seen even where a chart stands for its result: the same in a sentence, for a picture.</summary>
    public string? Caveat { get; init; }

    public string? Overflow => Rows.Count > MostRowsShown
        ? $"The first {MostRowsShown} of {Format.Count(Rows.Count)} rows. ToDataFrame() has them all."
        : null;

    public bool IsText(int column) => Rows.Any(row => row[column].IsText);

    public DataFrame ToDataFrame()
    {
        var columns = new List<DataFrameColumn>();
        for (var c = 0; c < Headers.Count; c++)
        {
            var cells = Rows.Select(row => row[c]).ToList();
            if (IsText(c))
            {
                columns.Add(new StringDataFrameColumn(Unique(Headers[c]), cells.Select(cell => cell.ToString())));
                continue;
            }

            Add(Headers[c], estimate => estimate.Value);
            if (cells.Exists(cell => cell.Value is Estimate))
            {
                Add(Headers[c] + " lower", estimate => estimate.Lower);
                Add(Headers[c] + " upper", estimate => estimate.Upper);
            }

            void Add(string name, Func<Estimate, double> part) => columns.Add(new DoubleDataFrameColumn(
                Unique(name), cells.Select(cell => cell.Value is Estimate estimate ? part(estimate) : (double?)cell.Value)));
        }

        return new DataFrame(columns);

        // Headers can be users' labels, and a frame refuses two columns of one name.
        string Unique(string name) => columns.Exists(column => column.Name == name) ? Unique(name + "_") : name;
    }
}
