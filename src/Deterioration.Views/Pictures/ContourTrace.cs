using ScottPlot;
using ScottPlot.Plottables;

namespace Deterioration.Views.Pictures;

/// <summary>Draws labelled contour lines over shading, or the region where a constraint is broken.</summary>
internal sealed class ContourTrace(Setting trace, TraceStyle style, Panel panel, Lettering lettering)
{
    private const int UsualLevels = 15;

    private readonly Setting contours = trace["contours"];
    private readonly Surface surface = new(trace, panel);

    /// <summary>The scale of its shading, if it has one.</summary>
    public ColorScale? Colors { get; private set; }

    /// <summary>Adds the trace to its panel, and gives its sign in the legend.</summary>
    public LegendItem Add()
    {
        panel.X.Scale.Include(surface.Xs, withRoom: false);
        panel.Y.Scale.Include(surface.Ys, withRoom: false);
        var stroke = style.Line(usualWidth: 0.5f);
        if (contours["type"].OneOf("levels", "constraint") == "constraint")
        {
            var (limit, fill) = (contours["value"].Number ?? 0, style.FillColor);
            var shadesAbove = contours["operation"].OneOf("<", "<=", ">", ">=") is "<" or "<=";
            surface.AddShading(value => value > limit == shadesAbove ? fill : ScottPlot.Colors.Transparent);
            AddLines([limit], stroke);
            return new LegendItem { FillColor = fill };
        }

        var scale = new ColorScale(trace, surface.All);
        var step = contours["size"].Number ?? RoundNumbers.Step(scale.Range.Length, trace["ncontours"].Number ?? UsualLevels);
        var start = contours["start"].Number;
        var levels = RoundNumbers.Multiples(start ?? scale.Range.From, contours["end"].Number ?? scale.Range.To, step, start ?? 0);
        var coloring = contours["coloring"].OneOf("fill", "heatmap", "none") ?? "fill";
        if (coloring != "none")
        {
            Colors = scale;
            var origin = start ?? 0;
            surface.AddShading(coloring == "heatmap" ? scale.Of : Banded);

            Color Banded(double value) => scale.Of(origin + ((Math.Floor((value - origin) / step) + 0.5) * step));
        }

        AddLines(levels, stroke);
        return new LegendItem { LineStyle = stroke };
    }

    private void AddLines(double[] levels, LineStyle stroke)
    {
        var (format, labelled) = (contours["labelformat"].As(TickFormat.Parse) ?? default, contours["showlabels"].Flag == true);
        if (stroke.Width == 0 || levels.Length == 0 || surface.Xs.Length < 2 || surface.Ys.Length < 2)
        {
            return;
        }

        var grid = new Coordinates3d[surface.Ys.Length, surface.Xs.Length];
        for (var row = 0; row < surface.Ys.Length; row++)
        {
            for (var column = 0; column < surface.Xs.Length; column++)
            {
                grid[row, column] = new Coordinates3d(surface.Xs[column], surface.Ys[row], surface.Values[row][column]);
            }
        }

        // ScottPlot traces the lines. Its own labels would follow the machine's culture, and have no format.
        var traced = new ContourLines { ContourLineLevels = levels };
        traced.Update(grid);
        var lines = (traced.Lines ?? [])
            .Select(line => (line.Path, Label: labelled ? lettering.Label(format.Write(line.Z), usualSize: 11) : null))
            .ToList();
        panel.AddLater(pack =>
        {
            var taken = new List<PixelRect>();
            foreach (var (path, label) in lines)
            {
                Draw(pack, [.. path.Points.Concat(path.Points.Take(path.Close ? 1 : 0)).Select(panel.Pixel)], stroke, label, taken);
            }
        });
    }

    // The line is broken for its label, which goes on the flattest stretch that is clear of the other labels.
    private void Draw(RenderPack pack, Pixel[] line, LineStyle stroke, LabelStyle? label, List<PixelRect> taken)
    {
        var reach = label is null ? 0 : (lettering.Width(label, label.Text) / 2) + 2;
        var place = Enumerable.Range(1, Math.Max(0, line.Length - 2))
            .Where(i => label is not null && IsFree(Box(line[i])))
            .OrderBy(i => Math.Abs(line[i + 1].Y - line[i - 1].Y) / (Math.Abs(line[i + 1].X - line[i - 1].X) + 1e-3))
            .Select(i => (Pixel?)line[i])
            .FirstOrDefault();
        pack.Canvas.Save();
        if (place is { } at && new PixelRect(line) is var extent && extent.Width + extent.Height > 5 * reach)
        {
            taken.Add(Box(at));
            lettering.Draw(pack.Canvas, label!, at, Alignment.MiddleCenter);
            using var around = new SkiaSharp.SKPath { FillType = SkiaSharp.SKPathFillType.EvenOdd };
            around.AddRect(panel.Area.ToSKRect());
            around.AddRect(Box(at).ToSKRect());
            pack.Canvas.ClipPath(around);
        }

        Drawing.DrawLines(pack.Canvas, pack.Paint, line, stroke);
        pack.Canvas.Restore();

        PixelRect Box(Pixel centre) => new(centre.X - reach, centre.X + reach, centre.Y + 7, centre.Y - 7);

        bool IsFree(PixelRect box) =>
            panel.Area.ToSKRect().Contains(box.ToSKRect()) && !taken.Exists(other => other.ToSKRect().IntersectsWith(box.ToSKRect()));
    }
}
