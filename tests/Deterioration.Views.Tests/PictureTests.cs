using System.Globalization;
using Deterioration.Views.Pictures;
using Plotly.NET;
using Plotly.NET.CSharp;
using SkiaSharp;
using Chart = Plotly.NET.CSharp.Chart;

namespace Deterioration.Views.Tests;

/// <summary>Pictures are read as a reader would read them: by what colour is where two ticks meet.</summary>
public sealed class PictureTests
{
    private static readonly SKColor Blue = new(0x00, 0x72, 0xB2);
    private static readonly SKColor Orange = new(0xD5, 0x5E, 0x00);

    [Fact]
    public void Points_OnLinearAxes_LieAtTheirTicks()
    {
        using var drawn = new Drawn(new Plot().Points([20], [0.6]).Points([60], [0.2]).XRange(10, 100).YRange(0, 1).ToChart());

        Assert.Equal((Blue, Orange), (drawn.At("20", "0.6"), drawn.At("60", "0.2")));
        Assert.Equal(SKColors.White, drawn.At("20", "0.2", 3, 3));
    }

    [Fact]
    public void Points_OnLogarithmicAndReversedAxes_LieAtTheirTicks()
    {
        using var drawn = new Drawn(new Plot().Points([1e-6, 1e8, -1], [30, 50, 40]).LogX().YRange(60, 20).ToChart());

        Assert.Equal((Blue, Blue), (drawn.At("10⁻⁶", "30"), drawn.At("10⁸", "50")));
        Assert.True(drawn.Place("30").Y < drawn.Place("50").Y);
    }

    [Fact]
    public void Line_WithAGapAndSteps_BreaksAndTurnsWhereItShould()
    {
        using var drawn = new Drawn(new Plot().Line([10, 30, 40, 60, 90], [3, 3, double.NaN, 3, 3]).Steps([10, 50, 90], [1, 2, 2]).YRange(0.5, 3.5).ToChart());

        Assert.Equal((Blue, Blue), (drawn.At("20", "3"), drawn.At("70", "3")));
        Assert.NotEqual(Blue, drawn.At("50", "3"));
        Assert.Equal((Orange, Orange), (drawn.At("40", "1"), drawn.At("60", "2")));
    }

    [Fact]
    public void Band_Translucent_IsLaidOnOnce()
    {
        using var drawn = new Drawn(new Plot().Line([10, 90], [new Estimate(2, 1, 3), new Estimate(2, 1, 3)]).YRange(0, 4).ToChart());

        AssertNear(Over(Blue, 0.2), drawn.At("50", "2.5", 5, 5));
        Assert.Equal(SKColors.White, drawn.At("50", "3.5", 5, 5));
    }

    [Fact]
    public void GridLines_AlongTheirLength_AreOneUnbrokenGrey()
    {
        using var drawn = new Drawn(new Plot().XRange(10, 90).YRange(0, 4).ToChart());
        var (x, y) = ((int)drawn.Place("20").X, (int)drawn.Place("2").Y);
        var line = Enumerable.Range(y - 1, 3).MinBy(row => drawn.Pixels.GetPixel(x + 3, row).Red);

        var colour = Assert.Single(Enumerable.Range(x + 3, 80).Select(column => drawn.Pixels.GetPixel(column, line)).Distinct());
        Assert.True(colour.Red == colour.Blue && colour.Red is > 200 and < 250, colour.ToString());
    }

    [Fact]
    public void StackedAreas_TwoLayers_LieOnEachOther()
    {
        using var drawn = new Drawn(new Plot().StackedAreas([10, 90], [("low", [1.0, 1]), ("high", [2.0, 2])]).YRange(0, 4).ToChart());

        AssertNear(Over(new SKColor(0x3A, 0x6F, 0xB5), 0.9), drawn.At("50", "0.5", 5, 5));
        AssertNear(Over(new SKColor(0xC8, 0x30, 0x2A), 0.9), drawn.At("50", "3", 5, 5));
        Assert.Equal(SKColors.White, drawn.At("50", "3", 5, -5));
        Assert.True(drawn.Place("high").Y < drawn.Place("low").Y);
    }

