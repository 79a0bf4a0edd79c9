using Deterioration.Data;
using Deterioration.Policies;
using Deterioration.Repairable;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit trend-renewal</c>.</summary>
internal sealed class TrendRenewalCommand : ModelCommand<FailureLog, TrendRenewalFit>
{
    private static readonly Option SystemColumn = Option.Column("--system", "identifies the system, if there are several");
    private static readonly Option Time = Options.Time with { Help = "the system's age at the event, or its date with --in-service" };
    private static readonly Option Event = Options.Event with { Help = "1 for a failure, 0 for the end of observation, Start where it begins late or resumes" };
    private static readonly Option Start = new("--start", "LABELS", "the --event values that start a window of observation (default: start,begin)");
    private static readonly Option Count = Options.Count with { Help = "how many failures the row stands for" };
    private static readonly Option InService = new("--in-service", "COLUMN|DATE", "the date on which the system entered service, from which ages are counted");
    private static readonly Option Covariates = Options.Covariates with { Help = "those that multiply a system's trend: \"load,maker\"" };
    private static readonly Option Varies = new("--heterogeneity", "none|rate", "rate gives each system's trend a gamma factor of its own (default: none)");
    private static readonly Option Horizon = new("--horizon", "NUMBER", "forecast each system's failures over this time, after --time-scale (default: a tenth of the oldest age)");
    private static readonly Option TiePolicy = new("--ties", "spread|merge|refuse", "for failures of one system at one age: space them out (default, unless Poisson), count them once, or refuse");
    private static readonly Option Resolution = new("--resolution", "NUMBER", "the step of the file's clock, over which ties are spread (default: the least difference of two ages)");
    private static readonly Option TrendForm = new("--trend", "power-law|cox-lewis|constant", "the trend (default: power-law)");
    private static readonly Option Renewal = new("--renewal", "weibull|exponential|gamma|lognormal|hyperexponential", "the distribution of the transformed gaps (default: weibull)");
    private static readonly Option ReplacementCost = new("--replacement-cost", "NUMBER", "also give the optimal interval, if a replacement costs this");
    private static readonly Option RepairCost = new("--repair-cost", "NUMBER", "and a repair this (default: 1)");

    public override string Name => "trend-renewal";

    public override string Summary => "a trend-renewal process of the failures of repairable systems";

    public override IReadOnlyList<string> Layouts => ["[--system] --time --event [--count] [--in-service]"];

    public override IReadOnlyList<Option> OwnOptions =>
    [
        SystemColumn, Time, Event, Options.Failure, Start, Count, InService, TiePolicy, Resolution,
        TrendForm, Renewal, Covariates, Varies, Horizon, ReplacementCost, RepairCost,
        Options.Errors with { Help = "the errors that the intervals of mle use; clustered needs --system (default: ordinary)" },
    ];

    protected override IEnumerable<(string Name, Estimate Value)> Derived(TrendRenewalFit fit) => fit.Answers.SelectMany(answer => answer switch
    {
        OptimalReplacement best => [("interval", best.Interval), ("cost", best.Cost), ("costVariance", best.CostVariance)],
        SystemOutlooks outlooks => outlooks.Systems.SelectMany(system => Quantities(system, outlooks.HasFactors)),
        _ => [],
    });

    protected override FailureLog Read(Records records, FitArguments arguments) =>
        FailureLog.Read(records, new FailureLogColumns(arguments.Required(Time), arguments.Required(Event))
        {
            System = arguments.Text(SystemColumn),
            Count = arguments.Text(Count),
            InService = arguments.Text(InService),
            Failure = arguments.Text(Options.Failure),
            Start = arguments.Text(Start),
            Ties = TiesOf(arguments),
        });

    protected override Func<TrendRenewalFit> Prepare(FailureLog data, FitArguments arguments, FitRequest request)
    {
        var model = new TrendRenewalModel(
            arguments.Choice(TrendForm, ("power-law", TrendFamily.PowerLaw), ("cox-lewis", TrendFamily.CoxLewis), ("constant", TrendFamily.Constant)),
            arguments.Choice(
                Renewal, ("weibull", RenewalFamily.Weibull), ("exponential", RenewalFamily.Exponential), ("gamma", RenewalFamily.Gamma),
                ("lognormal", RenewalFamily.Lognormal), ("hyperexponential", RenewalFamily.Hyperexponential)));
        model = model.WithCovariates(arguments.List(Covariates) ?? []);
        model = arguments.Choice(Varies, ("none", false), ("rate", true)) ? model.WithSystemFactors() : model;
        var questions = Questions(model, arguments);
        return () =>
        {
            var fit = request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
            return fit.Asked(questions);
        };
    }

    protected override IEnumerable<object> Report(FailureLog data, TrendRenewalFit fit)
    {
        Func<object>[] checks = [data.EventPlot, data.TrendTest, fit.MeanCumulative, fit.Residuals, fit.CompareSpecialCases];
        if (fit.Answers is [.., SystemOutlooks outlooks])
        {
            checks = [outlooks.ToChart, .. checks];
        }

        if (fit.Answers is [OptimalReplacement best, ..])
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

    private static Ties? TiesOf(FitArguments arguments)
    {
        if (!arguments.Has(TiePolicy) && !arguments.Has(Resolution))
        {
            return null;
        }

        var chosen = arguments.Choice(TiePolicy, ("spread", null), ("merge", Ties.Merge), ("refuse", Ties.Refuse));
        return chosen ?? Ties.Spread(arguments.Positive(Resolution));
    }

    private static List<Func<TrendRenewalFit, Result>> Questions(TrendRenewalModel model, FitArguments arguments)
    {
        var horizon = arguments.Positive(Horizon);
        var policy = (arguments.Positive(RepairCost), arguments.Positive(ReplacementCost)) switch
        {
            (null, null) => null,
            (var repair, { } replacement) => new PeriodicReplacement(repair ?? 1, replacement),
            _ => throw new DeteriorationException($"{RepairCost.Name} needs {ReplacementCost.Name} too."),
        };
        List<Func<TrendRenewalFit, Result>> questions = [];
        if (policy is not null)
        {
            questions.Add(policy.Optimum);
        }

        var haveOwnIntervals = policy is not null && model.Covariates.Count > 0;
        if (model.HasSystemFactors || horizon is not null || haveOwnIntervals)
        {
            questions.Add(fit => policy?.BySystem(fit, horizon) ?? fit.Systems(horizon));
        }

        return questions;
    }

    private static IEnumerable<(string Name, Estimate Value)> Quantities(SystemOutlook system, bool hasFactor)
    {
        var name = system.History.Name;
        if (hasFactor)
        {
            yield return ($"factor:{name}", system.Factor);
        }

        yield return ($"nextFailure:{name}", system.NextFailure);
        yield return ($"nextFailures:{name}", system.NextFailures);
        if (system.ReplacementAge is { } age)
        {
            yield return ($"interval:{name}", age);
        }
    }
}
