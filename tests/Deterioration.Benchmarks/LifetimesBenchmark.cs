using Deterioration.Data;
using Deterioration.Lifetimes;
using Microsoft.Data.Analysis;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>The plain Weibull model on the Backblaze drives beside survreg, and how its cost grows with rows and with counts.</summary>
internal sealed class LifetimesBenchmark : IBenchmark
{
    private static readonly LifetimeColumns Bounds = new() { Lower = "lower", Upper = "upper", Count = "count", Group = "type" };

    public string Name => "lifetimes";

    public void Run(string[] arguments)
    {
        var file = Measure.OutsideFile("backblaze-drives.csv");
        var drives = LifetimeData.Read(file, "time", "status");
        (string Name, WeibullModel Model, LifetimeData Data)[] cases =
            [("plain", new(), drives), ("two covariates", new("temp", "rsc"), drives), ("failures known to the month", new(), Inspected(drives, 30, 1))];

        // The first fit of all pays for the JIT.
        var first = Measure.Once(() => cases[0].Model.Fit(drives)).Seconds;
        var peers = Measure.R("weibull-survreg.R", file).EnumerateArray().ToList();
        Console.WriteLine($"The first fit in a process: {Significant(first, 2)} CPU seconds, and survreg's {Significant(peers[0].Number("first"), 2)}.\n");
        Measure.PrintTable(["52,422 drives", "log-likelihood", "survreg's", "CPU seconds", "survreg's"], cases.Zip(peers, (each, peer) =>
        {
            var (fit, seconds) = Measure.Warm(() => each.Model.Fit(each.Data));
            return new[] { each.Name, Fixed(fit.LogLikelihood!.Value, 4), Fixed(peer.Number("logLikelihood"), 4), Significant(seconds, 2), Significant(peer.Number("seconds"), 2) };
        }));

        (int Rows, int Count)[] sizes = [(200, 1), (200, 1), (2000, 1), (20_000, 1), (200, 1000), (200, 1_000_000)];
        string[] headers = ["rows", "count", "plain fit", "fit with both varying", "Turnbull", "remaining lives", "forecast", "with replacement"];
        Measure.PrintTable(headers, sizes.Select(size => Scaling(size.Rows, size.Count)).ToList().Skip(1));
    }

    // Every row has its own covariate, so none can be merged with another.
    private static string[] Scaling(int rows, int count)
    {
        var (plain, mixed) = (new WeibullModel("load"), new WeibullModel("load").WithHeterogeneity(Heterogeneity.Both));
        var data = Inspected(mixed.WithParameters([-6, 0.8], 2, 2, 16).Simulate(Enumerable.Repeat(rows / 10, 10), (4, 16)), 2, count, "load");
        var fit = plain.Fit(data);
        Func<object>[] tasks =
        [
            () => plain.Fit(data), () => mixed.Fit(data), () => data.EstimateSurvival(), () => fit.RemainingLives(),
            () => fit.ForecastFailures(5), () => fit.ForecastFailures(5, replace: true),
        ];
        return [Count(rows), Count(count), .. tasks.Select(task => Significant(Least(task), 2))];
    }

    // Of as many runs as half a second allows, since a short one may be charged for the JIT or a collection.
    private static double Least(Func<object> task)
    {
        List<double> runs = [];
        while (runs.Sum() < 0.5)
        {
            runs.Add(Measure.Once(task).Seconds);
        }

        return runs.Min();
    }

    private static LifetimeData Inspected(LifetimeData exact, double interval, int count, params string[] covariates)
    {
        var rows = exact.ToRows(covariates);
        double Before(Lifetime row) => interval * Math.Floor(row.Time / interval);
        return LifetimeData.Read(
            Frames.Of([
                new StringDataFrameColumn("type", rows.Select(row => row.Type)),
                new DoubleDataFrameColumn("lower", rows.Select(row => row.Failed ? Before(row) : row.Time)),
                new DoubleDataFrameColumn("upper", rows.Select(row => row.Failed ? Before(row) + interval : double.PositiveInfinity)),
                new Int32DataFrameColumn("count", rows.Select(_ => count)),
                .. covariates.Select((name, j) => new DoubleDataFrameColumn(name, rows.Select(row => row.Covariates[j])))]),
            Bounds);
    }
}
