using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>Draws a whole Plotly figure: its title, panels and legend.</summary>
internal static class FigureDrawing
{
    private const float TitleLine = 20;

    /// <summary>Draws on a canvas of a size, and says what had to be left out, if anything.</summary>
    /// <returns>Whether any panel was drawn, and the sentence.</returns>
    public static (bool HasPanels, string? Omitted) Draw(SKCanvas canvas, Setting figure, PixelSize size, bool titled)
    {
        var layout = figure["layout"];
        using var lettering = new Lettering(layout["font"]["color"].Color ?? Picture.Ink, layout["font"]["size"].Pixels ?? 12);
        using var panels = new Panels(layout, lettering);
        var traces = new Traces(figure, panels, lettering);
        if (traces.LeftOut.Count == 0)
        {
            AddEmptyPanels(panels);
        }

        var guides = new Guides(layout, panels, lettering);
        using var legend = new PictureLegend(layout, traces.Signs, size, lettering);
        new FillStyle(layout["paper_bgcolor"].Color ?? Colors.White).Render(canvas, new PixelRect(size), lettering.Paint);

        var margin = layout["margin"];
        var left = Math.Min(margin["l"].Pixels ?? 60, size.Width / 10);
        var title = lettering.Label(Lettering.Plain(layout["title"]["text"].Text), layout["title"]["font"], 15);
        var lines = titled && title.Text != "" ? lettering.Wrap(title, size.Width - left - 10) : [];

        // The margin allows for the title as Plotly would break it, which is not always as it is broken here.
        var allowed = title.Text == "" ? 0 : TitleLine * title.Text.Split('\n').Length;
        var untitledTop = Math.Max(12, (margin["t"].Pixels - allowed) ?? 28);
        var top = untitledTop + (lines.Count * Lettering.LineHeight * title.FontSize);
        lettering.Draw(canvas, title, lines, new Pixel(left, 10));

        var frame = new PixelRect(0, size.Width - legend.Width, size.Height - legend.Height, 0);
        var right = traces.ColorBars.Select(bar => bar.Colors.BarRoom(lettering)).Append(margin["r"].Pixels ?? 20).Max();
        panels.Arrange(new PixelRect(left, frame.Right - right, frame.Bottom - (margin["b"].Pixels ?? 48), top), frame);
        foreach (var panel in panels.All)
        {
            panel.Draw(canvas, size, layout["plot_bgcolor"].Color ?? Colors.Transparent);
        }

        guides.Draw(canvas);
        traces.ColorBars.ForEach(bar => bar.Colors.DrawBar(canvas, bar.Panel.Area, lettering));
        legend.Draw(canvas, new PixelRect(0, size.Width, size.Height, legend.IsBelow ? frame.Bottom : top));
        return (panels.All.Count > 0, Omissions.Sentence(figure, traces.LeftOut, panels.All.Count > 0, lettering.LacksCharacters));
    }

    // A plot with no series still has its axes.
    private static void AddEmptyPanels(Panels panels)
    {
        if (panels.All.Count == 0)
        {
            panels.Panel("x", "y");
        }

        for (var number = 1; panels.SettingsOf($"x{number}")["anchor"].Text is ['y', ..] anchor; number++)
        {
            panels.Panel($"x{number}", anchor);
        }
    }
}
