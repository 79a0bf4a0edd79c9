using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit criteria-change</c>.</summary>
internal sealed class CriteriaChangeCommand : ModelCommand<CriteriaInspections, CriteriaChangeFit>
{
    private static readonly Option Changed = new("--changed", "TIME", "the date or time from which the new criteria apply");
    private static readonly Option Criteria = new("--criteria", "COLUMN[=VALUE]", "in place of --changed: holds old or new, 0 or 1, or the asset's time of change; or VALUE for new");
    private static readonly Option Ratings = Options.Ratings with { Help = "the new scale, best first; a bar merges labels (default: those of --conversion)" };
    private static readonly Option OldRatings = new("--old-ratings", "LABELS", "the old scale, likewise");
    private static readonly Option Conversion = new("--conversion", "PATTERN", "each new rating and the old ones that it can appear as, \"1=1;2=1,2;3=2;4=3\"; or unknown");

    public override string Name => "criteria-change";

    public override string Summary => "the hidden Markov model of ratings from before and after a change of criteria";

    public override IReadOnlyList<string> Layouts =>
        ["--asset --time --rating --changed --conversion [--built]", "--asset --time --rating --criteria --conversion [--built]"];

    public override IReadOnlyList<Option> OwnOptions =>
        [Options.Asset, Options.Time, Options.Rating, Options.Built, Changed, Criteria, Conversion, Ratings, OldRatings, Options.Conflicts, Options.Covariates, Options.Errors];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override CriteriaInspections Read(Records records, FitArguments arguments)
    {
        var conversion = ConversionChoice.Parse(arguments.Required(Conversion));
        var changed = arguments.Has(Changed) || arguments.Text(Criteria)?.Split('=', 2) is not { } parts
            ? arguments.Required(Changed)
            : Changeover.InColumn(parts[0], parts.ElementAtOrDefault(1));
        return CriteriaInspections.Read(
            records, arguments.Required(Options.Asset), arguments.Required(Options.Time), arguments.Required(Options.Rating), changed,
            arguments.Scale(OldRatings) ?? conversion.ImpliedScale(old: true), arguments.Scale(Ratings) ?? conversion.ImpliedScale(old: false), arguments.Text(Options.Built));
    }

    protected override Func<CriteriaChangeFit> Prepare(CriteriaInspections data, FitArguments arguments, FitRequest request)
    {
        var model = CriteriaChangeModel.Parse(arguments.Required(Conversion), arguments.Text(Options.Covariates) ?? "");
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(CriteriaInspections data, CriteriaChangeFit fit) =>
        [fit.Conversion().ToChart(), fit.Translate(), .. RatingReport.Of(fit.AtMeans()), .. RatingReport.Checks(fit)];
}
