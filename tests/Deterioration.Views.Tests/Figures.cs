using System.Text.Json.Nodes;
using Plotly.NET;

namespace Deterioration.Views.Tests;

/// <summary>Reads a chart as plotly.js will.</summary>
internal static class Figures
{
    public static JsonNode Figure(this GenericChart chart) => JsonNode.Parse(GenericChart.toJson(chart))!;

    public static List<JsonNode> Traces(this GenericChart chart) => [.. chart.Figure()["data"]!.AsArray().OfType<JsonNode>()];

    /// <summary>An array of numbers, with NaN for a gap.</summary>
    public static double[] Numbers(this JsonNode? array) => [.. array!.AsArray().Select(value => (double?)value ?? double.NaN)];

    public static string[] Texts(this JsonNode? array) => [.. array!.AsArray().Select(value => (string)value!)];
}
