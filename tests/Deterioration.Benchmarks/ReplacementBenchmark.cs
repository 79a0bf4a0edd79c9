using System.Text.Json;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>The replacement model on the Nagano survey and on simulated poles, beside msm. With "alone", without the peer.</summary>
internal sealed class ReplacementBenchmark : IBenchmark
{
    private static readonly ReplacementModel Model = new();

    public string Name => "replacement";

    public void Run(string[] arguments)
    {
        if (arguments is ["child", var survey])
        {
            var data = Read(survey);
            Console.WriteLine(JsonSerializer.Serialize(new { seconds = Measure.Once(() => Model.Fit(data)).Seconds }));
            return;
        }

        string[] surveys = ["Nagano", "poles"];
        Measure.PrintTable(["survey", "", "CPU seconds", "log-likelihood"], surveys.SelectMany(name => Maxima(name, withPeer: arguments is not ["alone"])).ToList());

        var bridges = Read("Nagano");
        Model.Sample(bridges, null, new() { Sampler = Sampler.Nuts });
        Measure.PrintTable(["Nagano, 4 × 1,000 draws", "CPU seconds", "smallest bulk ESS", "ESS a second"], Enum.GetValues<Sampler>().Select(sampler =>
        {
            var (posterior, seconds) = Measure.Once(() => Model.Sample(bridges, null, new() { Sampler = sampler }));
            var ess = posterior.Parameters.Min(parameter => parameter.EssBulk!.Value);
            return new[] { posterior.Estimation.Chains!.Algorithm, Significant(seconds, 3), Count((long)ess), Count((long)(ess / seconds)) };
        }));
    }

    // Ages that all differ leave no rows to merge.
    private static Inspections Read(string survey) => survey == "Nagano"
        ? Inspections.ReadSites(Measure.OutsideFile("nagano-bridges.csv"), "架設年度_西暦", "点検記録_点検実施年度", "点検記録_判定区分", RatingScale.Parse("I,II,III|IV"))
        : ReplacementModel.FromHazards([0.09, 0.06], 0.25).SimulateSurvey(Enumerable.Range(0, 8000).Select(i => 1 + (49.0 * i / 7999)));

    private List<string[]> Maxima(string survey, bool withPeer)
    {
        var data = Read(survey);
        var (fit, warm) = Measure.Warm(() => Model.Fit(data));
        var first = Enumerable.Range(0, 3).Select(_ => Measure.Fresh(Name, "child", survey).Number("seconds")).Order().ElementAt(1);
        var (equal, climb) = Measure.Warm(() => new RatingSearch(fit.Layout, fit.Pairs!, default).Settle([Math.Log(0.1), Math.Log(0.1), Math.Log(0.1)]));
        return
        [
            .. withPeer ? Msm(data).Select(run => Row(run.GetProperty("name").ToString(), run.Number("seconds"), run.GetProperty("logLikelihood").Deserialize<double?>())) : [],
            Row("`Fit`, warm", warm, fit.LogLikelihood),
            Row("`Fit`, a process's first", first, fit.LogLikelihood),
            Row("one climb from equal rates, warm", climb, equal.Value),
        ];

        string[] Row(string name, double seconds, double? value) => [survey, name, Significant(seconds, 2), value is { } known ? Fixed(known, 4) : "failed"];
    }

    private static List<JsonElement> Msm(Inspections data)
    {
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(file, data.Pairs.Select(pair => $"{pair.Interval:R},{pair.To + 1}").Prepend("age,rating"));
            return [.. Measure.R("replacement-msm.R", file).EnumerateArray()];
        }
        finally
        {
            File.Delete(file);
        }
    }
}
