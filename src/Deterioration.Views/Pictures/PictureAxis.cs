using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>One axis of a picture: its place, ticks and title.</summary>
internal sealed class PictureAxis(Setting settings, bool isVertical, Interval domain, Lettering lettering)
{
    private const float TickLength = 3;
    private const float Gap = 4;

    private readonly bool visible = settings["visible"].Flag ?? true;
    private readonly LabelStyle title = Title(settings["title"], isVertical, lettering);
    private LabelStyle labels = new();
    private Tick[] ticks = [];
    private float labelRoom;

    public AxisScale Scale { get; } = new(settings);

    /// <summary>Its stretch of the plotting area, from 0 to 1.</summary>
    public Interval Domain => domain;

    /// <summary>The pixels at its start and end. They fall along a vertical axis.</summary>
    public Interval Pixels { get; private set; }

    /// <summary>The room that its labels and title take beside the panel.</summary>
    public float Thickness => labelRoom + (visible && title.Text != "" ? (Lettering.LineHeight * title.FontSize) + (2 * Gap) : 0);

    /// <summary>How far the last label of a horizontal axis reaches beyond its end.</summary>
    public float Overhang { get; private set; }

    public float Pixel(double position) => (float)Pixels.At(Scale.Limits.ShareAt(position));

    /// <summary>Lays the axis between two pixels, with ticks to suit that length.</summary>
    public void Place(Interval pixels)
    {
        Pixels = pixels;
        var labelled = (settings["showticklabels"].Flag ?? true) && visible;
        var within = Ticks().Where(tick => Scale.Limits.Holds(tick.Position));
        ticks = [.. within.Select(tick => labelled ? tick : Tick.Major(tick.Position, ""))];
        labels = lettering.Label(string.Concat(ticks.Select(tick => tick.Label)), settings["tickfont"]);
        var widths = Array.ConvertAll(ticks, tick => lettering.Width(labels, tick.Label));
        var (widest, height) = (widths.DefaultIfEmpty().Max(), Lettering.LineHeight * labels.FontSize);
        var angle = settings["tickangle"].Pixels;
        if (isVertical)
        {
            Thin(labels.FontSize);
            labelRoom = widest + TickLength + (2 * Gap);
            return;
        }

        var crowded = Enumerable.Range(0, ticks.Length).Skip(1)
            .Any(i => Apart(i - 1, i) < ((widths[i - 1] + widths[i]) / 2) + Gap);
        var named = settings["ticktext"].Exists || Scale.Categories.Count > 0;
        labels.Rotation = angle ?? (crowded && named ? 45 : 0);
        labels.Alignment = labels.Rotation switch
        {
            0 => Alignment.UpperCenter,
            > 0 => Alignment.MiddleLeft,
            _ => Alignment.MiddleRight,
        };
        labels.OffsetX = Math.Sign(labels.Rotation) * Gap;
        var (sine, cosine) = float.SinCos(float.DegreesToRadians(Math.Abs(labels.Rotation)));
        if (crowded)
        {
            Thin(sine == 0 ? widest + Gap : labels.FontSize / sine);
        }

        labelRoom = TickLength + Gap + (widest == 0 ? 0 : (widest * sine) + (height * cosine));
        var reach = labels.Rotation switch { 0 => 0.5f, > 0 => cosine, _ => 0 };
        Overhang = ticks.Select((tick, i) => Pixel(tick.Position) + (reach * widths[i]) - (float)pixels.To).DefaultIfEmpty().Max();
    }

    /// <summary>Gives ScottPlot's axis and grid lines these limits, ticks and colours.</summary>
    public void Apply(IAxis axis, GridStyle grid)
    {
        (axis.Min, axis.Max) = Scale.Limits;
        axis.TickGenerator = new NumericManual(ticks);
        axis.TickLabelStyle = labels;
        var lineColor = settings["linecolor"].Color ?? CssColor.Parse(Palette.AxisLine)!.Value;
        axis.FrameLineStyle.Color = lineColor;
        axis.FrameLineStyle.Width = (settings["showline"].Flag ?? true) && visible ? settings["linewidth"].Pixels ?? 1 : 0;
        var ticked = settings["ticks"].Text != "" && visible;
        axis.MajorTickStyle.Color = ticked ? settings["tickcolor"].Color ?? lineColor : Colors.Transparent;
        axis.MajorTickStyle.Length = TickLength;
        grid.IsVisible = (settings["showgrid"].Flag ?? true) && visible;
        grid.MajorLineStyle.Color = settings["gridcolor"].Color ?? CssColor.Parse(Palette.GridLine)!.Value;
        grid.MajorLineStyle.Width = settings["gridwidth"].Pixels ?? 1;
    }

    /// <summary>Writes the title beside a panel, whose left or lower edge is at a pixel.</summary>
    public void DrawTitle(SKCanvas canvas, float edge)
    {
        if (!visible)
        {
            return;
        }

        var middle = (float)Pixels.At(0.5);
        var at = isVertical ? new Pixel(edge - labelRoom - Gap, middle) : new Pixel(middle, edge + labelRoom + Gap);
        lettering.Draw(canvas, title, at, isVertical ? Alignment.LowerCenter : Alignment.UpperCenter);
    }

    private static LabelStyle Title(Setting title, bool isVertical, Lettering lettering)
    {
        var label = lettering.Label(Lettering.Plain(title["text"].Text).Replace('\n', ' '), title["font"], 13);
        label.Rotation = isVertical ? -90 : 0;
        return label;
    }

    private float Apart(int first, int second) => Math.Abs(Pixel(ticks[first].Position) - Pixel(ticks[second].Position));

    // Labels that would overlap are dropped. Their ticks stay.
    private void Thin(float room)
    {
        for (var (kept, next) = (0, 1); next < ticks.Length; next++)
        {
            if (Apart(kept, next) >= room)
            {
                kept = next;
            }
            else
            {
                ticks[next] = Tick.Major(ticks[next].Position, "");
            }
        }
    }

    private IEnumerable<Tick> Ticks()
    {
        var format = settings["tickformat"].As(TickFormat.Parse) ?? default;
        format = Scale.IsLog ? format : format.Within(Scale.Limits);
        var (prefix, suffix) = (Lettering.Plain(settings["tickprefix"].Text), Lettering.Plain(settings["ticksuffix"].Text));
        var fitting = Math.Clamp(Math.Abs(Pixels.Length) / (isVertical ? 40 : 80), 4, 9) + 1;
        var parts = settings["nticks"].Number is > 0 and var asked ? asked : fitting;
        if (settings["tickvals"].Exists)
        {
            var texts = settings["ticktext"].Values;
            return settings["tickvals"].Values.Select((value, i) => Tick.Major(
                Scale.Position(value),
                i < texts.Length || double.IsNaN(Setting.ToNumber(value))
                    ? Lettering.Plain((i < texts.Length ? texts[i] : value).ToString())
                    : prefix + format.Write(value.GetDouble()) + suffix));
        }

        if (Scale.Categories.Count > 0)
        {
            return Scale.Categories.Select((name, index) => Tick.Major(index, Lettering.Plain(name)));
        }

        var (least, most) = (Scale.Limits.Least, Scale.Limits.Most);
        var step = (Scale.IsLog ? null : settings["dtick"].Number) ?? RoundNumbers.Step(most - least, parts);
        var values = Scale.IsLog
            ? RoundNumbers.Logarithmic(least, most, parts)
            : RoundNumbers.Multiples(least, most, step, settings["tick0"].Number ?? 0);
        return values.Select(value => Tick.Major(Scale.Position(value), prefix + format.Write(value) + suffix));
    }
}
