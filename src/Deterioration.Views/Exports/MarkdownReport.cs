using System.Text.RegularExpressions;
using Deterioration.Reporting;

namespace Deterioration.Views;

/// <summary>Renders a report as GitHub's Markdown.</summary>
internal static partial class MarkdownReport
{
    public static string Render(Report report) => string.Join("\n\n", report.Blocks.Select(Render).Prepend($"**{Escape(report.Title)}**")) + "\n";

    private static string Render(Block block) => block switch
    {
        Paragraph paragraph => Line(paragraph.Text),
        Note note => Line(note.Text),
        Warning warning => "> **Warning.** " + Escape(warning.Text),
        Formula formula => string.Join('\n', formula.Lines.Select(line => "    " + line.ReplaceLineEndings(" "))),
        Table table => (table.Caption is { } caption ? Line(caption) + "\n\n" : "") + string.Join('\n', [
            Row(table.Headers.Select(Escape)),
            Row(table.Headers.Select((_, c) => table.IsText(c) ? "---" : "---:")),
            .. table.Rows.Select(row => Row(row.Select(cell => Escape(cell.ToString()))))]),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    // At the start of a line, a hyphen or "1." would begin a list.
    private static string Line(string text) => ListMark().Replace(Escape(text), @"\$0");

    private static string Escape(string text) => Special().Replace(text.ReplaceLineEndings(" ").Trim(), @"\$0");

    [GeneratedRegex(@"[\\`*_\[\]<>|$~&#]|:(?=//)")]
    private static partial Regex Special();

    [GeneratedRegex(@"^[-+=]|(?<=^[0-9]+)[.)](?= )")]
    private static partial Regex ListMark();
}
