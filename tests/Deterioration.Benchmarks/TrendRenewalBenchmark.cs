using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Policies;
using Deterioration.Repairable;
using Deterioration.Tests.Policies;
using MathNet.Numerics;
using static Deterioration.Reporting.Format;

namespace Deterioration.Benchmarks;

/// <summary>Saito and Dohi's tables, the renewal solver and a fit, beside the R script that one would write for each.</summary>
internal sealed class TrendRenewalBenchmark : IBenchmark
{
    public string Name => "trend-renewal";

    public void Run(string[] arguments)
    {
        var (tables, first) = Measure.Once(() => TrendRenewalTables.Recompute());
        var warm = Measure.Warm(() => TrendRenewalTables.Recompute()).Seconds;
        var (renewals, solving) = Measure.Warm(() => RenewalDistribution.Gamma(0.5).RenewalFunction().At(10));
        var exact = Enumerable.Range(1, 200).Sum(n => SpecialFunctions.GammaLowerRegularized(n / 2.0, 10));
        var (model, seats) = (new TrendRenewalModel(), Datasets.ValveSeats());
        var (fit, fitting) = Measure.Warm(() => model.Fit(seats));
        var (posterior, sampling) = Measure.Warm(() => model.Sample(seats, options: new SamplerOptions { Sampler = Sampler.Nuts }));
        var optimising = Measure.Warm(() => new PeriodicReplacement(1, 2).Optimum(posterior)).Seconds;
        var fleet = model.WithParameters(0.05, 2, 1.5).Simulate(20_000, until: 10);
        var large = Measure.Warm(() => model.Fit(fleet)).Seconds;
        var varied = model.WithCovariates("load").WithSystemFactors();
        var (some, tenfold) = (Varied(2_000), Varied(20_000));
        var (ones, millions) = (Counted(1), Counted(1_000_000));
        var poisson = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential);
        var peer = Measure.R("trend-renewal.R", Repository.File("data"));
        Measure.PrintTable(
            ["task", "CPU seconds", "result", "R, CPU seconds", "R's result"],
            ["Tables 1 to 5, first call", Seconds(first), $"{tables.Count(Verdict.Reproduced)} of 700 match", Seconds(peer.Number("tables")), $"{peer.Number("matches")} of 700 match"],
            ["Tables 1 to 5, once compiled", Seconds(warm), "", "", ""],
            ["M(10), gamma gaps of shape 0.5", Seconds(solving), Error(renewals), Seconds(peer.Number("solving")), Error(peer.Number("renewals"))],
            ["Valve seats, maximum likelihood", Seconds(fitting), Fixed(fit.LogLikelihood!.Value, 4), Seconds(peer.Number("fitting")), Fixed(peer.Number("logLikelihood"), 4)],
            ["Valve seats, NUTS, 4 × (500 + 1,000)", Seconds(sampling), $"least bulk ESS {Count((long)posterior.Parameters.Min(each => each.EssBulk)!)}", "", ""],
            ["Optimal interval over 2,000 of those draws", Seconds(optimising), "", "", ""],
            [$"{Count(fleet.FailureCount)} simulated failures, maximum likelihood", Seconds(large), "", "", ""],
            Fitting($"{Count(some.FailureCount)} simulated failures, a covariate and factors", varied, some),
            Fitting($"{Count(tenfold.FailureCount)} simulated failures, a covariate and factors", varied, tenfold),
            Fitting("Valve seats with counts of 1, Poisson", poisson, ones),
            Fitting("The same with counts of a million", poisson, millions),
            Fitting("Valve seats with counts of 1, Weibull gaps", model, ones),
            Fitting("The same with counts of 4", model, Counted(4)),
            Fitting("The same with counts of a million", model, millions));

        static string[] Fitting(string task, TrendRenewalModel model, FailureLog log) => [task, Seconds(Measure.Warm(() => model.Fit(log)).Seconds), "", "", ""];

        FailureLog Varied(int systems)
        {
            var truth = varied.WithParameters(0.05, 2, 1.5, 0.3, 0.5);
            return truth.At(("load", 0)).Simulate(systems / 2, until: 10).Append(truth.At(("load", 1)).Simulate(systems / 2, until: 10, seed: 2));
        }

        FailureLog Counted(int count)
        {
            var frame = seats.ToDataFrame();
            frame["count"] = frame["event"] * count;
            return FailureLog.Read(frame, new FailureLogColumns("time", "event") { System = "system", Count = "count" });
        }

        static string Seconds(double seconds) => Significant(seconds, 2);

        string Error(double value) => $"relative error {Significant(Math.Abs((value / exact) - 1), 2)}";
    }
}
