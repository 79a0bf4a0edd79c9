using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>Draws a trace of bars, beside or on top of the panel's other bars.</summary>
internal static class BarTrace
{
    /// <summary>Adds one of a panel's traces of bars, and gives its sign in the legend.</summary>
    public static LegendItem Add(Setting trace, List<Setting> all, Setting layout, TraceStyle style, Panel panel)
    {
        var horizontal = trace["orientation"].OneOf("v", "h") == "h";
        var (along, up) = horizontal ? (panel.Y.Scale, panel.X.Scale) : (panel.X.Scale, panel.Y.Scale);
        var (placeName, heightName) = horizontal ? ("y", "x") : ("x", "y");
        var mode = layout["barmode"].OneOf("group", "stack", "overlay") ?? "group";

        var slot = Slot(all.SelectMany(Places));
        var beside = mode == "group" ? all.Count : 1;
        var width = slot * (1 - (layout["bargap"].Number ?? 0.2)) / beside;
        var shift = mode == "group" ? (all.IndexOf(trace) - ((beside - 1) / 2.0)) * width : 0;

        var (bars, tips) = (new List<Bar>(), new List<Coordinates>());
        foreach (var (place, height) in Places(trace).Zip(trace[heightName].Numbers))
        {
            var below = mode == "stack" ? panel.Stacks.GetValueOrDefault(("bars", place)) : 0;
            var (foot, tip) = (below == 0 ? up.Baseline : up.Position(below), up.Position(below + height));
            tips.Add(horizontal ? new Coordinates(tip, place + shift) : new Coordinates(place + shift, tip));
            along.Include([place - (slot / 2), place + (slot / 2)], withRoom: false);
            if (!double.IsFinite(place + foot + tip))
            {
                continue;
            }

            panel.Stacks[("bars", place)] = below + height;
            up.IncludeZero();
            up.Include([tip], withRoom: true);
            bars.Add(new Bar
            {
                Position = place + shift,
                Size = width,
                ValueBase = foot,
                Value = tip,
                FillColor = style.MarkerColor,
                LineWidth = 0,
                Orientation = horizontal ? Orientation.Horizontal : Orientation.Vertical,
            });
        }

        panel.Plot.Add.Bars(bars);
        Whiskers.Add(trace, Colors.Black, panel, [.. tips]);
        return new LegendItem { FillColor = style.MarkerColor };

        double[] Places(Setting each) => along.Positions(each[placeName], each[heightName].Values.Length);
    }

    // The least distance between two places.
    private static double Slot(IEnumerable<double> places)
    {
        double[] sorted = [.. places.Where(double.IsFinite).Distinct().Order()];
        return sorted.Zip(sorted.Skip(1), (first, next) => next - first).DefaultIfEmpty(1).Min();
    }
}
