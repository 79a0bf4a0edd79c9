using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>A trace's lines, markers and fills as ScottPlot's styles.</summary>
/// <param name="trace">The trace, or a shape.</param>
/// <param name="usual">Its colour if it names none.</param>
internal sealed class TraceStyle(Setting trace, Color usual)
{
    private readonly double opacity = trace["opacity"].Number ?? 1;
    private readonly Color own = trace["line"]["color"].Color ?? trace["marker"]["color"].Color ?? usual;

    public Color MarkerColor => (trace["marker"]["color"].Color ?? own).Faded(opacity * (trace["marker"]["opacity"].Number ?? 1));

    public Color FillColor => (trace["fillcolor"].Color ?? own.Faded(0.5)).Faded(opacity);

    public LineStyle Line(float usualWidth = 2)
    {
        var width = trace["line"]["width"].Pixels ?? usualWidth;
        var unit = Math.Max(width, 3);
        float[]? dashes = trace["line"]["dash"].OneOf("solid", "dot", "dash", "longdash", "dashdot", "longdashdot") switch
        {
            "dot" => [1, 1],
            "dash" => [3, 3],
            "longdash" => [5, 5],
            "dashdot" => [3, 1, 1, 1],
            "longdashdot" => [5, 2, 1, 2],
            _ => null,
        };
        var pattern = dashes is null ? LinePattern.Solid : new LinePattern(Array.ConvertAll(dashes, dash => dash * unit), 0, "Dashes");
        return new LineStyle(width, own.Faded(opacity), pattern) { AntiAlias = true, StrokeJoin = SkiaSharp.SKStrokeJoin.Round };
    }

    public MarkerStyle Marker()
    {
        var marker = trace["marker"];
        var shape = marker["symbol"].As(Shape) ?? MarkerShape.FilledCircle;
        return new MarkerStyle(shape, marker["size"].Pixels ?? 6, MarkerColor) { LineWidth = 2 };
    }

    // Plotly.NET names a symbol by its number.
    private static MarkerShape? Shape(string symbol) => symbol switch
    {
        "circle" or "0" => MarkerShape.FilledCircle,
        "square" or "1" => MarkerShape.FilledSquare,
        "diamond" or "2" => MarkerShape.FilledDiamond,
        "cross" or "3" => MarkerShape.Cross,
        "x" or "4" => MarkerShape.Eks,
        "triangle-up" or "5" => MarkerShape.FilledTriangleUp,
        "triangle-down" or "6" => MarkerShape.FilledTriangleDown,
        "circle-open" or "100" => MarkerShape.OpenCircle,
        "square-open" or "101" => MarkerShape.OpenSquare,
        "diamond-open" or "102" => MarkerShape.OpenDiamond,
        "line-ew-open" or "141" => MarkerShape.HorizontalBar,
        "line-ns-open" or "142" => MarkerShape.VerticalBar,
        _ => null,
    };
}
