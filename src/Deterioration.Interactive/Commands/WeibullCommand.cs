using Deterioration.Data;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit weibull</c>.</summary>
internal sealed class WeibullCommand : ModelCommand<LifetimeData, WeibullFit>
{
    private static readonly Option Time = Options.Time with { Help = "the age at failure, or when last seen working" };
    private static readonly Option Entry = Option.Column("--entry", "the age at which observation began");
    private static readonly Option Group = Option.Column("--group", "the device's type");
    private static readonly Option Covariates = Options.Covariates with { Help = "those that act on the rate: \"load,salt\"" };
    private static readonly Option Varies = new("--heterogeneity", "none|rate|shape|both", "what differs between types (default: both with --group, else none)");
    private static readonly Option Copula = new("--copula", "NAME", "independent (default), gumbel, clayton, frank, or a rotation such as gumbel90, clayton180, clayton270");
    private static readonly Option ReferenceTime = new("--reference-time", "NUMBER", "the age at which a type's speed is measured, after --time-scale (default: 1)");

    public override string Name => "weibull";

    public override string Summary => "Weibull lifetimes, of types that may differ in speed and acceleration";

    public override IReadOnlyList<string> Layouts => ["--time --event [--entry] [--group]"];

    public override IReadOnlyList<Option> OwnOptions => [Time, Options.Event, Options.Failure, Entry, Group, Covariates, Varies, Copula, ReferenceTime];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    public override IEnumerable<(string Name, Estimate Value)> Derived(Fit fit) => ((WeibullFit)fit).Lives();

    protected override LifetimeData Read(Records records, FitArguments arguments) => LifetimeData.Read(
        records, arguments.Required(Time), arguments.Required(Options.Event), arguments.Text(Entry), arguments.Text(Group), arguments.Text(Options.Failure));

    protected override Func<WeibullFit> Prepare(LifetimeData data, FitArguments arguments, FitRequest request)
    {
        var heterogeneity = arguments.Has(Varies) ? Choose<Heterogeneity>(Varies) : data.IsGrouped ? Heterogeneity.Both : Heterogeneity.None;
        var model = new WeibullModel(arguments.List(Covariates) ?? [], heterogeneity, Choose<CopulaFamily>(Copula), arguments.Positive(ReferenceTime) ?? 1);
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);

        T Choose<T>(Option option)
            where T : struct, Enum => arguments.Choice(option, [.. Enum.GetValues<T>().Select(value => (value.ToString().ToLowerInvariant(), value))]);
    }

    protected override IEnumerable<object> Report(LifetimeData data, WeibullFit fit)
    {
        if (fit.Model.Heterogeneity == Heterogeneity.None)
        {
            var all = fit.At();
            return [all, all.SurvivalPlot(), all.ProbabilityPlot()];
        }

        var types = fit.Types();
        return [.. fit.Model.Heterogeneity == Heterogeneity.Both ? new object[] { types.PlanePlot() } : [], types.SurvivalPlot(), types.ProbabilityPlot(), types, fit.NewType()];
    }
}
