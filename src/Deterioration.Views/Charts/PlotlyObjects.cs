using Plotly.NET;

namespace Deterioration.Views;

/// <summary>
/// Fills Plotly.NET's objects by plotly.js's property names. Nested objects must be of Plotly.NET's own types:
/// its restyling methods merge into those, and would replace anything else.
/// </summary>
internal static class PlotlyObjects
{
    /// <summary>Sets the properties whose values are not null.</summary>
    public static T Set<T>(this T target, params (string Name, object? Value)[] properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var (name, value) in properties.Where(property => property.Value is not null))
        {
            target.SetProperty(name, value);
        }

        return target;
    }

    /// <summary>Text that Plotly shows as it is. Unescaped, it would read tags, links among them.</summary>
    public static string? Escape(string? text) => text?
        .Replace("&", "&amp;", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal).Replace(">", "&gt;", StringComparison.Ordinal);

    public static string[] Escape(IEnumerable<string> labels) => [.. labels.Select(label => Escape(label) ?? "")];

    /// <summary>JSON has no NaN or infinity. A null is a gap in the drawing.</summary>
    public static double?[] Finite(IEnumerable<double> values) => [.. values.Select(value => double.IsFinite(value) ? value : (double?)null)];

    public static Title? TitleOf(string? text) => string.IsNullOrEmpty(text) ? null : new Title().Set(("text", Escape(text)));

    public static Font FontOf(int size) => new Font().Set(("size", size));

    public static Line Stroke(string? color, double width, string? dash = null) => new Line().Set(("color", color), ("width", width), ("dash", dash));
}
