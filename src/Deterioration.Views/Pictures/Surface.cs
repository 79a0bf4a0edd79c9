using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>The grid of values behind a heat map or a contour plot.</summary>
internal sealed class Surface
{
    private readonly Panel panel;

    public Surface(Setting trace, Panel panel)
    {
        this.panel = panel;
        var rows = Array.ConvertAll(trace["z"].Values, row => new Setting(row).Numbers);
        var columns = rows.Select(row => row.Length).DefaultIfEmpty().Min();
        Xs = [.. panel.X.Scale.Positions(trace["x"], columns).Take(columns)];
        Ys = [.. panel.Y.Scale.Positions(trace["y"], rows.Length).Take(rows.Length)];
        Values = rows;
    }

    public double[] Xs { get; }

    public double[] Ys { get; }

    /// <summary>By row, then by column.</summary>
    public double[][] Values { get; }

    public IEnumerable<double> All => Values.SelectMany(row => row);

    /// <summary>Adds the values as cells, each reaching halfway to its neighbours.</summary>
    public void AddCells(Setting trace, ColorScale colors)
    {
        var (across, up) = (Edges(Xs), Edges(Ys));
        panel.X.Scale.Include(across, withRoom: false);
        panel.Y.Scale.Include(up, withRoom: false);
        var (gapX, gapY) = (trace["xgap"].Pixels ?? 0, trace["ygap"].Pixels ?? 0);
        panel.AddLater(pack =>
        {
            for (var row = 0; row < Ys.Length; row++)
            {
                foreach (var column in Enumerable.Range(0, Xs.Length).Where(column => double.IsFinite(Values[row][column])))
                {
                    var corner = panel.Pixel(new(across[column], up[row]));
                    var cell = new PixelRect([corner, panel.Pixel(new(across[column + 1], up[row + 1]))]);
                    var inset = cell.Contract(Math.Min(gapX / 2, cell.Width / 4), Math.Min(gapY / 2, cell.Height / 4));

                    // Smoothed edges would show as seams between cells that touch.
                    new FillStyle(colors.Of(Values[row][column])) { AntiAlias = false }.Render(pack, inset);
                }
            }
        });
    }

    /// <summary>Shades the panel, pixel by pixel, with the colour of the value interpolated there.</summary>
    public void AddShading(Func<double, Color> color) => panel.AddLater(pack =>
    {
        var area = panel.Area;
        var (width, height) = ((int)area.Width, (int)area.Height);
        var columns = Places(Xs, panel.X.Scale.Limits, width);
        var rows = Places(Ys, new Interval(panel.Y.Scale.Limits.To, panel.Y.Scale.Limits.From), height);
        var pixels = new SKColor[width * height];
        for (var i = 0; i < pixels.Length; i++)
        {
            var value = Interpolate(columns[i % width], rows[i / width]);
            pixels[i] = double.IsFinite(value) ? color(value).ToSKColor() : SKColors.Empty;
        }

        using var bitmap = new SKBitmap(width, height) { Pixels = pixels };
        using var image = SKImage.FromBitmap(bitmap);
        pack.Canvas.DrawImage(image, area.ToSKRect(), new SKSamplingOptions(SKFilterMode.Linear));
    });

    private static double[] Edges(double[] centres) => centres switch
    {
        [] => [],
        [var only] => [only - 0.5, only + 0.5],
        _ =>
        [
            centres[0] - ((centres[1] - centres[0]) / 2),
            .. centres.Zip(centres.Skip(1), (first, next) => (first + next) / 2),
            centres[^1] + ((centres[^1] - centres[^2]) / 2),
        ],
    };

    // Where each pixel lies among the nodes: 2.5 is halfway from the third to the fourth, and NaN is outside.
    private static double[] Places(double[] nodes, Interval limits, int pixels) =>
    [
        .. Enumerable.Range(0, pixels).Select(pixel =>
        {
            var position = limits.At((pixel + 0.5) / pixels);
            for (var node = 0; node < nodes.Length - 1; node++)
            {
                if (new Interval(nodes[node], nodes[node + 1]).ShareAt(position) is >= 0 and < 1 and var share)
                {
                    return node + share;
                }
            }

            return double.NaN;
        }),
    ];

    private double Interpolate(double column, double row)
    {
        if (double.IsNaN(column + row))
        {
            return double.NaN;
        }

        var (left, lower) = (Math.Min((int)column, Xs.Length - 2), Math.Min((int)row, Ys.Length - 2));
        return double.Lerp(Along(Values[lower]), Along(Values[lower + 1]), row - lower);

        double Along(double[] values) => double.Lerp(values[left], values[left + 1], column - left);
    }
}
