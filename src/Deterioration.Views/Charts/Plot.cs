using Plotly.NET;
using static Deterioration.Views.PlotlyObjects;

namespace Deterioration.Views;

/// <summary>
/// Draws your own numbers in the style of the library's charts: <c>new Plot("Age", "Share").Line(ages, shares, "Decks")</c>.
/// Each method adds to the plot and returns it. A plot shows itself in a cell, and <see cref="ToChart"/> gives the Plotly.NET chart.
/// </summary>
/// <remarks>
/// Series of one name share a colour and a legend entry, across the panels of a grid too. A <c>color</c> argument chooses from the palette instead:
/// 0, 1, 2 and so on, or -1 for grey. All text is shown as it is, never as markup. Values that are not finite leave gaps.
/// </remarks>
public sealed partial class Plot
{
    private readonly List<Series> series = [];

    /// <summary>Starts an empty plot, with the titles of its axes and its own.</summary>
    public Plot(string? xTitle = null, string? yTitle = null, string? title = null) => (XTitle, YTitle, Title) = (xTitle, yTitle, title);

    internal string? XTitle { get; private set; }

    internal string? YTitle { get; private set; }

    internal string? Title { get; }

    /// <summary>Properties of the horizontal axis, by plotly.js's names. They override the common style.</summary>
    internal Dictionary<string, object?> XAxis { get; } = [];

    /// <summary>As <see cref="XAxis"/>.</summary>
    internal Dictionary<string, object?> YAxis { get; } = [];

    /// <summary>The height in pixels when it is drawn alone.</summary>
    internal int Height { get; set; } = 400;

    /// <summary>The names along the vertical axis, if it has rows and not numbers.</summary>
    internal IReadOnlyList<string>? RowNames { get; private set; }

    internal List<Rule> Rules { get; } = [];

    internal IReadOnlyList<Series> AllSeries => series;

    /// <summary>Lays plots out as panels, row by row, under one title and legend. A null leaves its place empty.</summary>
    /// <param name="panels">The plots. Their titles head the panels.</param>
    /// <param name="columns">The most panels in a row.</param>
    /// <param name="title">The title of the whole.</param>
    /// <param name="rowHeight">The height of a row in pixels, with its titles.</param>
    public static GenericChart Grid(IEnumerable<Plot?> panels, int columns = 2, string? title = null, int rowHeight = 280)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(rowHeight, 100);
        List<Plot?> all = [.. panels];
        return all.Exists(panel => panel is not null)
            ? PlotLayout.Grid(all, Math.Min(columns, all.Count), title, rowHeight)
            : throw new DeteriorationException("A grid needs at least one plot.");
    }

    /// <summary>The plot as a Plotly.NET chart, to restyle or combine.</summary>
    public GenericChart ToChart() => PlotLayout.Single(this);

    /// <summary>Fixes the horizontal axis's limits. With the larger first, the axis is reversed.</summary>
    public Plot XRange(double from, double to) => With(XAxis, "range", new[] { from, to });

    /// <summary>Fixes the vertical axis's limits. With the larger first, the axis is reversed.</summary>
    public Plot YRange(double from, double to) => With(YAxis, "range", new[] { from, to });

    /// <summary>Makes the horizontal axis logarithmic.</summary>
    public Plot LogX() => With(XAxis, "type", "log");

    /// <summary>Makes the vertical axis logarithmic.</summary>
    public Plot LogY() => With(YAxis, "type", "log");

    /// <summary>Marks a value of y with a dotted line.</summary>
    public Plot HorizontalLine(double y, string? label = null) => With(new Rule(y, IsVertical: false, label));

    /// <summary>Marks a value of x with a dotted line.</summary>
    public Plot VerticalLine(double x, string? label = null) => With(new Rule(x, IsVertical: true, label));

    /// <summary>Labels the vertical axis at 0, 1, 2 and so on, from the top down: for ratings, or the rows of a forest plot.</summary>
    internal Plot RowLabels(IReadOnlyList<string> labels, double margin = 0.5)
    {
        RowNames = labels;
        (YAxis["tickvals"], YAxis["ticktext"]) = (Enumerable.Range(0, labels.Count).ToArray(), Escape(labels));
        return YRange(labels.Count - 1 + margin, -margin);
    }

    /// <summary>Adds traces that the methods here do not make. They are made anew for each chart, in the palette colour given.</summary>
    internal Plot Add(string? name, int? color, Func<int, Trace[]> traces)
    {
        series.Add(new Series(name, color, traces));
        return this;
    }

    private static (double?[] X, double?[] Y) Pair(IEnumerable<double> x, IEnumerable<double> y)
    {
        var (xs, ys) = (Finite(x), Finite(y));
        RequireSameCount(xs.Length, ys.Length);
        return (xs, ys);
    }

    private static void RequireSameCount(int places, int values)
    {
        if (places != values)
        {
            throw new DeteriorationException($"A series needs one value for each position, but has {places} positions and {values} values.");
        }
    }

    private Plot With(Dictionary<string, object?> axis, string property, object value)
    {
        axis[property] = value;
        return this;
    }

    private Plot With(Rule rule)
    {
        if (double.IsFinite(rule.Value))
        {
            Rules.Add(rule);
        }

        return this;
    }

    /// <summary>Traces that are shown and hidden together. The last stands for them in the legend.</summary>
    internal sealed record Series(string? Name, int? Color, Func<int, Trace[]> Traces);

    /// <summary>A reference line.</summary>
    internal sealed record Rule(double Value, bool IsVertical, string? Label);
}
