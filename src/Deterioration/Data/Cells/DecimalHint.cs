namespace Deterioration.Data;

/// <summary>What is known of a file's decimal mark, for the columns whose own cells do not show it.</summary>
/// <param name="Given">The mark that the user stated.</param>
/// <param name="Shown">The mark that the file's first rows show, in any column.</param>
/// <param name="Delimiter">The file's delimiter.</param>
/// <param name="Source">The file's name.</param>
internal readonly record struct DecimalHint(char? Given, char? Shown, char? Delimiter, string? Source)
{
    private bool PointsMayGroup => Shown == ',' || (Shown is null && Delimiter == ';');

    /// <summary>The mark that these cells show, if they agree on one.</summary>
    public static char? ShownBy(IEnumerable<string> cells) =>
        cells.Select(NumberText.MarkShown).Where(mark => mark is '.' or ',').Distinct().ToList() is [var only] ? only : null;

    /// <summary>Whether a cell could make a column's mark a comma. Most files have no such cell, and are not looked at further.</summary>
    public bool Matters(ReadOnlySpan<byte> cell) => cell.Contains((byte)',') || (PointsMayGroup && cell.Contains((byte)'.'));

    /// <summary>A column's mark, from those of its cells that matter.</summary>
    public char Decide(string column, IEnumerable<string> cells)
    {
        if (Given is { } given)
        {
            return given;
        }

        string? doubtful = null;
        foreach (var cell in cells)
        {
            switch (NumberText.MarkShown(cell))
            {
                case '?':
                    doubtful ??= cell;
                    break;
                case { } mark:
                    return mark;
            }
        }

        if (doubtful is null)
        {
            return '.';
        }

        return Shown ?? ByDelimiter(column, doubtful);
    }

    private char ByDelimiter(string column, string doubtful)
    {
        var hasComma = doubtful.Contains(',');
        return Delimiter switch
        {
            ';' when hasComma => ',',
            ',' or null => '.',
            _ => throw new DeteriorationException(
                $"{Source}, column {column}: the {(hasComma ? "comma" : "point")} in {CellText.Quote(doubtful)} could be a decimal mark "
                + $"or could group thousands. Give the decimal mark with {ReadOptions.Mention(nameof(ReadOptions.DecimalMark))}."),
        };
    }
}
