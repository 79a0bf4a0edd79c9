using Deterioration.Data;
using Deterioration.Policies;
using Deterioration.Repairable;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit trend-renewal</c>.</summary>
internal sealed class TrendRenewalCommand : ModelCommand<FailureLog, TrendRenewalFit>
{
    private static readonly Option SystemColumn = Option.Column("--system", "identifies the system, if there are several");
    private static readonly Option Time = Options.Time with { Help = "the system's age at the event" };
    private static readonly Option Event = Options.Event with { Help = "1 for a failure, 0 for the end of observation" };
    private static readonly Option TiePolicy = new("--ties", "spread|merge|refuse", "for failures of one system at one age: space them out (default), count them once, or refuse");
    private static readonly Option Resolution = new("--resolution", "NUMBER", "the step of the file's clock, over which ties are spread (default: the least difference of two ages)");
    private static readonly Option TrendForm = new("--trend", "power-law|cox-lewis|constant", "the trend (default: power-law)");
    private static readonly Option Renewal = new("--renewal", "weibull|exponential|gamma|lognormal|hyperexponential", "the distribution of the transformed gaps (default: weibull)");
    private static readonly Option ReplacementCost = new("--replacement-cost", "NUMBER", "also give the optimal interval, if a replacement costs this");
    private static readonly Option RepairCost = new("--repair-cost", "NUMBER", "and a repair this (default: 1)");

    public override string Name => "trend-renewal";

    public override string Summary => "a trend-renewal process of the failures of repairable systems";

    public override IReadOnlyList<string> Layouts => ["[--system] --time --event"];

    public override IReadOnlyList<Option> OwnOptions =>
    [
        SystemColumn, Time, Event, Options.Failure, TiePolicy, Resolution, TrendForm, Renewal, ReplacementCost, RepairCost,
        Options.Errors with { Help = "the errors that the intervals of mle use; clustered needs --system (default: ordinary)" },
    ];

    public override IEnumerable<(string Name, Estimate Value)> Derived(Fit fit) =>
        ((TrendRenewalFit)fit).Decision is OptimalReplacement best ? [("interval", best.Interval), ("cost", best.Cost), ("costVariance", best.CostVariance)] : [];

    protected override FailureLog Read(Records records, FitArguments arguments)
    {
        var ties = arguments.Choice(TiePolicy, ("spread", null), ("merge", Ties.Merge), ("refuse", Ties.Refuse)) ?? Ties.Spread(arguments.Positive(Resolution));
        return FailureLog.Read(records, arguments.Required(Time), arguments.Required(Event), arguments.Text(SystemColumn), arguments.Text(Options.Failure), ties);
    }

    protected override Func<TrendRenewalFit> Prepare(FailureLog data, FitArguments arguments, FitRequest request)
    {
        var model = new TrendRenewalModel(
            arguments.Choice(TrendForm, ("power-law", TrendFamily.PowerLaw), ("cox-lewis", TrendFamily.CoxLewis), ("constant", TrendFamily.Constant)),
            arguments.Choice(
                Renewal, ("weibull", RenewalFamily.Weibull), ("exponential", RenewalFamily.Exponential), ("gamma", RenewalFamily.Gamma),
                ("lognormal", RenewalFamily.Lognormal), ("hyperexponential", RenewalFamily.Hyperexponential)));
        var policy = (arguments.Positive(RepairCost), arguments.Positive(ReplacementCost)) switch
        {
            (null, null) => null,
            (var repair, { } replacement) => new PeriodicReplacement(repair ?? 1, replacement),
            _ => throw new DeteriorationException($"{RepairCost.Name} needs {ReplacementCost.Name} too."),
        };
        return () =>
        {
            var fit = request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
            return policy is null ? fit : fit.WithDecision(policy.Optimum);
        };
    }

    protected override IEnumerable<object> Report(FailureLog data, TrendRenewalFit fit)
    {
        Func<object>[] checks = [data.EventPlot, data.TrendTest, fit.MeanCumulative, fit.Residuals, fit.CompareSpecialCases];
        if (fit.Decision is OptimalReplacement best)
        {
            checks = [() => best.Policy.Curve(fit), .. checks];
        }

        // A log too short for one check should still get the rest of its report.
        return checks.Select(check =>
        {
            try
            {
                return check();
            }
            catch (DeteriorationException failure)
            {
                return "One part is left out. " + failure.Message;
            }
        });
    }
}
