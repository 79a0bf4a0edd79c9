using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Reporting;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit weibull</c>.</summary>
internal sealed class WeibullCommand : ModelCommand<LifetimeData, WeibullFit>
{
    private static readonly Option Time = Options.Time with { Help = "the age at failure, or when last seen working" };
    private static readonly Option Event = Options.Event with
    {
        Help = "whether the row is a failure (default: all are); with --lower and --upper it may say left, interval or right",
    };

    private static readonly Option Lower = Option.Column("--lower", "the age when last seen working; empty or 0 if it never was");
    private static readonly Option Upper = Option.Column("--upper", "the age when found failed; empty or Inf for a survivor");
    private static readonly Option Installed = Option.Column("--installed", "the date of installation; --time, --lower, --upper and --entry then hold dates");
    private static readonly Option Removed = Option.Column("--removed", "the date of removal; empty for a device in service");
    private static readonly Option AsOf = new("--as-of", "DATE", "the date up to which the removals are recorded");
    private static readonly Option Count = Options.Count with { Help = "how many devices the row stands for" };
    private static readonly Option Entry = Option.Column("--entry", "the age at which observation began; with --installed, also one date for all");
    private static readonly Option Group = Option.Column("--group", "the device's type");
    private static readonly Option Asset = Options.Asset with { Help = "the device's name, to label its remaining life" };
    private static readonly Option Covariates = Options.Covariates with { Help = "those that act on the rate: \"load,salt\"" };
    private static readonly Option Distribution = new("--distribution", "NAME", "weibull (default), lognormal, log-logistic or exponential");
    private static readonly Option Compare = new("--compare", null, "also rank the four distributions by AIC");
    private static readonly Option Varies = new("--heterogeneity", "none|rate|shape|both", "what differs between types (default: both with --group, else none)");
    private static readonly Option Copula = new("--copula", "NAME", "independent (default), gumbel, clayton, frank, or a rotation such as gumbel90, clayton180, clayton270");
    private static readonly Option ReferenceTime = new("--reference-time", "NUMBER", "the age at which a type's speed is measured, after --time-scale (default: 1)");
    private static readonly Option Horizon = new("--horizon", "NUMBER", "also forecast the failures of the devices in service, this far ahead");
    private static readonly Option Period = new("--period", "NUMBER", "the time that each row of that forecast covers (default: 1, or a tenth of a long horizon)");
    private static readonly Option Replace = new("--replace", null, "in that forecast, replace each failed device by a new one");
    private static readonly Option Remaining = new("--remaining-lives", null, "also give each survivor's remaining life, and its chance of failing within --horizon (default: 1)");

    public override string Name => "weibull";

    public override string Summary => "Weibull lifetimes, of types that may differ in speed and acceleration";

    public override IReadOnlyList<string> Layouts =>
    [
        "--time [--event] [--count] [--entry] [--group]",
        "--lower --upper [--event] [--count] [--entry] [--group]",
        "--installed --removed [--as-of] [--event] [--count] [--entry] [--group]",
    ];

    public override IReadOnlyList<Option> OwnOptions =>
    [
        Time, Event, Options.Failure, Lower, Upper, Installed, Removed, AsOf, Count, Entry, Group, Asset,
        Covariates, Distribution, Compare, Varies, Copula, ReferenceTime, Horizon, Period, Replace, Remaining,
    ];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override IEnumerable<(string Name, Estimate Value)> Derived(WeibullFit fit) => [.. fit.Lives(), .. fit.Answers.SelectMany(Quantities)];

    protected override LifetimeData Read(Records records, FitArguments arguments) => new LifetimeReader(records, new LifetimeColumns
    {
        Time = new[] { Lower, Upper, Installed, Removed }.Any(arguments.Has) ? arguments.Text(Time) : arguments.Required(Time),
        Event = arguments.Text(Event),
        Failure = arguments.Text(Options.Failure),
        Lower = arguments.Text(Lower),
        Upper = arguments.Text(Upper),
        Installed = arguments.Text(Installed),
        Removed = arguments.Text(Removed),
        AsOf = arguments.Text(AsOf),
        Count = arguments.Text(Count),
        Entry = arguments.Text(Entry),
        Group = arguments.Text(Group),
        Asset = arguments.Text(Asset),
    }).Read();

