using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit criteria-change</c>.</summary>
internal sealed class CriteriaChangeCommand : ModelCommand<CriteriaInspections, CriteriaChangeFit>
{
    private static readonly Option Ratings = Options.Ratings with { Help = "the new scale, best first; a bar merges labels (default: those of --conversion)" };

    public override string Name => "criteria-change";

    public override string Summary => "the hidden Markov model of ratings from before and after a change of criteria";

    public override IReadOnlyList<string> Layouts =>
        ["--asset --time --rating --changed --conversion [--built]", "--asset --time --rating --criteria --conversion [--built]"];

    public override IReadOnlyList<Option> OwnOptions =>
    [
        Options.Asset, Options.Time, Options.Rating, Options.Built, RatingOptions.Changed, RatingOptions.Criteria, RatingOptions.Conversion,
        Ratings, RatingOptions.OldRatings, Options.Conflicts, Options.Covariates, Options.Errors,
    ];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override CriteriaInspections Read(Records records, FitArguments arguments) => RatingOptions.ReadTwoCriteria(records, arguments);

    protected override Func<CriteriaChangeFit> Prepare(CriteriaInspections data, FitArguments arguments, FitRequest request)
    {
        var model = CriteriaChangeModel.Parse(arguments.Required(RatingOptions.Conversion), arguments.Text(Options.Covariates) ?? "");
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(CriteriaInspections data, CriteriaChangeFit fit) =>
        [fit.Conversion().ToChart(), fit.Translate(), .. RatingReport.Of(fit.AtMeans()), .. RatingReport.Checks(fit)];
}
