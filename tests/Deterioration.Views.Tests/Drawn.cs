using System.Xml.Linq;
using Deterioration.Views.Pictures;
using Plotly.NET;
using SkiaSharp;

namespace Deterioration.Views.Tests;

/// <summary>A chart's picture as a reader sees it: its pixels, and its labels with their places.</summary>
internal sealed class Drawn : IDisposable
{
    private readonly List<(string Text, SKPoint At)> labels;

    public Drawn(GenericChart chart, params string[] warnings)
    {
        using var picture = new Picture(GenericChart.toJson(chart), warnings);
        (Pixels, Omitted) = (SKBitmap.Decode(picture.ToPng()), picture.Omitted);
        var texts = XElement.Load(new MemoryStream(picture.ToSvg())).Descendants().Where(element => element.Name.LocalName == "text");
        labels = [.. texts.Select(text => (text.Value.Trim(), Anchor(text)))];
    }

    public SKBitmap Pixels { get; }

    public string? Omitted { get; }

    public List<string> Labels => labels.ConvertAll(label => label.Text);

    /// <summary>The colour straight above one tick's label and straight across from another's.</summary>
    public SKColor At(string x, string y, int right = 0, int down = 0) =>
        Pixels.GetPixel((int)Place(x).X + right, (int)Place(y).Y + down);

    public SKPoint Place(string label) => labels.Single(each => each.Text == label).At;

    public void Dispose() => Pixels.Dispose();

    private static SKPoint Anchor(XElement text)
    {
        var numbers = text.Attribute("transform")!.Value.Split(['(', ')', ' '], StringSplitOptions.RemoveEmptyEntries)[1..]
            .Select(number => float.Parse(number, System.Globalization.CultureInfo.InvariantCulture)).ToArray();
        return new SKPoint(numbers[^2], numbers[^1]);
    }
}
