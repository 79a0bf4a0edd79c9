using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>A pair of axes and what is drawn on them: one ScottPlot plot.</summary>
internal sealed class Panel(PictureAxis x, PictureAxis y) : IDisposable
{
    public PictureAxis X => x;

    public PictureAxis Y => y;

    public ScottPlot.Plot Plot { get; } = new();

    /// <summary>The tops of each stack of areas or bars so far, by the position along it.</summary>
    public Dictionary<(string Stack, double Position), double> Stacks { get; } = [];

    /// <summary>The last line drawn, to which the next may be filled.</summary>
    public Coordinates[]? LastLine { get; set; }

    public PixelRect Area => new((float)x.Pixels.From, (float)x.Pixels.To, (float)y.Pixels.From, (float)y.Pixels.To);

    public Pixel Pixel(Coordinates point) => new(x.Pixel(point.X), y.Pixel(point.Y));

    public bool Shows(Coordinates point) => x.Scale.Limits.Holds(point.X) && y.Scale.Limits.Holds(point.Y);

    /// <summary>Adds drawing that needs pixels, and so must wait until the panel is laid out.</summary>
    public void AddLater(Action<RenderPack> draw) => Plot.Add.Plottable(new Later(draw));

    public void Draw(SKCanvas canvas, PixelSize picture, Color background)
    {
        Plot.RenderManager.ClearCanvasBeforeEachRender = false;
        Plot.FigureBackground.Color = Colors.Transparent;
        Plot.DataBackground.Color = background;
        Plot.Legend.IsVisible = Plot.Axes.Top.IsVisible = Plot.Axes.Right.IsVisible = false;
        Plot.Layout.Fixed(Area);
        x.Apply(Plot.Axes.Bottom, Plot.Grid.XAxisStyle);
        y.Apply(Plot.Axes.Left, Plot.Grid.YAxisStyle);

        // ScottPlot labels no axis that nothing is drawn on.
        AddLater(_ => { });

        // It also draws a new plot twice, which on a canvas that is not cleared would darken all that is translucent.
        Plot.RenderManager.RenderFinished += (_, _) => Plot.RenderManager.EnableRendering = false;
        Plot.Render(canvas, new PixelRect(picture));
        x.DrawTitle(canvas, Area.Bottom);
        y.DrawTitle(canvas, Area.Left);
    }

    public void Dispose() => Plot.Dispose();

    private sealed class Later(Action<RenderPack> draw) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => draw(rp);
    }
}
