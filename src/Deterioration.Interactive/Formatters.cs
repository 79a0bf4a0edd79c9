using System.Globalization;
using Deterioration.Reporting;
using Deterioration.Views;
using Deterioration.Views.Pictures;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;
using Format = Deterioration.Reporting.Format;
using Table = Deterioration.Reporting.Table;

namespace Deterioration.Interactive;

/// <summary>How results, charts and data frames show in a cell.</summary>
internal static class Formatters
{
    private const string Png = "image/png";
    private const int MostFrameRows = 25;
    private const int MostFrameColumns = 40;

    /// <summary>All but results and charts.</summary>
    public static void Register()
    {
        RegisterText<Estimate>();
        RegisterText<Parameter>();
        RegisterDataFrame();
    }

    /// <summary>
    /// A viewer shows one form of an output. Most take the HTML, which holds the picture and the interactive chart;
    /// an export to LaTeX takes the PNG. With pictures only, a chart has no HTML.
    /// </summary>
    public static void RegisterResults(bool picturesOnly)
    {
        Register<Result>(result => ResultCharts.Html(result, picturesOnly), result => result.ToString());
        Register<GenericChart>(chart => ChartHtml.Render(chart, picturesOnly), _ => "A Plotly chart");
        Register<Plot>(plot => ChartHtml.Render(plot.ToChart(), picturesOnly), _ => "A Plotly chart");
        if (Picture.Obstacle is not null)
        {
            return;
        }

        Formatter.Register<GenericChart>(chart => ToPng(chart), Png);
        Formatter.Register<Plot>(plot => ToPng(plot.ToChart()), Png);

        // The PNG is seen in place of the HTML, so it must carry the warnings too.
        Formatter.Register<Result>(result => ToPng(ResultCharts.Default(result)!, ResultCharts.Caveats(result)), Png);
        string[] forms = picturesOnly ? [Png, PlainTextFormatter.MimeType] : [HtmlFormatter.MimeType, Png, PlainTextFormatter.MimeType];
        foreach (var type in ResultCharts.Always.Append(typeof(GenericChart)).Append(typeof(Plot)))
        {
            Formatter.SetPreferredMimeTypesFor(type, forms);
        }
    }

    public static void RegisterDataFrame() =>
        Register<DataFrame>(frame => HtmlReport.Render(Describe(frame)), frame => TextReport.Render(Describe(frame)));

    private static string ToPng(GenericChart chart, params IEnumerable<string> warnings) =>
        CellPicture.Of(FigureJson.Of(chart), [.. warnings]).Base64;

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
