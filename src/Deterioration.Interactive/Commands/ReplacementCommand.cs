using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit replacement</c>.</summary>
internal sealed class ReplacementCommand : ModelCommand<Inspections, ReplacementFit>
{
    private static readonly Option Repairs =
        new("--repairs", "seen|\"3=2;4=2,3\"", "repairs: one for each kind of improvement seen, or each rating and those it is restored to");
    private static readonly Option Covariates =
        Options.Covariates with { Help = Options.Covariates.Help + "; \"replacement=district\" for the replacement rate" };

    public override string Name => "replacement";

    public override string Summary => "condition ratings where past replacements or repairs were not recorded";

    public override IReadOnlyList<string> Layouts =>
        ["--age --rating [--asset]", "--built --time --rating [--asset] [--replaced]", "--asset --time --rating [--replaced]"];

    public override IReadOnlyList<Option> OwnOptions =>
    [
        RatingOptions.Age, Options.Built, Options.Time, Options.Rating, Options.Asset, RatingOptions.Replaced, Options.Conflicts, Options.Ratings,
        Covariates, RatingOptions.Rate, RatingOptions.Delay, Repairs, Options.Errors,
    ];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override Inspections Read(Records records, FitArguments arguments) => RatingOptions.ReadSites(records, arguments);

    protected override Func<ReplacementFit> Prepare(Inspections data, FitArguments arguments, FitRequest request)
    {
        var model = new ReplacementModel(ReplacementModel.Parse(arguments.Text(Covariates) ?? "").Parts with
        {
            Repairs = RatingOptions.Moves(Repairs, arguments.Text(Repairs) ?? "", SeenMoves.Every),
            FixedRate = RatingOptions.FixedRate(arguments),
        });
        var prior = RatingOptions.PriorOf(arguments, request);
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(Inspections data, ReplacementFit fit)
    {
        List<object> parts = [];
        if (fit.Bound.Parts.FixedRate is null)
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
}
