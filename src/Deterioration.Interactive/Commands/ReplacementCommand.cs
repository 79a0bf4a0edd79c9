using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit replacement</c>.</summary>
internal sealed class ReplacementCommand : ModelCommand<Inspections, ReplacementFit>
{
    private static readonly Option Age = Option.Column("--age", "the time since the site's first installation");
    private static readonly Option Replaced = Option.Column("--replaced", "the date of a recorded replacement, which restarts the history");
    private static readonly Option Rate =
        new("--replacement-rate", "NUMBER", "fix the rate at which the worst rating is replaced; 0 is the ordinary model (default: estimated)");
    private static readonly Option Delay =
        new("--delay", "TIME[,FACTOR]", "for sampling, a prior: the worst rating lasts about this long, within this factor (default: 2)");
    private static readonly Option Repairs =
        new("--repairs", "seen|\"3=2;4=2,3\"", "repairs: one for each kind of improvement seen, or each rating and those it is restored to");
    private static readonly Option Covariates =
        Options.Covariates with { Help = Options.Covariates.Help + "; \"replacement=district\" for the replacement rate" };

    public override string Name => "replacement";

    public override string Summary => "condition ratings where past replacements or repairs were not recorded";

    public override IReadOnlyList<string> Layouts =>
        ["--age --rating [--asset]", "--built --time --rating [--asset] [--replaced]", "--asset --time --rating [--replaced]"];

    public override IReadOnlyList<Option> OwnOptions =>
        [Age, Options.Built, Options.Time, Options.Rating, Options.Asset, Replaced, Options.Conflicts, Options.Ratings, Covariates, Rate, Delay, Repairs, Options.Errors];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override Inspections Read(Records records, FitArguments arguments)
    {
        var (scale, asset) = (arguments.Scale(Options.Ratings), arguments.Text(Options.Asset));
        return (arguments.Has(Age), arguments.Has(Options.Time) || arguments.Has(Options.Built)) switch
        {
            (true, false) => Inspections.ReadSurvey(records, arguments.Required(Age), arguments.Required(Options.Rating), scale, asset),
            (false, true) => Inspections.ReadSites(
                records,
                asset is null ? arguments.Required(Options.Built) : arguments.Text(Options.Built),
                arguments.Required(Options.Time),
                arguments.Required(Options.Rating),
                scale,
                asset,
                arguments.Text(Replaced)),
            _ => throw new DeteriorationException($"Name the columns either of ages ({Layouts[0]}) or of dates ({Layouts[1]}). " +
                $"{records.Source} has the columns {Reporting.Format.List(records.Columns.Select(column => column.Name), 200)}."),
        };
    }

    protected override Func<ReplacementFit> Prepare(Inspections data, FitArguments arguments, FitRequest request)
    {
        var model = WithRepairs(ReplacementModel.Parse(arguments.Text(Covariates) ?? ""), arguments.Text(Repairs));
        model = arguments.Number(Rate, rate => rate >= 0 && double.IsFinite(rate), "zero or a positive number") is { } known ? model.WithRate(known) : model;
        var prior = arguments.List(Delay) is not { } delay ? request.Prior
            : request.Sampling is null ? throw new DeteriorationException($"{Delay.Name} is a prior, so it needs --method bayes. To fix the delay, give {Rate.Name} as 1 over it.")
            : arguments.Has(Rate) ? throw new DeteriorationException($"Give {Delay.Name} or {Rate.Name}, not both: a fixed rate takes no prior.")
            : WithDelay(request.Prior ?? Prior.Vague, Array.ConvertAll(delay, text => NumberText.Parse(text)));
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(Inspections data, ReplacementFit fit)
    {
        List<object> parts = [];
        if (fit.Model.FixedRate is null)
        {
            var test = fit.TestReplacement();
            parts.AddRange([test, test.ToChart()]);
        }

        parts.AddRange(fit.SitesOf(null).HaveAges ? [fit.SharesByAge()] : []);
        return [
            .. parts,
            fit.Assets(),
            fit.ReplacementsPerYear(),
            "If replacement goes on as before:",
            .. RatingReport.Of(fit.AtMeans()),
            "If nothing is replaced or repaired from now on:",
            .. RatingReport.Of(fit.WithoutReplacement().AtMeans()).OfType<RatingDistribution>(),
            .. RatingReport.Checks(fit)];
    }

    private static Prior WithDelay(Prior prior, double[] numbers) => numbers is [> 0] or [> 0, > 1]
        ? prior.WithDelay(numbers[0], numbers.Length > 1 ? numbers[1] : 2)
        : throw new DeteriorationException($"{Delay.Name} must be a positive time, and may be followed by a factor above 1: 4,2 means from 2 to 8.");

    private static ReplacementModel WithRepairs(ReplacementModel model, string? text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (var part in text?.Split(';', Tidy) ?? [])
        {
            model = part.Equals("seen", StringComparison.OrdinalIgnoreCase) ? model.WithRepairsSeen()
                : part.Split('=', Tidy) is [var from, var restored] ? restored.Split(',', Tidy).Aggregate(model, (all, to) => all.WithRepair(from, to))
                : throw new DeteriorationException($"{Repairs.Name} must be seen, or each rating and those it is restored to, as in \"3=2;4=2,3\"; not '{part}'.");
        }

        return model;
    }
}
