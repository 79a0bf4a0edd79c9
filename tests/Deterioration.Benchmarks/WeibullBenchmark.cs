using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>
/// The mixed Weibull model on a simulated fleet beside Stan, and on the Backblaze drives. With "alone", without Stan.
/// With "full", Stan also samples the model as the paper writes it, which takes four minutes more.
/// </summary>
internal sealed class WeibullBenchmark : IBenchmark
{
    public string Name => "weibull";

    public void Run(string[] arguments)
    {
        var model = new WeibullModel("load").WithHeterogeneity(Heterogeneity.Both);
        var fleet = model.WithParameters([-6, 0.8], 2, 2, 8).Simulate(Enumerable.Range(0, 60).Select(i => (int)Math.Round(2 * Math.Pow(150, i / 59.0))), (4, 16));

        // Ours run first and only once, so NUTS pays for the JIT.
        List<Row> rows =
        [
            Sampled("NUTS", () => model.Sample(fleet)),
            Sampled("Metropolis within Gibbs", () => model.Sample(fleet, null, new() { Sampler = Sampler.Gibbs })),
        ];
        rows.InsertRange(0, arguments is ["alone"] ? [] : Stan(new Fleet(model, fleet), arguments));
        Console.WriteLine($"{Count(fleet.Count)} simulated devices, {Count(fleet.FailureCount)} failures, 4 × (500 + 1,000) iterations.\n");
        Measure.PrintTable(["", "CPU seconds", "smallest bulk ESS", "ESS a second", "against the first row", "R-hat", "medians of β, m, φ, ψ"], rows.Select(row => new[]
        {
            row.Name, Significant(row.Seconds, 3), Count((long)row.Ess), Significant(row.Ess / row.Seconds, 3), Significant(row.Ess / row.Seconds / (rows[0].Ess / rows[0].Seconds), 2),
            Fixed(row.RHat, 3), string.Join(", ", row.Medians.Select(median => Significant(median, 3))),
        }));

        var drives = LifetimeData.Read(Measure.OutsideFile("backblaze-drives.csv"), "time", "status", group: "model", options: new() { TimeScale = 365.25 });
        var both = new WeibullModel().WithHeterogeneity(Heterogeneity.Both);
        (string Name, WeibullModel Model)[] models =
            [("rate", both.WithHeterogeneity(Heterogeneity.Rate)), ("both, independent", both), ("both, Frank", both.WithHeterogeneity(Heterogeneity.Both, CopulaFamily.Frank))];
        Measure.PrintTable(["52,422 drives", "log-likelihood", "maximum, CPU seconds", "NUTS, CPU seconds", "smallest bulk ESS", "R-hat"], models.Select(each =>
        {
            var (maximum, nuts) = (Measure.Once(() => each.Model.Fit(drives)), Sampled("", () => each.Model.Sample(drives)));
            return new[] { each.Name, Fixed(maximum.Result.LogLikelihood!.Value, 3), Significant(maximum.Seconds, 2), Significant(nuts.Seconds, 2), Count((long)nuts.Ess), Fixed(nuts.RHat, 3) };
        }));
    }

    private static Row Sampled(string name, Func<Fit> sample)
    {
        var (fit, seconds) = Measure.Once(sample);
        return new(name, seconds, fit.Parameters.Min(each => each.EssBulk!.Value), fit.Parameters.Max(each => each.RHat!.Value), [.. fit.Parameters.Select(each => each.Median!.Value)]);
    }

    private static Row[] Stan(Fleet fleet, string[] arguments)
    {
        using var folder = new TemporaryFolder();
        var file = Path.Combine(folder.Path, "fleet.csv");
        File.WriteAllLines(file, fleet.Devices
            .Select(device => FormattableString.Invariant($"{device.Type},{device.Time},{(device.Failed ? 1 : 0)},{device.Covariates[0]}")).Prepend("type,time,event,load"));
        return [.. Measure.R("weibull-stan.R", [file, .. arguments]).EnumerateArray().Select(run => new Row(
            run.Number("collapsed") == 0 ? "Stan, as the paper writes it" : "Stan, ε integrated out", run.Number("seconds"), run.Number("ess"), run.Number("rHat"),
            [.. run.GetProperty("medians").EnumerateArray().Select(median => median.GetDouble())]))];
    }

    private sealed record Row(string Name, double Seconds, double Ess, double RHat, double[] Medians);
}
