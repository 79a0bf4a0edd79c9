using System.Text.Json.Nodes;
using Deterioration.Views;
using Microsoft.DotNet.Interactive.Events;

namespace Deterioration.Interactive.Tests;

public sealed class FormattersTests : IDisposable
{
    private readonly TestKernel kernel = new();

    public void Dispose() => kernel.Dispose();

    [Fact]
    public async Task Estimate_InACell_ShowsAsItsText() =>
        Assert.Equal("1.500 (1.000 to 2.000)", await kernel.ShowAsync("new Estimate(1.5, 1, 2)", "text/plain"));

    [Fact]
    public async Task Parameter_InACell_ShowsAsOneLine() =>
        Assert.Equal("1:intercept = -2.303", await kernel.ShowAsync("MarkovHazardModel.FromLives([10])[\"1:intercept\"]", "text/plain"));

    [Fact]
    public async Task Chart_WithMarkupInALabel_KeepsItInsideTheFigure()
    {
        const string Label = "</script><!-- <script> & 橋\u2028";
        await kernel.SetAsync("label", Label);
        const string Code = "Chart.Line<int, int, string>(new[] { 1 }, new[] { 2 }, Name: label).WithSize(320, 200)";
        var html = await kernel.ShowAsync(Code);

        var figure = JsonNode.Parse(ChartHtml.Split(html)[1])!;
        Assert.Equal(Label, (string?)figure["data"]![0]!["name"]);
        Assert.Equal(320, (int?)figure["layout"]!["width"]);
        Assert.DoesNotContain("<!--", html, StringComparison.Ordinal);
        Assert.Equal(html, await kernel.ShowAsync(Code));
    }

    [Theory]
    [InlineData("MarkovHazardModel.FromLives([5]).At().ExpectedPath()")]
    [InlineData("new Plot().Line([1, 2], [1, 2])")]
    [InlineData("MarkovHazardModel.FromLives([5]).IntervalPlot()")]
    public async Task Chart_InEitherMode_CarriesTheSamePicture(string code)
    {
        var interactive = await FormsAsync(code);
        await kernel.SubmitAsync("#!charts pictures");
        var pictures = await FormsAsync(code);
        await kernel.SubmitAsync("#!charts interactive");

        Assert.Equal(["image/png", "text/html", "text/plain"], interactive.Keys.Order());
        Assert.Contains($"src=\"data:image/png;base64,{interactive["image/png"]}\"", interactive["text/html"], StringComparison.Ordinal);
        Assert.Equal(interactive.Where(form => form.Key != "text/html").ToDictionary(), pictures);
        Assert.Equal(interactive, await FormsAsync(code));
        Assert.Equal(["text/html", "text/plain"], (await FormsAsync("MarkovHazardModel.FromLives([5])")).Keys.Order());
    }

    [Fact]
    public async Task Charts_BackToPictures_EmptiesTheOutputThatHeldPlotly()
    {
        var sent = (await kernel.SubmitAsync("#!charts interactive")).OfType<DisplayedValueProduced>().Single();
        var emptied = (await kernel.SubmitAsync("#!charts pictures")).OfType<DisplayEvent>().Single();

        Assert.Equal(ChartHtml.Library, sent.FormattedValues.Single().Value);
        Assert.Equal((sent.ValueId, ""), (Assert.IsType<DisplayedValueUpdated>(emptied).ValueId, emptied.FormattedValues.Single().Value));
        Assert.Equal("Write #!charts pictures, or #!charts interactive.", (await kernel.FailAsync("#!charts still")).Message);
    }

    [Fact]
    public async Task DataFrame_Large_ShowsItsSizeAndFirstRows()
    {
        var html = await kernel.ShowAsync("""
            new DataFrame(
                new DoubleDataFrameColumn("id", Enumerable.Range(0, 50_000).Select(i => 100000000001.0 + i)),
                new StringDataFrameColumn("note", Enumerable.Repeat("<b>", 50_000)))
            """);

        Assert.Contains("50,000 rows, 2 columns", html, StringComparison.Ordinal);
        Assert.Contains(">100000000025<", html, StringComparison.Ordinal);
        Assert.DoesNotContain("100000000026", html, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Namespaces_EveryPublicType_IsUsableByItsShortName()
    {
        var types = new[] { typeof(Result), typeof(HtmlReport) }.SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => !type.IsNested && !type.IsGenericType).ToList();

        // A name that Plotly.NET or the kernel also has would be ambiguous, and not compile.
        var names = await kernel.ShowAsync($"string.Join(' ', {string.Join(", ", types.Select(type => $"typeof({type.Name})"))})", "text/plain");

        Assert.Equal(string.Join(' ', types), names);
    }

    private async Task<Dictionary<string, string>> FormsAsync(string code) => (await kernel.SubmitAsync(code))
        .OfType<ReturnValueProduced>().Single().FormattedValues.ToDictionary(value => value.MimeType, value => value.Value);
}
