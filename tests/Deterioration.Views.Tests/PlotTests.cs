using MathNet.Numerics.Distributions;
using Plotly.NET;
using Plotly.NET.CSharp;

namespace Deterioration.Views.Tests;

public sealed class PlotTests
{
    [Fact]
    public void ToChart_MarkupInEveryText_IsEscaped()
    {
        const string Text = "<a href=x>A&B</a>";
        var plot = new Plot(Text, Text, Text).Line([1], [2], Text).Bars([Text], [1]).HeatMap([Text], [Text], (_, _) => 1).VerticalLine(1, Text);

        foreach (var json in new[] { plot.ToChart(), Plot.Grid([plot], title: Text) }.Select(GenericChart.toJson))
        {
            Assert.DoesNotContain("<a", json, StringComparison.Ordinal);
            Assert.Contains("&lt;a href=x&gt;A&amp;B&lt;/a&gt;", json, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Line_Estimates_HasABandThatSkipsUnboundedIntervals()
    {
        Estimate[] values = [new(2, 1, 3), new(5, 4, 7), new(double.NaN, 1, double.PositiveInfinity)];

        var traces = new Plot().Line([0, 1, 2], values).ToChart().Traces();

        Assert.Equal([0, 1, 1, 0], traces[0]["x"].Numbers());
        Assert.Equal([3, 7, 4, 1], traces[0]["y"].Numbers());
        Assert.Equal([2, 5, double.NaN], traces[1]["y"].Numbers());
        Assert.Single(new Plot().Line([0], [Estimate.Exact(1)]).ToChart().Traces());
    }

    [Fact]
    public void Line_UnequalLengths_IsRefused() =>
        Assert.Contains("2 positions and 1 values", Assert.Throws<DeteriorationException>(() => new Plot().Line([1, 2], [1])).Message, StringComparison.Ordinal);

    [Fact]
    public void Grid_SameNameInTwoPanels_HasOneColourAndOneLegendEntry()
    {
        var traces = Plot.Grid([new Plot().Line([1], [1], "a").Line([1], [1], "b"), null, new Plot().Line([1], [1], "b")]).Traces();

        Assert.Equal([true, true, false], traces.Select(trace => (bool)trace["showlegend"]!));
        Assert.Equal([Palette.Series(0), Palette.Series(1), Palette.Series(1)], traces.Select(trace => (string?)trace["line"]!["color"]));
        Assert.Equal("x2", (string?)traces[2]["xaxis"]);
    }

    [Fact]
    public void Grid_SideBySide_NamesSharedRowsOnceAndHasItsLegendBelow()
    {
        static Plot Rows(params string[] names) => new Plot().Points([5, 6], [0.0, 1], "found").RowLabels(names);

        using var drawn = new Drawn(Plot.Grid([Rows("east", "west"), Rows("east", "west"), Rows("north", "west")], columns: 3));

        Assert.Equal(["east", "north", "west", "west"], drawn.Labels.Where(label => label is "east" or "north" or "west").Order(StringComparer.Ordinal));
        Assert.True(drawn.Place("found").Y > drawn.Pixels.Height - 40);
    }

    [Fact]
    public void ToChart_Restyled_KeepsTheRestOfItsStyle()
    {
        var chart = new Plot("Age", "Share").Line([1], [1]).LogY().YRange(0.01, 10).ToChart().WithXAxisStyle<double, double, string>(TitleText: "Years").WithSize(500, 300);

        var layout = chart.Figure()["layout"]!;
        Assert.Equal(("Years", Palette.GridLine, 300), ((string?)layout["xaxis"]!["title"]!["text"], (string?)layout["xaxis"]!["gridcolor"], (int?)layout["height"]));
        Assert.Equal([-2, 1], layout["yaxis"]!["range"].Numbers());
        Assert.Null(layout["font"]!["color"]);
    }

    [Fact]
    public void HeatMap_Matrix_IsDrawnRowByRowFromTheTop()
    {
        var chart = new Plot().HeatMap(["a", "b", "c"], ["1", "2"], (row, column) => column < row ? double.NaN : (10 * row) + column, decimals: 0).ToChart();

        Assert.Equal([double.NaN, 11, 12], chart.Traces()[0]["z"]![1].Numbers());
        Assert.Equal(["0", "1", "2", "11", "12"], chart.Traces()[1]["text"].Texts());
        Assert.Equal([1.5, -0.5], chart.Figure()["layout"]!["yaxis"]!["range"].Numbers());
    }

    [Fact]
    public void Histogram_Sample_IsADensity()
    {
        var trace = new Plot().Histogram([0, 1, 1, 4, double.NaN], bins: 2).ToChart().Traces().Single();

        Assert.Equal([0, 0, 2, 4], trace["x"].Numbers());
        Assert.Equal([0, 0.375, 0.125, 0], trace["y"].Numbers());
    }

    [Fact]
    public void Smooth_HalfNormalQuantiles_MatchesTheDensityUpToTheBound()
    {
        var (x, density) = Densities.Smooth(Enumerable.Range(0, 4000).Select(i => Normal.InvCDF(0, 1, 0.5 + ((i + 0.5) / 8000))));

        // The bias of a kernel estimate is at most h² max|f''| / 2, here 0.0042.
        Assert.InRange(x[0], 0, 0.001);
        Assert.All(x.Zip(density), point => Assert.Equal(2 * Normal.PDF(0, 1, point.First), point.Second, 0.005));
    }
}
