using System.Buffers.Binary;
using System.Xml.Linq;
using Deterioration.Ratings;
using Plotly.NET.CSharp;
using SkiaSharp;

namespace Deterioration.Views.Tests;

public sealed class FigureFileTests : IDisposable
{
    private static readonly RatingForecast Forecast = MarkovHazardModel.FromLives([5, 8]).At();

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Save_Png_HasThePixelsAndResolutionOfItsPrintedSize()
    {
        Forecast.ExpectedPath().Save(File("usual.png"));
        Forecast.ExpectedPath().Save(File("column.PNG"), new FigureOptions { WidthMm = 85, HeightMm = 60, Dpi = 300 });

        // 180 mm is 7.087 inches, 85 mm is 3.346 and 60 mm is 2.362. 300 dots an inch are 11,811 a metre.
        using SKBitmap usual = SKBitmap.Decode(File("usual.png")), column = SKBitmap.Decode(File("column.PNG"));
        Assert.Equal((4252, 1004), (usual.Width, column.Width));
        Assert.InRange(column.Height, 707, 710);
        var bytes = System.IO.File.ReadAllBytes(File("column.PNG")).AsSpan();
        Assert.Equal(11_811, BinaryPrimitives.ReadInt32BigEndian(bytes[(bytes.IndexOf("pHYs"u8) + 4)..]));

        // From Python's zlib.crc32 of the chunk's name and data.
        Assert.Equal(0x78a53f76u, BinaryPrimitives.ReadUInt32BigEndian(bytes[(bytes.IndexOf("pHYs"u8) + 13)..]));
    }

    [Fact]
    public void Save_Svg_IsSizedInMillimetresAndNeedsNoFont()
    {
        var plot = new Plot("経過年数", title: "Decks & <piers>").Line([1, 2], [1, 2]);
        plot.Save(File("titled.svg"));
        plot.ToChart().WithSize(600, 300).Save(File("bare.svg"), new FigureOptions { WidthMm = 120, ShowTitle = false });

        var (titled, bare) = (XElement.Load(File("titled.svg")), XElement.Load(File("bare.svg")));
        Assert.Equal(("180mm", "120mm"), ((string?)titled.Attribute("width"), (string?)bare.Attribute("width")));
        Assert.Equal(60, double.Parse(bare.Attribute("height")!.Value[..^2], System.Globalization.CultureInfo.InvariantCulture), 0.2);
        Assert.DoesNotContain(titled.Descendants(), element => element.Name.LocalName is "text" or "image");
        Assert.Contains("Decks & <piers>", Outlines(titled).Keys);
        Assert.DoesNotContain("Decks & <piers>", Outlines(bare).Keys);

        // Four full-width characters of 13 pixels, less the space at either end.
        using var outline = SKPath.ParseSvgPathData(Outlines(bare)["経過年数"]);
        Assert.InRange(outline.Bounds.Width, 49, 52);
    }

    [Fact]
    public void Save_Twice_ReplacesItsOwnKindOfFileOnly()
    {
        Forecast.ExpectedPath().Save(File("figure.svg"));
        Forecast.RatingDistribution(10).Save(File("figure.svg"));
        var notes = folder.Write("notes.png", "not a picture");

        Assert.Contains("Rating distribution", Outlines(XElement.Load(File("figure.svg"))).Keys);
        Assert.Throws<DeteriorationException>(() => Forecast.ExpectedPath().Save(notes));
        Assert.Equal("not a picture", System.IO.File.ReadAllText(notes));
    }

    [Theory]
    [InlineData("figure.jpg", 180, 100, 600, ".svg or .png")]
    [InlineData("figure.png", 18, 100, 600, "WidthMm must be from 50 to 500, not 18")]
    [InlineData("figure.svg", 180, double.NaN, 600, "HeightMm")]
    [InlineData("figure.png", 180, 100, 0, "Dpi")]
    [InlineData("figure.png", 500, 1000, 1200, "Lower Dpi")]
    [InlineData("missing/figure.svg", 180, 100, 600, "folder")]
    public void Save_BadRequest_IsRefusedAndWritesNothing(string name, double width, double height, int dpi, string message)
    {
        var refusal = Assert.Throws<DeteriorationException>(() =>
            Forecast.ExpectedPath().Save(File(name), new FigureOptions { WidthMm = width, HeightMm = height, Dpi = dpi }));

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void Save_ResultThatIsATable_SaysWhatToDo() => Assert.Contains(
        "ToChart()", Assert.Throws<DeteriorationException>(() => Forecast.TransitionMatrix().Save(File("figure.svg"))).Message, StringComparison.Ordinal);

    private static Dictionary<string, string> Outlines(XElement svg) => svg.Descendants().Where(element => element.Attribute("aria-label") is not null)
        .DistinctBy(element => element.Attribute("aria-label")!.Value)
        .ToDictionary(element => element.Attribute("aria-label")!.Value, element => element.Attribute("d")!.Value);

    private string File(string name) => Path.Combine(folder.Path, name);
}
