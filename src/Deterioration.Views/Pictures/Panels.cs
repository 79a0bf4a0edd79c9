using System.Globalization;
using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>A figure's panels and their axes, and how they share the picture.</summary>
internal sealed class Panels(Setting layout, Lettering lettering) : IDisposable
{
    private const float Edge = 6;
    private const double Shortest = 20;

    private readonly Dictionary<string, PictureAxis> axes = [];
    private readonly OrderedDictionary<(string X, string Y), Panel> panels = [];

    public IReadOnlyList<Panel> All => panels.Values;

    /// <summary>The pixels at the left and right of all the panels.</summary>
    public Interval Across { get; private set; }

    /// <summary>The pixels at their bottom and top.</summary>
    public Interval Up { get; private set; }

    /// <summary>The settings of an axis that is named "x", "y2" and so on.</summary>
    public Setting SettingsOf(string name) => layout[$"{name[0]}axis{(Number(name) == 1 ? "" : name[1..])}"];

    public PictureAxis Axis(string name)
    {
        var key = $"{name[0]}{Number(name)}";
        if (!axes.TryGetValue(key, out var axis))
        {
            axes[key] = axis = new PictureAxis(SettingsOf(name), name[0] == 'y', Domain(name), lettering);
        }

        return axis;
    }

    public Panel Panel(string x, string y)
    {
        var key = ($"x{Number(x)}", $"y{Number(y)}");
        if (!panels.TryGetValue(key, out var panel))
        {
            panels[key] = panel = new Panel(Axis(x), Axis(y));
        }

        return panel;
    }

    /// <summary>Lays the panels out in an area. They give way where labels would leave the frame or cross a neighbour.</summary>
    public void Arrange(PixelRect area, PixelRect frame)
    {
        (Across, Up) = (new Interval(area.Left, area.Right), new Interval(area.Bottom, area.Top));
        PlaceAxes();

        // Ticks depend on an axis's length and the room for their labels on the ticks, so the first placing was a trial.
        var left = Thickest(panel => panel.X.Domain.From < 1e-6 ? panel.Y.Thickness : 0);
        var below = Thickest(panel => panel.Y.Domain.From < 1e-6 ? panel.X.Thickness : 0);
        var right = Thickest(panel => panel.X.Domain.To > 1 - 1e-6 ? panel.X.Overhang : 0);
        Across = new Interval(
            Math.Clamp(frame.Left + Edge + left, area.Left, Math.Max(area.Left, frame.Width / 2)),
            Math.Min(area.Right, frame.Right - Edge - right));
        Up = Up with { From = Math.Min(area.Bottom, frame.Bottom - Edge - below) };
        PlaceAxes();

        // A panel's heading lies in the gap above it.
        var heading = layout["annotations"].Items.Any(label => label["yref"].Text == "paper") ? 22 : 0;
        Separate(panel => panel.X, panel => panel.Y.Thickness + Edge);
        Separate(panel => panel.Y, panel => panel.X.Thickness + heading);
    }

    public void Dispose()
    {
        foreach (var panel in All)
        {
            panel.Dispose();
        }
    }

    private static int Number(string name) => name.Length == 1 ? 1 : int.Parse(name[1..], CultureInfo.InvariantCulture);

    private static Interval Between(double from, double to, int direction) =>
        new(Math.Round(from), Math.Round(from + (direction * Math.Max(Shortest, direction * (to - from)))));

    private float Thickest(Func<Panel, float> room) => All.Select(room).DefaultIfEmpty().Max();

    private void PlaceAxes()
    {
        foreach (var (name, axis) in axes)
        {
            var (whole, direction) = name[0] == 'x' ? (Across, 1) : (Up, -1);
            axis.Place(Between(whole.At(axis.Domain.From), whole.At(axis.Domain.To), direction));
        }
    }

    // The panels of a column or a row all give way together, so that they stay in line.
    private void Separate(Func<Panel, PictureAxis> along, Func<Panel, float> needed)
    {
        foreach (var line in All.GroupBy(panel => Math.Round(along(panel).Domain.From, 6)))
        {
            var before = All.Select(along).Where(axis => axis.Domain.To <= line.Key + 1e-6).MaxBy(axis => axis.Domain.To);
            var lacking = before is null ? 0 : line.Max(needed) - Math.Abs(along(line.First()).Pixels.From - before.Pixels.To);
            foreach (var axis in line.Select(along).Distinct().Where(_ => lacking > 0))
            {
                var direction = Math.Sign(axis.Pixels.Length);
                var given = Math.Min(lacking, Math.Abs(axis.Pixels.Length) / 2);
                axis.Place(Between(axis.Pixels.From + (direction * given), axis.Pixels.To, direction));
            }
        }
    }

    // Plot.Grid gives each axis its domain. Plotly.NET's Chart.Grid gives rows and columns instead.
    private Interval Domain(string name)
    {
        var grid = layout["grid"];
        var (rows, columns) = ((int)(grid["rows"].Number ?? 1), (int)(grid["columns"].Number ?? 1));
        var coupled = grid["pattern"].OneOf("independent", "coupled") != "independent";
        if (SettingsOf(name)["domain"].Numbers is [var from, var to])
        {
            return new Interval(from, to);
        }

        var index = Number(name) - 1;
        var row = (coupled ? index : index / columns) % rows;
        var (cell, count) = name[0] == 'x' ? (index % columns, columns) : (rows - 1 - row, rows);
        var gap = grid[$"{name[0]}gap"].Number ?? 0.2;
        return new Interval(cell / (count - gap), (cell + 1 - gap) / (count - gap));
    }
}
