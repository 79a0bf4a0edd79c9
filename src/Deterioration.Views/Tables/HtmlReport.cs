using System.Net;
using System.Text;
using Deterioration.Reporting;

namespace Deterioration.Views;

/// <summary>Renders a report as HTML. Colours are inherited or translucent, so it reads on light and dark themes.</summary>
internal static class HtmlReport
{
    // Sent with every result, since a notebook can lose any one output. Selectors are doubled to outrank Jupyter's.
    private const string Style =
        "<style>.dtr{line-height:1.45;overflow-x:auto}" +
        ".dtr.dtr p,.dtr.dtr pre{margin:.45em 0;max-width:62em;text-align:left}" +
        ".dtr.dtr pre{background:none;color:inherit;padding-left:1em}" +
        ".dtr.dtr table{border-collapse:collapse;margin:.6em 0;table-layout:auto;width:auto;color:inherit;font-variant-numeric:tabular-nums}" +
        ".dtr.dtr caption{caption-side:top;text-align:left;color:inherit;padding:.2em 0;white-space:nowrap}" +
        ".dtr.dtr tbody tr{background:none}.dtr.dtr tbody tr:nth-child(even){background:#8881}" +
        ".dtr.dtr th,.dtr.dtr td{padding:.25em .7em;text-align:right;border:0}.dtr.dtr td{white-space:nowrap}" +
        ".dtr.dtr thead th{border-bottom:1px solid #888}.dtr.dtr .t{text-align:left;white-space:normal}" +
        ".dtr small{opacity:.75;font-size:88%}.dtr .stack small{display:block;font-size:78%;white-space:normal}" +
        ".dtr.dtr .stack th,.dtr.dtr .stack td{padding:.25em .5em}" +
        ".dtr .warn{border-left:3px solid #e69f00;background:#e69f0022;padding:.3em .7em}</style>";

    // Beyond this many intervals in a row, each goes under its value so that the table fits the page.
    private const int MostIntervalsInline = 3;

    public static string Render(Report report) => Render($"<p><strong>{Escape(report.Title)}</strong></p>", report.Blocks);

    /// <summary>Blocks with no title. None give no HTML.</summary>
    public static string Render(IReadOnlyList<Block> blocks) => blocks.Count == 0 ? "" : Render("", blocks);

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Render(string heading, IReadOnlyList<Block> blocks)
    {
        // The class names keep MathJax off users' text, where two dollar signs would become maths.
        var html = new StringBuilder("<div class=\"dtr tex2jax_ignore mathjax_ignore\">").Append(Style).Append(heading);
        foreach (var block in blocks)
        {
            html.Append(block switch
            {
                Paragraph paragraph => $"<p>{Escape(paragraph.Text)}</p>",
                Note note => $"<p><small>{Escape(note.Text)}</small></p>",
                Warning warning => $"<p class=\"warn\"><strong>Warning.</strong> {Escape(warning.Text)}</p>",
                Formula formula => $"<pre>{Escape(string.Join('\n', formula.Lines))}</pre>",
                Table table => Render(table),
                _ => throw new ArgumentOutOfRangeException(nameof(blocks)),
            });
        }

        return html.Append("</div>").ToString();
    }

    private static string Render(Table table)
    {
        var rows = table.Rows.Take(Table.MostRowsShown).ToList();
        var classes = table.Headers.Select((_, c) => table.IsText(c) ? " class=\"t\"" : "").ToArray();
        var stacked = rows.Exists(row => row.Count(cell => cell.Interval is not null) > MostIntervalsInline);
        var html = new StringBuilder(stacked ? "<table class=\"stack\">" : "<table>");
        if (table.Caption is { } caption)
        {
            html.Append("<caption>").Append(Escape(caption)).Append("</caption>");
        }

        html.Append("<thead><tr>").AppendJoin("", table.Headers.Select((header, c) => $"<th{classes[c]}>{Escape(header)}</th>")).Append("</tr></thead><tbody>");
        foreach (var row in rows)
        {
            html.Append("<tr>").AppendJoin("", row.Select((cell, c) => $"<td{classes[c]}>{Render(cell)}</td>")).Append("</tr>");
        }

        return html.Append("</tbody></table>").Append(table.Overflow is { } more ? $"<p><small>{more}</small></p>" : "").ToString();
    }

    private static string Render(Cell cell) => Escape(cell.Text) + (cell.Interval is null ? "" : $" <small>({cell.Interval})</small>");
}
