using Plotly.NET;
using Plotly.NET.TraceObjects;
using static Deterioration.Views.PlotlyObjects;

namespace Deterioration.Views;

// Lines, points and bars.
public sealed partial class Plot
{
    private const int PointsInCurve = 201;

    /// <summary>Adds a line through points.</summary>
    public Plot Line(IEnumerable<double> x, IEnumerable<double> y, string? name = null, int? color = null, bool dashed = false) =>
        Curve(x, y, name, color, dash: dashed ? "dash" : null);

    /// <summary>Adds the curve of a function between two values of x.</summary>
    public Plot Line(Func<double, double> function, double from, double to, string? name = null, int? color = null, bool dashed = false)
    {
        var x = MathNet.Numerics.Generate.LinearSpaced(PointsInCurve, from, to);
        return Line(x, x.Select(function), name, color, dashed);
    }

    /// <summary>Adds a line through estimates, with their intervals as a band.</summary>
    public Plot Line(IEnumerable<double> x, IEnumerable<Estimate> y, string? name = null, int? color = null, bool dashed = false)
    {
        Estimate[] estimates = [.. y];
        var (xs, values) = Pair(x, estimates.Select(estimate => estimate.Value));

        // One closed outline, since a fill to the trace before would depend on what else is drawn.
        var bounded = xs.Zip(estimates).Where(point => point.First is not null && double.IsFinite(point.Second.Upper - point.Second.Lower)).ToList();
        var outline = bounded.Select(point => (X: point.First, Y: point.Second.Upper))
            .Concat(Enumerable.Reverse(bounded).Select(point => (X: point.First, Y: point.Second.Lower))).ToList();
        return Add(name, color, index =>
        {
            var line = Scatter("lines", xs, values).Set(("line", Stroke(Palette.Series(index), 2, dashed ? "dash" : null)));
            return bounded.TrueForAll(point => point.Second.IsExact) ? [line] :
            [
                Band(outline.Select(point => point.X).ToArray(), outline.Select(point => point.Y).ToArray(), index),
                line.Set(
                    ("customdata", estimates.Select(estimate => Finite([estimate.Lower, estimate.Upper])).ToArray()),
                    ("hovertemplate", "%{x:.4~g}: %{y:.4~g} (%{customdata[0]:.4~g} to %{customdata[1]:.4~g})" + (name is null ? "<extra></extra>" : ""))),
            ];
        });
    }

    /// <summary>Adds a line that keeps each value until the next x, as a count of events or a survival curve does.</summary>
    public Plot Steps(IEnumerable<double> x, IEnumerable<double> y, string? name = null, int? color = null) => Curve(x, y, name, color, shape: "hv");

    /// <summary>Adds markers.</summary>
    public Plot Points(IEnumerable<double> x, IEnumerable<double> y, string? name = null, int? color = null) => Markers(x, y, name, color);

    /// <summary>Adds markers at estimates, with their intervals as vertical bars.</summary>
    public Plot Points(IEnumerable<double> x, IEnumerable<Estimate> y, string? name = null, int? color = null) => Intervals(x, y, name, color, horizontal: false);

    /// <summary>Adds a bar for each label. Several series stand side by side.</summary>
    public Plot Bars(IEnumerable<string> labels, IEnumerable<double> heights, string? name = null, int? color = null) =>
        Bars(labels, heights.Select(Estimate.Exact), name, color);

    /// <summary>Adds a bar for each label, with its interval.</summary>
    public Plot Bars(IEnumerable<string> labels, IEnumerable<Estimate> heights, string? name = null, int? color = null)
    {
        var (places, estimates) = (Escape(labels), heights.ToArray());
        RequireSameCount(places.Length, estimates.Length);
        XAxis["type"] = "category";
        XAxis["showgrid"] = false;
        return Add(name, color, index =>
            [Bar(places, Finite(estimates.Select(estimate => estimate.Value)), Palette.Series(index, 0.85)).Set(("error_y", Whiskers(estimates, Palette.Series(Palette.Grey), 3)))]);
    }

    /// <summary>Adds a bar at each value of x.</summary>
    public Plot Bars(IEnumerable<double> x, IEnumerable<double> heights, string? name = null, int? color = null)
    {
        var (xs, ys) = Pair(x, heights);
        return Add(name, color, index => [Bar(xs, ys, Palette.Series(index, 0.85))]);
    }

