namespace Deterioration.Reporting;

/// <summary>Renders a report as plain text.</summary>
internal static class TextReport
{
    public static string Render(Report report) => string.Join("\n\n", report.Blocks.Select(Render).Prepend(report.Title));

    private static string Render(Block block) => block switch
    {
        Paragraph paragraph => paragraph.Text,
        Note note => note.Text,
        Warning warning => "Warning: " + warning.Text,
        Formula formula => string.Join('\n', formula.Lines.Select(line => "  " + line)),
        Table table => Render(table),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Render(Table table)
    {
        var rows = table.Rows.Take(Table.MostRowsShown).Select(row => row.Select(cell => cell.ToString()).ToArray()).Prepend([.. table.Headers]).ToList();
        var columns = table.Headers.Select((_, c) => (Width: rows.Max(row => row[c].Length), Left: table.IsText(c))).ToArray();
        var lines = rows.Select(row => string.Join(
            "  ", row.Select((text, c) => columns[c].Left ? text.PadRight(columns[c].Width) : text.PadLeft(columns[c].Width))).TrimEnd());
        return string.Join('\n', lines.Prepend(table.Caption).Append(table.Overflow).OfType<string>());
    }
}
