using System.Text.Json;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>The Markov model on the New York decks, beside msm and Stan. With "alone", without the peers.</summary>
internal sealed class MarkovBenchmark : IBenchmark
{
    private static readonly MarkovHazardModel Model = MarkovHazardModel.Parse("1=6;2=5,6;3=5;4=5,6;6=5");

    public string Name => "markov";

    public void Run(string[] arguments)
    {
        var file = Path.GetFullPath(Measure.OutsideFile("new-york-decks.txt"));
        var data = Inspections.ReadPairs(file, "1", "2", "3", asset: "4");
        if (arguments is ["child", var task])
        {
            Console.WriteLine(JsonSerializer.Serialize(Child(data, task)));
            return;
        }

        var withPeers = arguments is not ["alone"];
        var (fit, warm) = Measure.Warm(() => Model.Fit(data));
        var first = Enumerable.Range(0, 5).Select(_ => Measure.Fresh(Name, "child", "mle").Number("seconds")).Order().ElementAt(2);
        var gibbs = Measure.Once(() => Model.Sample(data, Prior.Flat, new() { Sampler = Sampler.Gibbs, Chains = 1, Warmup = 3000, Draws = 10_000 })).Seconds;
        var msm = withPeers ? Measure.R("markov-msm.R", file) : (JsonElement?)null;
        (string Name, double Seconds, double? LogLikelihood)[] fits =
        [
            .. msm is { } peer ? [("msm, Fisher scoring", peer.Number("seconds"), peer.Number("logLikelihood"))] : Array.Empty<(string, double, double?)>(),
            ("maximum likelihood, warm", warm, fit.LogLikelihood),
            ("maximum likelihood, a process's first fit", first, fit.LogLikelihood),
            ("the paper's 13,000 Gibbs sweeps", gibbs, null),
        ];
        Measure.PrintTable(["", "CPU seconds", "log-likelihood", "speed against the first row"], fits.Select(row =>
            new[] { row.Name, Significant(row.Seconds, 3), row.LogLikelihood is { } value ? Fixed(value, 4) : "", Significant(fits[0].Seconds / row.Seconds, 2) }));

        var stan = withPeers ? Measure.R("markov-stan.R", file).EnumerateArray().ToList() : [];
        (string Name, double Seconds, double Ess)[] samples =
        [
            .. stan.Select(run => ($"Stan, {run.GetProperty("metric")} metric, 4 × 1,000", run.Number("seconds"), run.Number("ess"))),
            Sampled("NUTS, 4 × 1,000, warm", Sampler.Nuts),
            Sampled("bayes, 4 × 1,000, warm", Sampler.Automatic),
            Whole("NUTS, 4 × 10,000, the whole process", "nuts"),
            Whole("bayes, 4 × 10,000, the whole process", "bayes"),
        ];
        Measure.PrintTable(["", "CPU seconds", "smallest bulk ESS", "ESS a second", "against the first row"], samples.Select(row => new[]
        {
            row.Name, Significant(row.Seconds, 3), Count((long)row.Ess), Count((long)(row.Ess / row.Seconds)), Significant(row.Ess / row.Seconds / (samples[0].Ess / samples[0].Seconds), 2),
        }));

        (string, double, double) Sampled(string name, Sampler sampler) =>
            Measure.Warm(() => Model.Sample(data, null, new() { Sampler = sampler })) is var run ? (name, run.Seconds, SmallestEss(run.Result)) : default;

        (string, double, double) Whole(string name, string method) =>
            Measure.Fresh(Name, "child", method) is var run ? (name, run.Number("seconds"), run.Number("ess")) : default;
    }

    private static double SmallestEss(Fit posterior) => posterior.Parameters.Min(parameter => parameter.EssBulk!.Value);

    // The first fit counts the JIT but not the reading; a sampler counts everything since the process began.
    private static Dictionary<string, double> Child(Inspections data, string task) => task == "mle"
        ? new() { ["seconds"] = Measure.Once(() => Model.Fit(data)).Seconds }
        : new()
        {
            ["ess"] = SmallestEss(Model.Sample(data, null, new() { Sampler = task == "nuts" ? Sampler.Nuts : Sampler.Automatic, Draws = 10_000 })),
            ["seconds"] = Measure.ProcessSeconds,
        };
}
