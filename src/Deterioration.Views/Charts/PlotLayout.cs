using System.Text.RegularExpressions;
using Microsoft.FSharp.Collections;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using static Deterioration.Views.PlotlyObjects;

namespace Deterioration.Views;

/// <summary>Turns plots into one Plotly.NET chart in the common style: no background and no font colour, so that both are the page's.</summary>
internal sealed partial class PlotLayout
{
    // In pixels. Widths are for a chart about 860 wide; Plotly scales them with the page.
    private const double Width = 760;
    private const int Bottom = 48;
    private const int LegendRow = 28;

    private readonly Layout layout = new();
    private readonly List<Trace> traces = [];
    private readonly List<Annotation> annotations = [];
    private readonly List<Shape> shapes = [];
    private readonly Dictionary<string, int> colors = [];
    private readonly HashSet<string> inLegend = [];
    private int panels;
    private int columns = 1;

    // What follows "x" and "y" in the names of the latest panel's axes.
    private string Suffix => panels == 1 ? "" : panels.ToString(System.Globalization.CultureInfo.InvariantCulture);

    public static GenericChart Single(Plot plot)
    {
        var chart = new PlotLayout();
        chart.AddPanel(plot, [0, 1], [0, 1], plot.XTitle, plot.YTitle);
        return chart.Finish(plot.Title, plot.Height, Top(plot.Title));
    }

    public static GenericChart Grid(List<Plot?> plots, int columns, string? title, int rowHeight)
    {
        // A title that a whole column or row shares is written once, at its edge.
        var xTitles = plots.Select((plot, i) => plots.Where((_, j) => j > i && j % columns == i % columns).OfType<Plot>().FirstOrDefault() is { } below
            && below.XTitle == plot?.XTitle ? null : plot?.XTitle).ToList();
        var yTitles = plots.Select((plot, i) => i % columns > 0 && plots[i - 1]?.YTitle == plot?.YTitle ? null : plot?.YTitle).ToList();

        var rows = (plots.Count + columns - 1) / columns;
        var heading = plots.Exists(plot => plot?.Title is not null) ? 24 : 0;
        var rowGap = 32 + heading + (xTitles.Where((_, i) => plots.ElementAtOrDefault(i + columns) is not null).Any(text => text is not null) ? 24 : 0);
        var columnGap = (yTitles.Where((_, i) => i % columns > 0).Any(text => text is not null) ? 76 : 52) / Width;
        columnGap = Math.Min(columnGap, 0.4 / columns);
        var height = (rows * (double)rowHeight) - rowGap;
        var chart = new PlotLayout { columns = columns };
        foreach (var (i, plot) in plots.Index().Where(item => item.Item is not null))
        {
            var left = i % columns * (1 + columnGap) / columns;
            var right = Math.Min(1, left + ((1 + columnGap) / columns) - columnGap);
            var top = 1 - (i / columns * rowHeight / height);
            var repeatsRows = i % columns > 0 && HaveSameRows(plots[i - 1], plot!);
            chart.AddPanel(plot!, [left, right], [Math.Max(0, top - ((rowHeight - rowGap) / height)), top], xTitles[i], yTitles[i], repeatsRows);
            if (plot!.Title is { } text)
            {
                chart.annotations.Add(Label(text, 0.5, $"x{chart.Suffix} domain", top, "paper", "center", "bottom").Set(("font", FontOf(13))));
            }
        }

        return chart.Finish(title, (int)height + Top(title) + heading + Bottom, Top(title) + heading);
    }

    private static int Top(string? title) => title is null ? 24 : 28 + (20 * Lines(title).Count);

    // Plotly does not wrap a title, and one that lists covariates can be long.
    private static List<string> Lines(string title) => [.. TitleLine().Matches(title).Select(line => line.Groups[1].Value)];

    [GeneratedRegex(@"\s*(.{1,90}(?=\s|$)|\S+)")]
    private static partial Regex TitleLine();

    private static Annotation Label(string text, double x, string xReference, double y, string yReference, string xAnchor, string yAnchor) => new Annotation().Set(
        ("text", Escape(text)), ("showarrow", false), ("x", x), ("xref", xReference), ("xanchor", xAnchor), ("y", y), ("yref", yReference), ("yanchor", yAnchor));

    private static bool IsLog(Dictionary<string, object?> axis) => axis.GetValueOrDefault("type") is "log";

    // Names of rows can be long, and Plotly lets them run into the panel on their left.
    private static bool HaveSameRows(Plot? left, Plot right) =>
        left?.RowNames is { } names && right.RowNames is { } others && names.SequenceEqual(others);

