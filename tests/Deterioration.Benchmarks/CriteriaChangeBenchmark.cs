using System.Diagnostics;
using System.Text.Json;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>The hidden model on simulated lamps, beside msm. With "alone", without msm or samplers; with "large", with msm on the largest data too.</summary>
internal sealed class CriteriaChangeBenchmark : IBenchmark
{
    private const string Pattern = "1=1;2=1,2;3=2;4=3";

    // About the paper's 18,753 inspections.
    private const int Lamps = 3750, Visits = 5;

    public string Name => "criteria-change";

    public void Run(string[] arguments)
    {
        if (arguments is ["child", var path, var covariate])
        {
            var read = Read(path);
            var (_, seconds) = Measure.Once(() => Model(covariate).Fit(read));
            Console.WriteLine(JsonSerializer.Serialize(new { seconds, megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6 }));
            return;
        }

        using var folder = new TemporaryFolder();
        var (fits, samples) = (new List<string[]>(), new List<string[]>());
        foreach (var (term, lamps) in new[] { ("none", Lamps), ("load", Lamps), ("load", 10 * Lamps) })
        {
            var title = $"{Count(lamps * Visits)}, {(term == "load" ? "exact dates, a covariate" : "whole years")}";
            var file = folder.Write("lamps.csv", Simulate(term, lamps));
            var (data, model) = (Read(file), Model(term));
            var (fit, warm) = Measure.Warm(() => model.Fit(data));
            var first = Enumerable.Range(0, 3).Select(_ => Measure.Fresh(Name, "child", file, term)).OrderBy(run => run.Number("seconds")).ElementAt(1);
            var msm = arguments is ["alone"] || (lamps > Lamps && arguments is not ["large"]) ? (JsonElement?)null : Measure.R("criteria-change-msm.R", file, term);
            var fresh = $"ours, a process's first fit (peak {Fixed(first.Number("megabytes"), 0)} MB)";
            fits.AddRange(msm is { } peer ? [[title, "msm", Significant(peer.Number("seconds"), 3), Fixed(peer.Number("logLikelihood"), 4), "1"]] : []);
            fits.AddRange(new[] { (Name: "ours, warm", Seconds: warm), (Name: fresh, Seconds: first.Number("seconds")) }.Select(row => new[]
            {
                title, row.Name, Significant(row.Seconds, 3), Fixed(fit.LogLikelihood!.Value, 4), msm is { } known ? Significant(known.Number("seconds") / row.Seconds, 2) : "",
            }));
            foreach (var sampler in lamps == Lamps && arguments is not ["alone"] ? Enum.GetValues<Sampler>() : [])
            {
                var (posterior, seconds) = Measure.Once(() => model.Sample(data, null, new() { Sampler = sampler, Chains = 2, Warmup = 200, Draws = 500 }));
                var ess = posterior.Parameters.Min(parameter => parameter.EssBulk!.Value);
                samples.Add([title, posterior.Estimation.Chains!.Algorithm, Significant(seconds, 3), Count((long)ess), Count((long)(ess / seconds))]);
            }
        }

        Measure.PrintTable(["inspections", "maximum likelihood", "CPU seconds", "log-likelihood", "speed against msm"], fits);
        Measure.PrintTable(["inspections", "2 × (200 + 500) draws", "CPU seconds", "smallest bulk ESS", "ESS a second"], samples);
    }

    private static CriteriaChangeModel Model(string covariate) => CriteriaChangeModel.Parse(Pattern, covariate == "load" ? "load" : "");

    private static CriteriaInspections Read(string file) => CriteriaInspections.Read(file, "asset", "time", "rating", 2009, RatingScale.Numbered(3), RatingScale.Numbered(4), "built");

    // Three inspections before the change and two after it. With exact dates and a covariate no two histories are alike.
    private static string Simulate(string covariate, int count)
    {
        var (random, exact) = (new RandomStream(1), covariate == "load");
        var lamps = Enumerable.Range(0, count).Select(lamp => (Number: lamp, Built: 1980 + random.Next(20) + Fraction(), Load: random.Normal())).ToList();
        var rows = lamps.SelectMany(lamp => Enumerable.Range(0, Visits).Select(visit => (Lamp: lamp, Time: 2001 + (3 * visit) + Fraction()))).ToList();
        var truth = Model("load").WithParameters(RatingScale.Numbered(3), RatingScale.Numbered(4), -Math.Log(7), exact ? 0.3 : 0, -Math.Log(11), 0, -Math.Log(15), exact ? -0.2 : 0, 0.65);
        var schedule = Records.From("lamps", [
            Column.Of("asset", [.. rows.Select(row => (double)row.Lamp.Number)]), Column.Of("time", [.. rows.Select(row => row.Time)]),
            Column.Of("built", [.. rows.Select(row => row.Lamp.Built)]), Column.Of("load", [.. rows.Select(row => row.Lamp.Load)])]);
        var frame = truth.Simulate(ChangeSchedule.Of(truth, schedule, 2009)).ToDataFrame();
        return string.Join('\n', frame.Rows.Select(row => string.Join(',', row.Select(Frames.Text))).Prepend(string.Join(',', frame.Columns.Select(column => column.Name))));

        double Fraction() => exact ? random.Next(365) / 365.25 : 0;
    }
}
