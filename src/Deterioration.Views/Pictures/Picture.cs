using System.Text.Json;
using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>
/// A chart drawn with no browser, from the very JSON that plotly.js is given. It is kept as a recording, to be played
/// into pixels at any resolution or into SVG. Sizes are in the pixels of a notebook.
/// </summary>
internal sealed class Picture : IDisposable
{
    /// <summary>The width of a chart in a notebook.</summary>
    public const int UsualWidth = 860;

    public static readonly Color Ink = new(0x11, 0x11, 0x11);

    private const float Margin = 8;

    private static readonly Color Amber = new(0x8A, 0x4B, 0x00);

    private readonly SKPicture recording;

    /// <param name="figure">A Plotly figure.</param>
    /// <param name="warnings">Sentences to write above it.</param>
    /// <param name="resize">Gives the size to draw at, from the figure's own.</param>
    /// <param name="titled">Whether to draw its title.</param>
    public Picture(string figure, IEnumerable<string>? warnings = null, Func<PixelSize, PixelSize>? resize = null, bool titled = true)
    {
        using var json = JsonDocument.Parse(figure);
        var settings = new Setting(json.RootElement);
        var own = new PixelSize(
            Math.Clamp(settings["layout"]["width"].Pixels ?? UsualWidth, 100, 4000),
            Math.Clamp(settings["layout"]["height"].Pixels ?? 450, 50, 30_000));
        var size = resize?.Invoke(own) ?? own;
        Title = Lettering.Plain(settings["layout"]["title"]["text"].Text).Replace('\n', ' ');

        var hasPanels = false;
        using var chart = Record(size, canvas => (hasPanels, Omitted) = TryDraw(canvas, settings, size, titled));
        var chartHeight = hasPanels ? size.Height : 0;

        using var lettering = new Lettering(Ink, 12);
        var above = Paragraphs(lettering, (warnings ?? []).Select(text => "Warning. " + text), Amber, size.Width);
        var below = Paragraphs(lettering, Omitted is null ? [] : [Omitted], Amber, size.Width);
        Size = new PixelSize(size.Width, MathF.Ceiling(above.Height + chartHeight + below.Height));
        recording = Record(Size, canvas =>
        {
            new FillStyle(Colors.White).Render(canvas, new PixelRect(Size), lettering.Paint);
            lettering.Draw(canvas, above.Style, above.Lines, new Pixel(Margin, Margin));
            if (hasPanels)
            {
                canvas.DrawPicture(chart, 0, above.Height);
            }

            lettering.Draw(canvas, below.Style, below.Lines, new Pixel(Margin, above.Height + chartHeight + Margin));
        });
    }

    /// <summary>Why no picture can be made on this machine, or null if one can. Skia is native code.</summary>
    public static string? Obstacle => Loading.Value;

    public PixelSize Size { get; }

    public string Title { get; }

    /// <summary>The sentence, written under the chart, that says what could not be drawn. Null if all was.</summary>
    public string? Omitted { get; private set; }

    private static Lazy<string?> Loading { get; } = new(() =>
    {
        try
        {
            using var probe = new SKPath();
            return null;
        }
        catch (Exception failure) when (failure is TypeInitializationException or DllNotFoundException)
        {
            return "No picture of this chart could be made, since the graphics library SkiaSharp does not load on this machine.";
        }
    });

    /// <summary>The picture as a PNG file's bytes.</summary>
    /// <param name="scale">How many of its pixels make one of a notebook's.</param>
    /// <param name="small">Whether to give up some shades at the edges of lines for a smaller file.</param>
    public byte[] ToPng(float scale = 1, bool small = true)
    {
        var (width, height) = ((int)MathF.Round(Size.Width * scale), (int)MathF.Round(Size.Height * scale));
        using var surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(scale);
        surface.Canvas.DrawPicture(recording);
        using var image = surface.PeekPixels();
        if (small)
        {
            EdgeRounding.Apply(image.GetPixelSpan(), image.RowBytes);
        }

        // Flat colours pack smaller, and sooner, without PNG's filters.
        using var png = image.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 4))!;
        return png.ToArray();
    }

    /// <summary>The picture as Skia writes SVG, with its text as text.</summary>
    public byte[] ToSvg()
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(Size.Width, Size.Height), stream))
        {
            recording.Playback(canvas);
        }

        return stream.ToArray();
    }

    public void Dispose() => recording.Dispose();

    private static SKPicture Record(PixelSize size, Action<SKCanvas> draw)
    {
        using var recorder = new SKPictureRecorder();
        draw(recorder.BeginRecording(SKRect.Create(size.Width, size.Height)));
        return recorder.EndRecording();
    }

    // A restyled figure can hold anything. The cell must still show its interactive chart.
    private static (bool HasPanels, string? Omitted) TryDraw(SKCanvas canvas, Setting figure, PixelSize size, bool titled)
    {
        try
        {
            return FigureDrawing.Draw(canvas, figure, size, titled);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return (false, $"This chart could not be drawn as a picture. See the interactive chart. ({failure.Message})");
        }
    }

    private static Text Paragraphs(Lettering lettering, IEnumerable<string> texts, Color color, float width)
    {
        List<string> lines = [.. texts.SelectMany(text => lettering.Wrap(lettering.Label(text), width - (2 * Margin)))];
        var style = lettering.Label(string.Concat(lines));
        style.ForeColor = color;
        return new Text(style, lines);
    }

    private sealed record Text(LabelStyle Style, List<string> Lines)
    {
        public float Height =>
            Lines.Count == 0 ? 0 : MathF.Ceiling((Lines.Count * Lettering.LineHeight * Style.FontSize) + (2 * Margin));
    }
}
