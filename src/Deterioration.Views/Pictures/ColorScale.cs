using System.Text.Json;
using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>The colours of a surface's values, and the bar that explains them.</summary>
internal sealed class ColorScale
{
    private const int BarSteps = 64;

    private readonly List<(double Share, Color Color)> stops;

    public ColorScale(Setting trace, IEnumerable<double> values)
    {
        var found = values.Where(double.IsFinite).Aggregate(Interval.Empty, (range, value) => range.With(value));
        var (least, most) = (trace["zmin"].Number ?? found.From, trace["zmax"].Number ?? found.To);
        var centre = double.IsFinite(least) ? least : 0;
        Range = least < most ? new Interval(least, most) : new Interval(centre - 0.5, centre + 0.5);

        // A scale given by its name stays unread, and so is reported.
        var given = trace["colorscale"].IsList ? trace["colorscale"].Values : [];
        var pairs = given.Length > 1 ? given : [.. JsonSerializer.SerializeToElement(Palette.Sequential).EnumerateArray()];
        stops = [.. pairs.Select(pair => (pair[0].GetDouble(), CssColor.Parse(pair[1].ToString()) ?? Colors.Gray))];
        HasBar = trace["showscale"].Flag ?? true;
    }

    public Interval Range { get; }

    public bool HasBar { get; }

    private IEnumerable<(double Value, string Label)> Ticks => RoundNumbers
        .Multiples(Range.From, Range.To, RoundNumbers.Step(Range.Length, 6))
        .Select(value => (value, default(TickFormat).Within(Range).Write(value)));

    /// <summary>The room that the bar and its labels take.</summary>
    public float BarRoom(Lettering lettering) =>
        42 + Ticks.Select(tick => lettering.Width(lettering.Label(tick.Label), tick.Label)).DefaultIfEmpty().Max();

    public Color Of(double value)
    {
        var share = Math.Clamp(Range.ShareAt(value), 0, 1);
        var next = 1;
        while (next < stops.Count - 1 && stops[next].Share < share)
        {
            next++;
        }

        var (from, to) = (stops[next - 1], stops[next]);
        return CssColor.Mix(from.Color, to.Color, to.Share > from.Share ? (share - from.Share) / (to.Share - from.Share) : 0);
    }

    /// <summary>Draws the bar to the right of a panel.</summary>
    public void DrawBar(SKCanvas canvas, PixelRect panel, Lettering lettering)
    {
        var (left, right, height) = (panel.Right + 12, panel.Right + 28, new Interval(panel.Bottom, panel.Top));
        for (var step = 0.0; step < BarSteps; step++)
        {
            var band = new PixelRect(left, right, (float)height.At(step / BarSteps), (float)height.At((step + 1) / BarSteps));
            new FillStyle(Of(Range.At((step + 0.5) / BarSteps))) { AntiAlias = false }.Render(canvas, band, lettering.Paint);
        }

        foreach (var (value, label) in Ticks)
        {
            var at = new Pixel(right + 4, height.At(Range.ShareAt(value)));
            lettering.Draw(canvas, lettering.Label(label), at, Alignment.MiddleLeft);
        }
    }
}
