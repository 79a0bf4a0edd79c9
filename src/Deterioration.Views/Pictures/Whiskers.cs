using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>Draws the intervals of markers and bars.</summary>
internal static class Whiskers
{
    public static void Add(Setting trace, Color usual, Panel panel, Coordinates[] points)
    {
        Add(trace["error_x"], usual, panel, points, horizontal: true);
        Add(trace["error_y"], usual, panel, points, horizontal: false);
    }

    private static void Add(Setting error, Color usual, Panel panel, Coordinates[] points, bool horizontal)
    {
        if (!error["array"].Exists || error["visible"].Flag == false)
        {
            return;
        }

        error["type"].OneOf("data");
        var scale = horizontal ? panel.X.Scale : panel.Y.Scale;
        var above = error["array"].Numbers;
        var below = error["symmetric"].Flag != true && error["arrayminus"].Exists ? error["arrayminus"].Numbers : above;
        var ends = new List<CoordinateLine>();
        foreach (var (point, up, down) in points.Zip(above, below))
        {
            var position = horizontal ? point.X : point.Y;
            var value = scale.IsLog ? Math.Pow(10, position) : position;
            var from = scale.IsLog && value <= down ? scale.Baseline : scale.Position(value - down);
            var to = scale.Position(value + up);
            if (double.IsFinite(from + to + point.X + point.Y))
            {
                scale.Include([from, to], withRoom: true);
                ends.Add(horizontal ? new CoordinateLine(from, point.Y, to, point.Y) : new CoordinateLine(point.X, from, point.X, to));
            }
        }

        var stroke = new LineStyle(error["thickness"].Pixels ?? 2, error["color"].Color ?? usual) { AntiAlias = true };
        var cap = error["width"].Pixels ?? 4;
        panel.AddLater(pack => Drawing.DrawLines(pack.Canvas, pack.Paint, ends.SelectMany(Strokes), stroke));

        PixelLine[] Strokes(CoordinateLine line)
        {
            var (start, end) = (panel.Pixel(line.Start), panel.Pixel(line.End));
            return cap == 0 ? [new(start, end)] : [new(start, end), Cap(start), Cap(end)];
        }

        PixelLine Cap(Pixel at) => horizontal ? new(at.X, at.Y - cap, at.X, at.Y + cap) : new(at.X - cap, at.Y, at.X + cap, at.Y);
    }
}
