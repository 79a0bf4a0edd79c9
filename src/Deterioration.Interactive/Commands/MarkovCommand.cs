using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit markov</c>.</summary>
internal sealed class MarkovCommand : ModelCommand<Inspections, MarkovHazardFit>
{
    public override string Name => "markov";

    public override string Summary => "the Markov deterioration hazard model of condition ratings";

    public override IReadOnlyList<string> Layouts => ["--from --to --interval [--asset] [--count]", "--asset --time --rating [--built]"];

    public override IReadOnlyList<Option> OwnOptions =>
    [
        RatingOptions.From, RatingOptions.To, RatingOptions.Interval, RatingOptions.Count,
        Options.Asset, Options.Time, Options.Rating, Options.Built, Options.Conflicts, Options.Ratings, Options.Covariates, Options.Errors,
    ];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override Inspections Read(Records records, FitArguments arguments) =>
        (RatingOptions.NamesPairs(arguments), arguments.Has(Options.Time) || arguments.Has(Options.Rating)) switch
        {
            (true, false) => RatingOptions.ReadPairs(records, arguments, mayImprove: false),
            (false, true) => Inspections.Read(
                records, arguments.Required(Options.Asset), arguments.Required(Options.Time), arguments.Required(Options.Rating),
                arguments.Scale(Options.Ratings), arguments.Text(Options.Built)),
            _ => throw RatingOptions.WrongLayout(records, $"of pairs ({Layouts[0]}) or of histories ({Layouts[1]})"),
        };

    protected override Func<MarkovHazardFit> Prepare(Inspections data, FitArguments arguments, FitRequest request)
    {
        var model = arguments.Text(Options.Covariates) is { } covariates ? MarkovHazardModel.Parse(covariates) : new MarkovHazardModel();
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(Inspections data, MarkovHazardFit fit) => RatingReport.Of(fit.AtMeans()).Concat(RatingReport.Checks(fit));
}