    [Fact]
    public void Bars_TwoSeries_StandSideBySideToTheirHeights()
    {
        using var drawn = new Drawn(new Plot().Bars(["a", "b"], [1.0, 3], "first").Bars(["a", "b"], [2.0, -1], "second").ToChart());

        AssertNear(Over(Blue, 0.85), drawn.At("b", "3", -20, 5));
        AssertNear(Over(Orange, 0.85), drawn.At("b", "−1", 20, -5));
        Assert.Equal((SKColors.White, SKColors.White), (drawn.At("a", "1", -20, -5), drawn.At("b", "1", 20, 5)));
    }

    [Fact]
    public void Intervals_Unequal_ReachTheirOwnEnds()
    {
        using var drawn = new Drawn(new Plot().Points([50], [new Estimate(2, 1.5, 3.5)]).XRange(10, 90).YRange(0, 4).ToChart());

        Assert.True(drawn.At("50", "3.5", down: 3).Red < 128 && drawn.At("50", "1.5", down: -3).Red < 128);
        Assert.True(drawn.At("50", "3.5", down: -3).Red > 200 && drawn.At("50", "1.5", down: 3).Red > 200);
    }

    [Fact]
    public void HeatMap_Cells_DeepenWithTheirValuesAndLeaveGaps()
    {
        using var drawn = new Drawn(new Plot().HeatMap(["a", "b"], ["top", "end"], (row, column) => row > column ? double.NaN : 1 + row + column).ToChart());

        Assert.True(drawn.At("a", "top", 40).Red > drawn.At("b", "top", 40).Red && drawn.At("b", "top", 40).Red > drawn.At("b", "end", 40).Red);
        Assert.Equal(SKColors.White, drawn.At("a", "end", 40));
        Assert.Contains("3.00", drawn.Labels);
    }

    [Fact]
    public void Contour_OfAPlane_HasLinesAtItsLevelsAndNoFalseEdges()
    {
        double[] nodes = [.. Enumerable.Range(0, 41).Select(i => i / 10.0)];
        using var drawn = new Drawn(new Plot().Contour(nodes.Select(node => 10 + (20 * node)), nodes, (_, y) => 100 * y, (25, 325, 100)).ToChart());

        Assert.Equal((drawn.Place("2").Y + drawn.Place("2.5").Y) / 2, drawn.Place("225").Y, 1.0);
        var shades = Enumerable.Range((int)drawn.Place("2").Y, 40).Select(row => (int)drawn.Pixels.GetPixel(500, row).Red).ToList();
        Assert.All(shades.Zip(shades.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 2));
        Assert.True(shades[^1] > shades[0]);
    }

    [Fact]
    public void Labels_JapaneseCzechAndMarkup_AreSetInTheCarriedFontAsTheyAre()
    {
        string[] labels = ["経過年数", "Žďár θ ρ ε", "<b>床版</b> &amp; $x$"];
        var chart = new Plot(labels[0], labels[1], labels[2]).Line([1, 2], [1, 2]).ToChart();
        using var drawn = new Drawn(chart);
        using var lettering = new Lettering(Picture.Ink, 12);

        Assert.Null(drawn.Omitted);
        Assert.All(labels, label => Assert.Equal("M PLUS 1p", lettering.Label(label).Font!.FamilyName));
        Assert.Equal(labels.Order(), drawn.Labels.Select(label => label.Normalize(System.Text.NormalizationForm.FormKC)).Intersect(labels).Order());
    }

    [Fact]
    public void Label_WithACharacterThatNoFontHas_IsOwnedUpTo()
    {
        using var drawn = new Drawn(new Plot(title: "\U000FFFF0").ToChart());

        Assert.Contains("no font", drawn.Omitted, StringComparison.Ordinal);
    }