    /// <summary>Adds a histogram scaled as a density, so that a density curve or another histogram can lie over it.</summary>
    public Plot Histogram(IEnumerable<double> values, string? name = null, int? color = null, int bins = 30)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bins, 1);
        var (edges, heights) = Densities.Histogram([.. values.Where(double.IsFinite)], bins);
        return Curve([.. edges.Take(1), .. edges], [.. edges.Take(1).Select(_ => 0.0), .. heights], name, color, width: 1.5, shape: "hv", filled: true);
    }

    /// <summary>Adds layers that stack up, the first at the bottom, coloured from blue to red as ratings are from best to worst.</summary>
    public Plot StackedAreas(IEnumerable<double> x, IEnumerable<(string Name, double[] Values)> layers)
    {
        double[] places = [.. x];
        var all = layers.ToList();
        foreach (var (index, layer) in all.Index())
        {
            var (xs, ys) = Pair(places, layer.Values);
            var color = Palette.Ordered(index, all.Count);
            Add(layer.Name, Palette.Grey, _ => [Scatter("lines", xs, ys).Set(("stackgroup", "stack"), ("fillcolor", color), ("line", Stroke(color, 0.5)))]);
        }

        return this;
    }

    /// <summary>A line with every choice open. A filled one is shaded down to zero.</summary>
    internal Plot Curve(
        IEnumerable<double> x, IEnumerable<double> y, string? name = null, int? color = null,
        double width = 2, double opacity = 1, string? dash = null, string? shape = null, bool filled = false)
    {
        var (xs, ys) = Pair(x, y);
        return Add(name, color, index =>
        [
            Scatter("lines", xs, ys).Set(
                ("line", Stroke(Palette.Series(index, opacity), width, dash).Set(("shape", shape))),
                ("fill", filled ? "tozeroy" : null),
                ("fillcolor", filled ? Palette.Series(index, 0.2) : null)),
        ]);
    }

    /// <summary>Markers with every choice open. A crowd gets small, translucent ones. The labels show on hovering.</summary>
    internal Plot Markers(
        IEnumerable<double> x, IEnumerable<double> y, string? name = null, int? color = null, string? symbol = null, IEnumerable<string>? labels = null)
    {
        var (xs, ys) = Pair(x, y);
        var texts = labels is null ? null : Escape(labels);
        var (size, opacity) = xs.Length switch { <= 60 => (8, 1), <= 300 => (5, 0.7), _ => (3, 0.4) };
        return Add(name, color, index =>
            [Scatter("markers", xs, ys).Set(
                ("text", texts), ("cliponaxis", xs.Length > 1), ("marker", new Marker().Set(("color", Palette.Series(index, opacity)), ("size", size), ("symbol", symbol))))]);
    }

    /// <summary>Markers at estimates with their intervals, which lie along x if horizontal.</summary>
    internal Plot Intervals(IEnumerable<double> places, IEnumerable<Estimate> values, string? name, int? color, bool horizontal)
    {
        Estimate[] estimates = [.. values];
        var (at, centres) = Pair(places, estimates.Select(estimate => estimate.Value));
        return Add(name, color, index =>
        [
            (horizontal ? Scatter("markers", centres, at) : Scatter("markers", at, centres)).Set(
                ("marker", new Marker().Set(("color", Palette.Series(index)), ("size", 7))),
                (horizontal ? "error_x" : "error_y", Whiskers(estimates, Palette.Series(index), 0)),
                ("text", estimates.Select(estimate => estimate.ToString()).ToArray()),
                ("hoverinfo", name is null ? "text" : "text+name")),
        ]);
    }

    private static Trace2D Scatter(string mode, Array x, Array y) => new Trace2D("scatter").Set(("mode", mode), ("x", x), ("y", y));

    private static Trace2D Band(Array x, Array y, int color) =>
        Scatter("lines", x, y).Set(("fill", "toself"), ("fillcolor", Palette.Series(color, 0.2)), ("line", Stroke(null, 0)), ("hoverinfo", "skip"));

    private static Trace2D Bar(Array x, Array y, string color) => new Trace2D("bar").Set(("x", x), ("y", y), ("marker", new Marker().Set(("color", color))));

    private static Error? Whiskers(Estimate[] estimates, string color, int capWidth) => Array.TrueForAll(estimates, estimate => estimate.IsExact) ? null : new Error().Set(
        ("array", Finite(estimates.Select(estimate => estimate.Upper - estimate.Value))),
        ("arrayminus", Finite(estimates.Select(estimate => estimate.Value - estimate.Lower))),
        ("color", color), ("thickness", 1.8), ("width", capWidth));
}
