using Newtonsoft.Json;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>A chart as Plotly.NET's own <c>toJson</c> gives it, only sooner.</summary>
internal static class FigureJson
{
    // The check for loops compares each object with those around it, and Plotly.NET's own equality reads every number of a trace.
    private static readonly JsonSerializerSettings Settings = new(Globals.JSON_CONFIG) { EqualityComparer = ReferenceEqualityComparer.Instance };

    /// <summary>The figure that plotly.js and the picture are drawn from.</summary>
    public static string Of(GenericChart chart) => JsonConvert.SerializeObject(GenericChart.toChartDTO(chart), Settings);
}
