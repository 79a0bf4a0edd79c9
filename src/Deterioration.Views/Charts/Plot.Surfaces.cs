using Deterioration.Reporting;
using Plotly.NET;
using Plotly.NET.TraceObjects;
using static Deterioration.Views.PlotlyObjects;

namespace Deterioration.Views;

// Values over two dimensions.
public sealed partial class Plot
{
    // More would not fit in their cells.
    private const int MostLabelledColumns = 14;

    /// <summary>Adds a matrix as shaded cells, the first row at the top. A cell that is not finite stays empty.</summary>
    /// <param name="columns">The labels along x.</param>
    /// <param name="rows">The labels along y.</param>
    /// <param name="value">The value at a row and a column, both counted from 0.</param>
    /// <param name="decimals">The decimals of the number written in each cell.</param>
    public Plot HeatMap(IEnumerable<string> columns, IEnumerable<string> rows, Func<int, int, double> value, int decimals = 2)
    {
        string[] across = [.. columns], down = [.. rows];
        var z = down.Select((_, row) => Finite(across.Select((_, column) => value(row, column)))).ToArray();
        var cells = z.SelectMany((line, row) => line.Select((cell, column) => (Row: row, Column: column, Value: cell))).Where(cell => cell.Value is not null).ToList();
        var labelled = across.Length <= MostLabelledColumns;

        // Probabilities are shaded from 0, or the smallest would look like none.
        var shares = cells.TrueForAll(cell => cell.Value is >= 0 and <= 1) && cells.Exists(cell => cell.Value > 0);

        // Numbered axes, since Plotly would merge two categories of one name.
        (XAxis["tickvals"], XAxis["ticktext"]) = (Enumerable.Range(0, across.Length).ToArray(), Escape(across));
        XAxis["showgrid"] = YAxis["showgrid"] = XAxis["showline"] = YAxis["showline"] = false;
        XRange(-0.5, across.Length - 0.5).RowLabels(down);
        Height = Math.Max(Height, 130 + (24 * down.Length));
        return Add(null, Palette.Grey, _ =>
        {
            var map = new Trace2D("heatmap").Set(
                ("z", z), ("zmin", shares ? 0 : null), ("zmax", shares ? cells.Max(cell => cell.Value) : null), ("colorscale", Palette.Sequential),
                ("showscale", !labelled), ("xgap", 2), ("ygap", 2), ("hoverongaps", false),
                ("hovertemplate", "%{y}, %{x}: %{z:.4~g}<extra></extra>"));

            // A trace of its own, whose text takes the page's colour.
            return !labelled ? [map] :
            [
                map,
                Scatter("text", cells.Select(cell => cell.Column).ToArray(), cells.Select(cell => cell.Row).ToArray())
                    .Set(("text", cells.Select(cell => Format.Fixed(cell.Value!.Value, decimals)).ToArray()), ("hoverinfo", "skip")),
            ];
        });
    }

    /// <summary>Adds the labelled contour lines of a function, over shading that deepens as it rises.</summary>
    /// <param name="x">The values of x at which to evaluate it, in order.</param>
    /// <param name="y">The values of y, in order.</param>
    /// <param name="function">The function of x and y.</param>
    /// <param name="levels">The lowest and highest line and the step between lines. By default Plotly chooses.</param>
    public Plot Contour(IEnumerable<double> x, IEnumerable<double> y, Func<double, double, double> function, (double From, double To, double Step)? levels = null)
    {
        double[] xs = [.. x], ys = [.. y];
        var z = ys.Select(row => Finite(xs.Select(column => function(column, row)))).ToArray();
        XAxis["showgrid"] = YAxis["showgrid"] = false;
        return Add(null, Palette.Grey, _ =>
        [
            new Trace2D("contour").Set(
                ("x", xs), ("y", ys), ("z", z), ("zmin", levels?.From), ("zmax", levels?.To),
                ("colorscale", Palette.Faint), ("showscale", false), ("line", Stroke(Palette.Series(Palette.Grey), 1)),
                ("contours", new Contours().Set(("coloring", "heatmap"), ("showlabels", true), ("start", levels?.From), ("end", levels?.To), ("size", levels?.Step))),
                ("hovertemplate", "%{x:.4~g}, %{y:.4~g}: %{z:.6~g}<extra></extra>")),
        ]);
    }
}