    private LinearAxis Axis(Dictionary<string, object?> own, string? title, double[] domain, string anchor)
    {
        var axis = new LinearAxis().Set(
            ("title", TitleOf(title)?.Set(("standoff", 8), ("font", FontOf(13)))), ("domain", domain), ("anchor", anchor), ("automargin", true),
            ("gridcolor", Palette.GridLine), ("showline", true), ("linecolor", Palette.AxisLine), ("zeroline", false),
            ("ticks", "outside"), ("ticklen", 3), ("tickcolor", Palette.AxisLine), ("exponentformat", "power"), ("minexponent", 5));

        // Left alone, Plotly crowds a narrow panel's ticks and then turns them on end.
        if (columns > 2 && own.GetValueOrDefault("type") is not "category")
        {
            axis.Set(("tickfont", FontOf(10)), ("tickangle", 0), ("nticks", anchor.StartsWith('y') && domain[1] - domain[0] < 0.25 ? 4 : 6));
        }

        axis.Set([.. own.Select(pair => (pair.Key, pair.Value))]);

        // Plotly takes the limits of a logarithmic axis as powers of ten.
        return IsLog(own) && own.GetValueOrDefault("range") is double[] range ? axis.Set(("range", Finite(range.Select(Math.Log10)))) : axis;
    }

    private void AddPanel(Plot plot, double[] across, double[] up, string? xTitle, string? yTitle, bool repeatsRows = false)
    {
        panels++;
        var suffix = Suffix;
        var (x, y) = ("x" + suffix, "y" + suffix);
        var vertical = Axis(plot.YAxis, yTitle, up, x);
        if (repeatsRows)
        {
            vertical.Set(("showticklabels", false));
        }

        layout.Set(("xaxis" + suffix, Axis(plot.XAxis, xTitle, across, y)), ("yaxis" + suffix, vertical));
        var used = 0;
        foreach (var series in plot.AllSeries)
        {
            var color = series.Color ?? (series.Name is null ? used : ColorOf(series.Name, used));
            used = Math.Max(used, color + 1);
            var made = series.Traces(color);
            foreach (var trace in made)
            {
                var listed = series.Name is not null && trace == made[^1] && inLegend.Add(series.Name);
                traces.Add(trace.Set(("xaxis", x), ("yaxis", y), ("name", Escape(series.Name) ?? ""), ("legendgroup", Escape(series.Name)), ("showlegend", listed)));
            }
        }

        foreach (var rule in plot.Rules)
        {
            var (along, other, axis, span) = rule.IsVertical ? ("x", "y", x, y + " domain") : ("y", "x", y, x + " domain");
            shapes.Add(new Shape().Set(
                ("type", "line"), (along + "ref", axis), (along + "0", rule.Value), (along + "1", rule.Value), (other + "ref", span), (other + "0", 0), (other + "1", 1),
                ("line", Stroke(Palette.Series(Palette.Grey), 1.5, "dot"))));

            // Unlike a shape, an annotation on a logarithmic axis is placed by its power of ten.
            var place = IsLog(rule.IsVertical ? plot.XAxis : plot.YAxis) ? Math.Log10(rule.Value) : rule.Value;
            if (rule.Label is { } text && double.IsFinite(place))
            {
                annotations.Add(rule.IsVertical ? Label(text, place, axis, 1, span, "left", "top") : Label(text, 1, span, place, axis, "right", "bottom"));
            }
        }
    }

    private int ColorOf(string name, int firstFree) =>
        colors.TryGetValue(name, out var color) ? color : colors[name] = Math.Max(firstFree, colors.Values.DefaultIfEmpty(-1).Max() + 1);

    private GenericChart Finish(string? title, int height, int top)
    {
        var stacked = traces.Exists(trace => trace.TryGetPropertyValue("stackgroup") is not null);
        var legend = new Legend().Set(("tracegroupgap", 0), ("traceorder", stacked ? "reversed" : "normal"));

        // Panels side by side need the whole width, or their tick labels run into each other.
        if (columns > 1 && inLegend.Count > 0)
        {
            legend.Set(("orientation", "h"), ("traceorder", "normal"), ("x", 0.5), ("xanchor", "center"), ("y", 0), ("yref", "container"), ("yanchor", "bottom"));
            height += LegendRow;
        }

        layout.Set(
            ("title", TitleOf(title)?.Set(
                ("text", string.Join("<br>", Escape(Lines(title!)))), ("font", FontOf(15)), ("x", 0), ("xref", "paper"), ("y", 1 - (12.0 / height)), ("yanchor", "top"))),
            ("height", height),
            ("paper_bgcolor", Palette.Transparent),
            ("plot_bgcolor", Palette.Transparent),
            ("font", FontOf(12).Set(("family", "system-ui, 'Segoe UI', 'Helvetica Neue', Arial, sans-serif"))),
            ("margin", new Margin().Set(("l", 60), ("r", 20), ("t", top), ("b", Bottom))),
            ("showlegend", inLegend.Count > 0),
            ("legend", legend),
            ("hovermode", stacked ? "x" : "closest"),
            ("hoverlabel", new Hoverlabel().Set(("namelength", -1))),
            ("annotations", annotations.Count > 0 ? annotations : null),
            ("shapes", shapes.Count > 0 ? shapes : null));
        return GenericChart.setLayout(layout, GenericChart.ofTraceObjects(false, ListModule.OfSeq(traces)));
    }
}