    protected override Func<WeibullFit> Prepare(LifetimeData data, FitArguments arguments, FitRequest request)
    {
        var heterogeneity = arguments.Has(Varies) ? Choose<Heterogeneity>(Varies) : data.IsGrouped ? Heterogeneity.Both : Heterogeneity.None;
        var distribution = arguments.Choice(Distribution, [.. Enum.GetValues<LifeDistribution>().Select(value => (value.Name().ToLowerInvariant(), value))]);
        var model = new WeibullModel(
            arguments.List(Covariates) ?? [], heterogeneity, Choose<CopulaFamily>(Copula), arguments.Positive(ReferenceTime) ?? 1, distribution);
        var questions = Questions(data, model, arguments, request);
        return () =>
        {
            var fit = request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
            return fit.Asked(questions);
        };

        T Choose<T>(Option option)
            where T : struct, Enum => arguments.Choice(option, [.. Enum.GetValues<T>().Select(value => (value.ToString().ToLowerInvariant(), value))]);
    }

    protected override IEnumerable<object> Report(LifetimeData data, WeibullFit fit)
    {
        IEnumerable<object> forecasts = fit.Answers.OfType<FailureForecast>().Select(forecast => forecast.ToChart());
        if (fit.Model.Heterogeneity == Heterogeneity.None)
        {
            var all = fit.At();
            var compared = fit.Answers.OfType<ModelComparison>().Select(comparison => comparison.ProbabilityPlot());
            return [all.ProbabilityPlot(), .. compared, all.SurvivalPlot(), all, .. forecasts];
        }

        var types = fit.Types();
        object[] plane = fit.Model.Heterogeneity == Heterogeneity.Both ? [types.PlanePlot()] : [];
        return [.. plane, types.SurvivalPlot(), types.ProbabilityPlot(), types, fit.NewType(), .. forecasts];
    }

    private static List<Func<WeibullFit, Result>> Questions(LifetimeData data, WeibullModel model, FitArguments arguments, FitRequest request)
    {
        List<Func<WeibullFit, Result>> questions = [];
        if (arguments.Switch(Compare))
        {
            var comparison = model.CompareDistributions(data, request.Token);
            questions.Add(_ => comparison);
        }

        var (horizon, period, replace) = (arguments.Positive(Horizon), arguments.Positive(Period), arguments.Switch(Replace));
        if (horizon is not null)
        {
            // Checked before a fit that may take minutes.
            FailureForecast.CountPeriods(horizon.Value, period);
            questions.Add(fit => fit.ForecastFailures(horizon.Value, period, replace, seed: request.Sampling?.Seed ?? 1));
        }
        else if (period is not null || replace)
        {
            throw new DeteriorationException($"{(replace ? Replace : Period).Name} needs {Horizon.Name} too.");
        }

        if (arguments.Switch(Remaining))
        {
            questions.Add(fit => fit.RemainingLives(horizon ?? 1));
        }

        return questions;
    }

    private static IEnumerable<(string Name, Estimate Value)> Quantities(Result result) => result switch
    {
        ModelComparison comparison => comparison.Models.Select(model => ($"AIC {model.Name.ToLowerInvariant()}", Estimate.Exact(model.Fit.Aic!.Value))),
        FailureForecast forecast =>
        [
            .. forecast.Times.Zip(forecast.Failures, (time, count) => ($"failures in the period to {Format.Plain(time)}", count)),
            .. forecast.Times.Zip(forecast.Totals, (time, count) => ($"total failures to {Format.Plain(time)}", count)),
        ],
        RemainingLives lives => lives.Select(life => ($"remaining life of {life.Device}", life.Life)),
        _ => [],
    };
}
