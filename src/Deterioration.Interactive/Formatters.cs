using System.Globalization;
using Deterioration.Reporting;
using Deterioration.Views;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;
using Format = Deterioration.Reporting.Format;
using Table = Deterioration.Reporting.Table;

namespace Deterioration.Interactive;

/// <summary>How results, charts and data frames show in a cell.</summary>
internal static class Formatters
{
    private const int MostFrameRows = 25;
    private const int MostFrameColumns = 40;

    public static void Register()
    {
        Register<Result>(ResultCharts.Html, result => result.ToString());
        Register<GenericChart>(ChartHtml.Render, _ => "A Plotly chart");
        Register<Plot>(plot => ChartHtml.Render(plot.ToChart()), _ => "A Plotly chart");
        RegisterText<Estimate>();
        RegisterText<Parameter>();
        RegisterDataFrame();
    }

    public static void RegisterDataFrame() =>
        Register<DataFrame>(frame => HtmlReport.Render(Describe(frame)), frame => TextReport.Render(Describe(frame)));

    private static void Register<T>(Func<T, string> html, Func<T, string> text)
    {
        Formatter.Register(html, HtmlFormatter.MimeType);
        Formatter.Register(text, PlainTextFormatter.MimeType);
        Formatter.SetPreferredMimeTypesFor(typeof(T), HtmlFormatter.MimeType, PlainTextFormatter.MimeType);
    }

    private static void RegisterText<T>()
        where T : notnull
    {
        Register<T>(value => HtmlReport.Escape(value.ToString()!), value => value.ToString()!);
        Formatter.SetPreferredMimeTypesFor(typeof(T), PlainTextFormatter.MimeType);
    }

    private static Report Describe(DataFrame frame)
    {
        var columns = frame.Columns.Take(MostFrameColumns).ToList();
        var rows = Enumerable.Range(0, (int)Math.Min(frame.Rows.Count, MostFrameRows))
            .Select(row => columns.Select(column => ToCell(column[row])).ToArray())
            .ToList();
        List<Block> blocks = [new Table([.. columns.Select(column => column.Name)], rows)];
        if (rows.Count < frame.Rows.Count || columns.Count < frame.Columns.Count)
        {
            blocks.Add(new Note($"Only the first {Format.Count(rows.Count, "row")} and {Format.Count(columns.Count, "column")} are shown."));
        }

        return new Report($"Data frame: {Format.Count(frame.Rows.Count, "row")}, {Format.Count(frame.Columns.Count, "column")}", blocks);
    }

    // Whole numbers keep every digit, since they may be years or identifiers.
    private static Cell ToCell(object? value) => value switch
    {
        null => Cell.Empty,
        string text => text,
        float number => ToCell((double)number),
        double number when !double.IsInteger(number) || Math.Abs(number) >= 1e15 => new Cell(Format.Significant(number), number),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        _ => new Cell(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", null),
    };
}
