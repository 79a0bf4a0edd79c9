using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>Draws a trace of lines, markers, text or filled areas.</summary>
internal sealed class ScatterTrace(Setting trace, TraceStyle style, Panel panel, Lettering lettering)
{
    /// <summary>Adds the trace to its panel, and gives its sign in the legend.</summary>
    public LegendItem Add()
    {
        var stack = trace["stackgroup"].Text;
        var xs = panel.X.Scale.Positions(trace["x"], trace["y"].Values.Length);
        var values = stack is null ? [] : trace["y"].Numbers;
        var floor = stack is null ? null : Stack(stack, xs, values);
        var ys = stack is null ? panel.Y.Scale.Positions(trace["y"], xs.Length) : Array.ConvertAll(values, panel.Y.Scale.Position);
        var points = Points(xs, ys);
        var present = Array.FindAll(points, IsPresent);
        var modes = (trace["mode"].Text ?? (points.Length < 20 && stack is null ? "lines+markers" : "lines")).Split('+');
        var fill = trace["fill"].OneOf("none", "tozeroy", "tonexty", "toself") ?? (stack is null ? "none" : "tonexty");

        panel.X.Scale.Include(Array.ConvertAll(present, point => point.X), withRoom: modes is not ["lines"]);
        panel.Y.Scale.Include(Array.ConvertAll(present, point => point.Y), withRoom: true);

        var sign = new LegendItem();
        var line = Shaped(present);
        if (fill != "none" && line.Length > 1)
        {
            sign.FillColor = style.FillColor;
            AddFill(line, fill == "toself" ? [] : floor ?? (fill == "tonexty" ? panel.LastLine : null));
        }

        panel.LastLine = line;
        var stroke = style.Line();
        if (modes.Contains("lines") && stroke.Width > 0)
        {
            sign.LineStyle = stroke;
            AddLines(trace["connectgaps"].Flag == true ? present : points, stroke);
        }

        Whiskers.Add(trace, style.MarkerColor, panel, points);
        var (marker, clipped) = (style.Marker(), trace["cliponaxis"].Flag ?? true);
        if (modes.Contains("markers"))
        {
            sign.MarkerStyle = style.Marker();
            panel.AddLater(pack => DrawMarkers(pack, present, marker, clipped));
        }

        // Other texts show only on hovering.
        var texts = trace["text"].Values;
        if (modes.Contains("text") && texts.Length > 0)
        {
            var each = trace["text"].IsList ? texts : Enumerable.Repeat(texts[0], points.Length);
            AddTexts(points, [.. each.Select(text => Lettering.Plain(text.ToString()))]);
        }

        return sign;
    }

    private static bool IsPresent(Coordinates point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private static Coordinates[] Points(double[] xs, double[] ys)
    {
        var points = new Coordinates[Math.Min(xs.Length, ys.Length)];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new(xs[i], ys[i]);
        }

        return points;
    }

    // Raises the values onto the layers below, and gives the top of those.
    private Coordinates[] Stack(string name, double[] xs, double[] values)
    {
        var floor = new List<Coordinates>();
        for (var i = 0; i < Math.Min(xs.Length, values.Length); i++)
        {
            var below = panel.Stacks.GetValueOrDefault((name, xs[i]));
            panel.Stacks[(name, xs[i])] = values[i] = below + (double.IsFinite(values[i]) ? values[i] : 0);
            floor.Add(new Coordinates(xs[i], below == 0 ? panel.Y.Scale.Baseline : panel.Y.Scale.Position(below)));
        }

        panel.Y.Scale.IncludeZero();
        return Shaped([.. floor.Where(IsPresent)]);
    }

    // Puts in the corners of steps.
    private Coordinates[] Shaped(Coordinates[] points)
    {
        var shape = trace["line"]["shape"].OneOf("linear", "hv", "vh", "hvh");
        if (shape is null or "linear")
        {
            return points;
        }

        var rest = points.Zip(points.Skip(1)).SelectMany(pair => Corners(pair.First, pair.Second).Append(pair.Second));
        return [.. points.Take(1), .. rest];

        Coordinates[] Corners(Coordinates from, Coordinates to) => shape switch
        {
            "hv" => [new(to.X, from.Y)],
            "vh" => [new(from.X, to.Y)],
            _ => [new((from.X + to.X) / 2, from.Y), new((from.X + to.X) / 2, to.Y)],
        };
    }

    // With no floor given, the fill goes down to zero.
    private void AddFill(Coordinates[] line, Coordinates[]? floor)
    {
        if (floor is null)
        {
            var zero = panel.Y.Scale.Baseline;
            panel.Y.Scale.IncludeZero();
            floor = [new(line[0].X, zero), new(line[^1].X, zero)];
        }

        var area = panel.Plot.Add.Polygon([.. line, .. Enumerable.Reverse(floor)]);
        area.FillColor = style.FillColor;
        area.LineWidth = 0;
    }

    private void AddLines(Coordinates[] points, LineStyle stroke)
    {
        var start = 0;
        for (var end = 0; end <= points.Length; end++)
        {
            if (end < points.Length && IsPresent(points[end]))
            {
                continue;
            }

            if (end - start > 1)
            {
                panel.Plot.Add.ScatterLine(Shaped(points[start..end])).LineStyle = stroke;
            }

            start = end + 1;
        }
    }

    private void DrawMarkers(RenderPack pack, Coordinates[] points, MarkerStyle marker, bool clipped)
    {
        if (!clipped)
        {
            pack.CanvasState.DisableClipping();
        }

        Drawing.DrawMarkers(pack.Canvas, pack.Paint, points.Where(panel.Shows).Select(panel.Pixel), marker);
    }

    private void AddTexts(Coordinates[] points, string[] texts)
    {
        var position = trace["textposition"].Text ?? "middle center";
        var alignment = Anchors.Of(
            position.Split(' ')[^1] switch { "left" => "right", "right" => "left", _ => null },
            position.Split(' ')[0] switch { "top" => "bottom", "bottom" => "top", _ => null });
        foreach (var (point, text) in points.Zip(texts).Where(pair => IsPresent(pair.First)))
        {
            var label = lettering.Label(text, trace["textfont"]);
            panel.AddLater(pack => lettering.Draw(pack.Canvas, label, panel.Pixel(point), alignment));
        }
    }
}
