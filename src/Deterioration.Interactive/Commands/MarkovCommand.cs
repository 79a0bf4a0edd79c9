using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit markov</c>.</summary>
internal sealed class MarkovCommand : ModelCommand<Inspections, MarkovHazardFit>
{
    private static readonly Option From = Option.Column("--from", "a pair's first rating");
    private static readonly Option To = Option.Column("--to", "its second rating");
    private static readonly Option Interval = Option.Column("--interval", "the time between them");

    public override string Name => "markov";

    public override string Summary => "the Markov deterioration hazard model of condition ratings";

    public override IReadOnlyList<string> Layouts => ["--from --to --interval [--asset]", "--asset --time --rating [--built]"];

    public override IReadOnlyList<Option> OwnOptions =>
        [From, To, Interval, Options.Asset, Options.Time, Options.Rating, Options.Built, Options.Conflicts, Options.Ratings, Options.Covariates, Options.Errors];

    public override IReadOnlyList<string> Methods => ["mle", "bayes", "nuts", "gibbs"];

    protected override Inspections Read(Records records, FitArguments arguments)
    {
        var scale = arguments.Scale(Options.Ratings);
        return (arguments.Has(From) || arguments.Has(To) || arguments.Has(Interval), arguments.Has(Options.Time) || arguments.Has(Options.Rating)) switch
        {
            (true, false) => Inspections.ReadPairs(records, arguments.Required(From), arguments.Required(To), arguments.Required(Interval), scale, arguments.Text(Options.Asset)),
            (false, true) => Inspections.Read(
                records, arguments.Required(Options.Asset), arguments.Required(Options.Time), arguments.Required(Options.Rating), scale, arguments.Text(Options.Built)),
            _ => throw new DeteriorationException($"Name the columns either of pairs ({Layouts[0]}) or of histories ({Layouts[1]}). " +
                $"{records.Source} has the columns {Reporting.Format.List(records.Columns.Select(column => column.Name), 200)}."),
        };
    }

    protected override Func<MarkovHazardFit> Prepare(Inspections data, FitArguments arguments, FitRequest request)
    {
        var model = arguments.Text(Options.Covariates) is { } covariates ? MarkovHazardModel.Parse(covariates) : new MarkovHazardModel();
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, request.Prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(Inspections data, MarkovHazardFit fit) => RatingReport.Of(fit.AtMeans()).Concat(RatingReport.Checks(fit));
}
