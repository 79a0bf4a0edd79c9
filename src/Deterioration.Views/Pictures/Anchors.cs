using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>Plotly's words for the point of a label that is put in place.</summary>
internal static class Anchors
{
    public static Alignment Of(string? across, string? up) => (up, across) switch
    {
        ("top", "left") => Alignment.UpperLeft,
        ("top", "right") => Alignment.UpperRight,
        ("top", _) => Alignment.UpperCenter,
        ("bottom", "left") => Alignment.LowerLeft,
        ("bottom", "right") => Alignment.LowerRight,
        ("bottom", _) => Alignment.LowerCenter,
        (_, "left") => Alignment.MiddleLeft,
        (_, "right") => Alignment.MiddleRight,
        _ => Alignment.MiddleCenter,
    };
}
