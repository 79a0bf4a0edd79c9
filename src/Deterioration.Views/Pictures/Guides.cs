using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>What a figure draws over its panels: reference lines, shaded boxes and labels.</summary>
internal sealed class Guides
{
    private readonly List<Action<SKCanvas>> drawings = [];
    private readonly Panels panels;
    private readonly Lettering lettering;

    /// <summary>Reads them, and widens the axes to take them in, as Plotly does.</summary>
    public Guides(Setting layout, Panels panels, Lettering lettering)
    {
        (this.panels, this.lettering) = (panels, lettering);
        foreach (var shape in layout["shapes"].Items)
        {
            AddShape(shape);
        }

        foreach (var annotation in layout["annotations"].Items)
        {
            AddLabel(annotation);
        }
    }

    public void Draw(SKCanvas canvas) => drawings.ForEach(draw => draw(canvas));

    private void AddShape(Setting shape)
    {
        if (shape["type"].OneOf("line", "rect") is not { } type)
        {
            return;
        }

        var (left, right) = (Locate(shape, "x", "x0"), Locate(shape, "x", "x1"));
        var (lower, upper) = (Locate(shape, "y", "y0"), Locate(shape, "y", "y1"));
        var style = new TraceStyle(shape, Colors.DimGray);
        var (stroke, fill) = (style.Line(), shape["fillcolor"].Exists ? style.FillColor : Colors.Transparent);
        drawings.Add(canvas =>
        {
            var line = new PixelLine(left.Pixel(), lower.Pixel(), right.Pixel(), upper.Pixel());
            var (across, up) = (left.Bounds(), lower.Bounds());
            canvas.Save();
            canvas.ClipRect(new SKRect((float)across.Least, (float)up.Least, (float)across.Most, (float)up.Most));
            if (type == "line")
            {
                stroke.Render(canvas, line, lettering.Paint);
            }
            else
            {
                var box = new PixelRect([line.Pixel1, line.Pixel2]);
                new FillStyle(fill).Render(canvas, box, lettering.Paint);
                stroke.Render(canvas, box, lettering.Paint, false);
            }

            canvas.Restore();
        });
    }

    private void AddLabel(Setting annotation)
    {
        var (x, y) = (Locate(annotation, "x", "x"), Locate(annotation, "y", "y"));
        var label = lettering.Label(Lettering.Plain(annotation["text"].Text), annotation["font"]);
        label.Rotation = annotation["textangle"].Pixels ?? 0;
        var alignment = Anchors.Of(annotation["xanchor"].Text, annotation["yanchor"].Text);
        var pointing = annotation["showarrow"].Flag ?? true;
        var away = pointing ? new Pixel(annotation["ax"].Pixels ?? -10, annotation["ay"].Pixels ?? -30) : Nudge(alignment);
        drawings.Add(canvas =>
        {
            var at = new Pixel(x.Pixel(), y.Pixel());
            if (!x.IsShown() || !y.IsShown())
            {
                return;
            }

            lettering.Draw(canvas, label, at + away, alignment);
            if (pointing)
            {
                var tail = new Pixel(at.X + (0.7 * away.X), at.Y + (0.7 * away.Y));
                new LineStyle(1, label.ForeColor).Render(canvas, new PixelLine(at, tail), lettering.Paint);
            }
        });
    }

    // Clear of the line or the panel that the label is anchored to.
    private static Pixel Nudge(Alignment alignment) =>
        new(3 - (6 * alignment.HorizontalFraction()), (9 * alignment.VerticalFraction()) - 5);

    // A reference is "paper", an axis such as "x2", or the stretch of one, "x2 domain".
    private Place Locate(Setting owner, string direction, string name)
    {
        var reference = (owner[direction + "ref"].Text ?? direction).Split(' ');
        if (reference is ["paper"])
        {
            return new Place(() => direction == "x" ? panels.Across : panels.Up, null, owner[name].Number ?? 0.5);
        }

        var axis = panels.Axis(reference[0]);
        if (reference.Length > 1)
        {
            return new Place(() => axis.Pixels, null, owner[name].Number ?? 0.5);
        }

        // Unlike a shape, a label on a logarithmic axis is placed by its power of ten.
        var isLabel = name == direction;
        var position = isLabel && axis.Scale.IsLog ? owner[name].Number ?? double.NaN : axis.Scale.Positions(owner[name], 1)[0];
        axis.Scale.Include([position], withRoom: false);
        return new Place(() => axis.Pixels, axis, position);
    }

    /// <summary>A position on an axis or, with no axis, a share of the bounds.</summary>
    private sealed record Place(Func<Interval> Bounds, PictureAxis? Axis, double Position)
    {
        public float Pixel() => Axis?.Pixel(Position) ?? (float)Bounds().At(Position);

        public bool IsShown() => Axis?.Scale.Limits.Holds(Position) ?? true;
    }
}
