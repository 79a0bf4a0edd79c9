using System.Text.Json.Nodes;
using Deterioration.Views.Pictures;
using Plotly.NET;

namespace Deterioration.Views.Tests;

/// <summary>Reads a chart as plotly.js will.</summary>
internal static class Figures
{
    /// <summary>The chart's JSON. Every chart that a test reads must also be one that its picture shows whole.</summary>
    public static JsonNode Figure(this GenericChart chart)
    {
        var figure = FigureJson.Of(chart);
        Assert.Equal(GenericChart.toJson(chart), figure);
        using var picture = new Picture(figure);
        Assert.Null(picture.Omitted);
        return JsonNode.Parse(figure)!;
    }

    public static List<JsonNode> Traces(this GenericChart chart) => [.. chart.Figure()["data"]!.AsArray().OfType<JsonNode>()];

    /// <summary>An array of numbers, with NaN for a gap.</summary>
    public static double[] Numbers(this JsonNode? array) => [.. array!.AsArray().Select(value => (double?)value ?? double.NaN)];

    public static string[] Texts(this JsonNode? array) => [.. array!.AsArray().Select(value => (string)value!)];
}