    [Fact]
    public void Restyled_WithWhatCannotBeDrawn_KeepsTheRestAndSaysSo()
    {
        var line = new Plot().Points([20], [0.6]).XRange(10, 100).YRange(0, 1);
        line.XAxis["tickformat"] = "$.3s";
        using var drawn = new Drawn(Chart.Combine([line.ToChart(), Chart.Pie<int, string, string>([1, 2])]));

        Assert.Equal("This picture leaves out a trace of type pie, the setting xaxis.tickformat. See the interactive chart.", drawn.Omitted);
        Assert.Contains(drawn.Omitted, drawn.Labels);
        Assert.Equal(Blue, drawn.At("20", "0.6"));
    }

    [Fact]
    public void PlotlyCharts_ThatCannotBeDrawn_AreASentenceAndNeverABlank()
    {
        GenericChart[] charts =
        [
            Chart.Pie<int, string, string>([1, 2]),
            Chart.Line<DateTime, int, string>([new DateTime(2020, 1, 1), new DateTime(2021, 1, 1)], [1, 2]),
            Chart.Point3D<int, int, int, string>([1], [2], [3]),
        ];

        Assert.All(charts, chart =>
        {
            using var drawn = new Drawn(chart);
            Assert.StartsWith("This picture leaves out a trace", string.Join(' ', drawn.Labels), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void PlotlyCharts_OfTheCommonKinds_AreDrawnWhole()
    {
        using var drawn = new Drawn(Chart.Grid(
            [Chart.Point<int, int, string>([10, 20, 30], [1, 3, 2], MarkerColor: Color.fromHex("#ff0000")), Chart.Bar<int, string, string>([500, 900], new[] { "a", "b" })], 1, 2)
            .WithSize(800, 300));

        Assert.Null(drawn.Omitted);
        Assert.Equal((800, 300), (drawn.Pixels.Width, drawn.Pixels.Height));
        Assert.Equal(SKColors.Red, drawn.At("20", "3"));
        Assert.Equal((false, true), (drawn.At("400", "a", 5, 5) == SKColors.White, drawn.At("600", "a", 5, 5) == SKColors.White));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e300, -1e300)]
    [InlineData(1e-300, 2e-300)]
    [InlineData(2020, 2020.0000001)]
    [InlineData(double.NaN, double.PositiveInfinity)]
    public void Extremes_OnAnAxis_StillGiveTicks(double first, double second)
    {
        using var drawn = new Drawn(new Plot().Points([10, 90], [first, second]).XRange(10, 90).ToChart());

        Assert.Null(drawn.Omitted);
        Assert.Equal(drawn.Labels.Count, drawn.Labels.Distinct().Count());
        Assert.InRange(drawn.Labels.Count, 9 + 3, 9 + 11);
    }

    [Fact]
    public void Warnings_Given_AreWrittenAboveTheChart()
    {
        using var drawn = new Drawn(new Plot(title: "Title").ToChart(), "Not converged.");

        Assert.Contains("Warning. Not converged.", drawn.Labels);
        Assert.True(drawn.Pixels.Height > 400);
    }

    [Fact]
    public void Picture_UnderAnotherCulture_IsTheSame()
    {
        var figure = GenericChart.toJson(new Plot().Line([-0.5, 0.5], [1e4, 2.5e4]).Contour([-0.5, 0, 0.5], [1e4, 2e4, 3e4], (x, _) => x).ToChart());
        var usual = CultureInfo.CurrentCulture;
        using var first = new Picture(figure);
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("sv-SE");
            using var second = new Picture(figure);
            Assert.Equal(first.ToPng(), second.ToPng());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    private static SKColor Over(SKColor colour, double opacity)
    {
        return new SKColor(Mix(colour.Red), Mix(colour.Green), Mix(colour.Blue));

        byte Mix(byte level) => (byte)Math.Round(double.Lerp(255, level, opacity));
    }

    private static void AssertNear(SKColor expected, SKColor actual) => Assert.True(
        Math.Abs(expected.Red - actual.Red) <= 2 && Math.Abs(expected.Green - actual.Green) <= 2 && Math.Abs(expected.Blue - actual.Blue) <= 2,
        $"{actual} is not {expected}");
}
