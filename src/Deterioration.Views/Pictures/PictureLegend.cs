using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>A figure's legend: to the right of the panels, or under them if it would leave them too little width.</summary>
internal sealed class PictureLegend : IDisposable
{
    private const float LeastPanelWidth = 420;

    private readonly ScottPlot.Plot holder = new();
    private readonly Lettering lettering;
    private readonly PixelSize size;

    public PictureLegend(Setting layout, List<LegendItem> signs, PixelSize picture, Lettering lettering)
    {
        this.lettering = lettering;
        var reversed = layout["legend"]["traceorder"].Text?.Contains("reversed", StringComparison.Ordinal) == true;
        var wantedBelow = layout["legend"]["orientation"].Text == "h";
        var shown = layout["showlegend"].Flag ?? signs.Count > 1;
        if (!shown || signs.Count == 0)
        {
            return;
        }

        var legend = holder.Legend;
        legend.ManualItems = reversed ? [.. Enumerable.Reverse(signs)] : signs;
        legend.BackgroundColor = legend.ShadowColor = legend.OutlineColor = Colors.Transparent;
        legend.Margin = new PixelPadding(0);
        legend.Padding = new PixelPadding(10, 0);
        legend.InterItemPadding = new PixelPadding(0, 10, 4, 0);
        legend.SymbolWidth = 26;
        size = Measure(new PixelSize(picture.Width, float.MaxValue));
        IsBelow = wantedBelow || picture.Width - size.Width < LeastPanelWidth || size.Height > picture.Height - 70;
        if (IsBelow)
        {
            (legend.Orientation, legend.TightHorizontalWrapping) = (Orientation.Horizontal, true);
            size = Measure(new PixelSize(picture.Width, float.MaxValue));
        }
    }

    public bool IsBelow { get; }

    /// <summary>The room that it takes to the right of the panels.</summary>
    public float Width => IsBelow ? 0 : size.Width;

    /// <summary>The room that it takes under them.</summary>
    public float Height => IsBelow ? size.Height + 8 : 0;

    public void Draw(SKCanvas canvas, PixelRect area)
    {
        if (size.Width > 0)
        {
            holder.Legend.Render(canvas, lettering.Paint, area, IsBelow ? Alignment.UpperCenter : Alignment.UpperRight);
        }
    }

    public void Dispose() => holder.Dispose();

    private PixelSize Measure(PixelSize room) => holder.Legend.GetLayout(room, lettering.Paint).LegendRect.Size;
}
