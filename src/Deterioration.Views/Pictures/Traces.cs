using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>Puts each of a figure's traces in its panel, and keeps what the legend and the reader must be told.</summary>
internal sealed class Traces
{
    private readonly Setting layout;
    private readonly Panels panels;
    private readonly Lettering lettering;
    private readonly List<Setting> drawn;

    public Traces(Setting figure, Panels panels, Lettering lettering)
    {
        (layout, this.panels, this.lettering) = (figure["layout"], panels, lettering);
        var all = figure["data"].Items;
        var colors = layout["colorway"].Exists ? layout["colorway"] : layout["template"]["layout"]["colorway"];
        var palette = colors.Values.Select(color => CssColor.Parse(color.ToString())).OfType<Color>().ToList();
        drawn = [.. all.Where(CanDraw)];
        foreach (var (index, trace) in all.Index().Where(each => drawn.Contains(each.Item)))
        {
            var usual = palette.Count > 0 ? palette[index % palette.Count] : new ScottPlot.Palettes.Category10().GetColor(index);
            var sign = Add(trace, new TraceStyle(trace, usual), PanelOf(trace));
            var name = Lettering.Plain(trace["name"].Text ?? $"trace {index}");
            if ((trace["showlegend"].Flag ?? true) && sign is not null)
            {
                sign.LabelStyle = lettering.Label(name, layout["legend"]["font"]);
                sign.LabelStyle.Alignment = Alignment.MiddleLeft;
                Signs.Add(sign);
            }
        }
    }

    /// <summary>The legend's entries.</summary>
    public List<LegendItem> Signs { get; } = [];

    /// <summary>The colour scales that are to be shown beside their panels.</summary>
    public List<(Panel Panel, ColorScale Colors)> ColorBars { get; } = [];

    /// <summary>The traces that cannot be drawn, in words.</summary>
    public List<string> LeftOut { get; } = [];

    private static string Type(Setting trace) => trace["type"].Text ?? "scatter";

    private static string AxisName(Setting trace, string direction) => trace[direction + "axis"].Text ?? direction;

    private Panel PanelOf(Setting trace) => panels.Panel(AxisName(trace, "x"), AxisName(trace, "y"));

    private bool CanDraw(Setting trace)
    {
        var hidden = trace["visible"].Flag == false || trace["visible"].Text == "legendonly";
        var obstacle = hidden ? null : Obstacle(trace);
        if (obstacle is not null)
        {
            LeftOut.Add(obstacle);
        }

        if (hidden || obstacle is not null)
        {
            trace.Skip();
        }

        return !hidden && obstacle is null;
    }

    private string? Obstacle(Setting trace)
    {
        if (Type(trace) is not ("scatter" or "scattergl" or "bar" or "heatmap" or "contour"))
        {
            return $"a trace of type {Type(trace)}";
        }

        foreach (var direction in (string[])["x", "y"])
        {
            var axis = panels.SettingsOf(AxisName(trace, direction));
            if (axis["overlaying"].Exists)
            {
                axis.Skip();
                return "a trace on a second axis";
            }

            if (panels.Axis(AxisName(trace, direction)).Scale.TakesForDates(trace[direction]))
            {
                return "a trace over dates";
            }
        }

        return null;
    }

    private LegendItem? Add(Setting trace, TraceStyle style, Panel panel)
    {
        switch (Type(trace))
        {
            case "bar":
                var neighbours = drawn.FindAll(other => Type(other) == "bar" && PanelOf(other) == panel);
                return BarTrace.Add(trace, neighbours, layout, style, panel);
            case "heatmap":
                var surface = new Surface(trace, panel);
                var colors = new ColorScale(trace, surface.All);
                surface.AddCells(trace, colors);
                AddBar(panel, colors);
                return null;
            case "contour":
                var contours = new ContourTrace(trace, style, panel, lettering);
                var sign = contours.Add();
                AddBar(panel, contours.Colors);
                return contours.Colors is null ? sign : null;
            default:
                return new ScatterTrace(trace, style, panel, lettering).Add();
        }
    }

    private void AddBar(Panel panel, ColorScale? colors)
    {
        if (colors is { HasBar: true })
        {
            ColorBars.Add((panel, colors));
        }
    }
}
