using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Views;
using Deterioration.Views.Pictures;
using MathNet.Numerics;
using Plotly.NET;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>What its picture adds to a cell that shows a chart, beside R's graphics where the chart is only lines and markers.</summary>
internal sealed class PictureBenchmark : IBenchmark
{
    public string Name => "pictures";

    public void Run(string[] arguments)
    {
        var model = MarkovHazardModel.Parse("1=area;2=traffic,area;3=traffic;4=traffic,area;6=traffic");
        var posterior = model.Sample(Datasets.SimulatedNewYorkDecks());
        var (path, shares) = (posterior.AtMeans().ExpectedPath(), posterior.AtMeans().RatingDistribution(100));
        var (matrix, traces, pairs) = (posterior.AtMeans().TransitionMatrix().ToChart(), posterior.TracePlot(), posterior.PairPlot());
        var nodes = Generate.LinearSpaced(81, -3, 3);
        var contours = new Plot().Contour(nodes, nodes, (x, y) => Math.Exp(-((x * x) + (y * y) - (x * y)) / 2));

        var first = FigureJson.Of(path.ToChart());
        Console.WriteLine($"A process's first picture takes {Significant(Measure.Once(() => Draw(first)).Seconds, 2)} CPU seconds.\n");
        Measure.PrintTable(
            ["chart", "added CPU seconds", "PNG, KB", "R's graphics, CPU seconds"],
            Row("expected path", path.ToChart, hasPeer: true),
            Row("rating distribution", shares.ToChart, hasPeer: false),
            Row("transition matrix", () => matrix, hasPeer: false),
            Row("contours on 81 × 81 nodes", contours.ToChart, hasPeer: false),
            Row("trace plot of 13 parameters", () => traces, hasPeer: true),
            Row("pair plot, 15 panels of 1,000 draws", () => pairs, hasPeer: true));
    }

    // The kernel asks for a cell's PNG apart from its HTML, so the figure is made a second time. That is counted.
    private static string[] Row(string name, Func<GenericChart> chart, bool hasPeer)
    {
        var (png, seconds) = Measure.Warm(() => Draw(FigureJson.Of(chart())));
        using var folder = new TemporaryFolder();
        var peer = hasPeer ? Significant(Measure.R("pictures.R", folder.Write("figure.json", FigureJson.Of(chart()))).Number("seconds"), 2) : "";
        return [name, Significant(seconds, 2), Count(png.Length / 1000), peer];
    }

    private static byte[] Draw(string figure)
    {
        using var picture = new Picture(figure);
        return picture.ToPng();
    }
}
