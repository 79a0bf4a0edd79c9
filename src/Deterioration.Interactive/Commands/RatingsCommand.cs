using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit ratings</c>.</summary>
internal sealed class RatingsCommand : ModelCommand<Observations, RatingModelFit>
{
    public override string Name => "ratings";

    public override string Summary => "condition ratings with any of repairs, jumps, ageing, a change of criteria and misreading";

    public override IReadOnlyList<string> Layouts => RatingOptions.Layouts;

    public override IReadOnlyList<Option> OwnOptions => [.. RatingOptions.All, RatingOptions.Delay, Options.Errors];

    protected override Observations Read(Records records, FitArguments arguments) => RatingOptions.Read(records, arguments);

    protected override Func<RatingModelFit> Prepare(Observations data, FitArguments arguments, FitRequest request)
    {
        var (model, prior) = (RatingOptions.Model(arguments), RatingOptions.PriorOf(arguments, request));
        return () => request.Sampling is null ? model.Fit(data, request.Token) : model.Sample(data, prior, request.Sampling, request.Token);
    }

    protected override IEnumerable<object> Report(Observations data, RatingModelFit fit)
    {
        var readings = fit.Layout.Readings;
        List<object> hidden = readings.OldScale is null ? [] : [fit.Conversion().ToChart()];
        if (readings.Misreading.Length > 0)
        {
            hidden.Add(fit.Misreading());
        }

        if (fit.Design.Years is not null)
        {
            hidden.Add(fit.Years());
        }

        return hidden.Concat(Factors(fit)).Concat(Histories(fit)).Concat(RatingReport.Checks(fit)).Concat(fit.HeldEffects() is [] ? Forecasts(fit) : OfStock(fit));
    }

    // The mean asset has a part of every category, so it has no forecast if one of them has no estimate.
    private static IEnumerable<object> OfStock(RatingModelFit fit)
    {
        var stock = fit.Stock();
        yield return stock;
        yield return stock.RatingDistribution(Math.Ceiling(10 * fit.Pairs!.MeanInterval()));
    }

    private static IEnumerable<object> Factors(RatingModelFit fit) => fit.Design.Factors is not null && fit.Factors() is var all ? [all, all.ToChart()] : [];

    private static IEnumerable<object> Histories(RatingModelFit fit) => fit.Pairs is { Paths: not null, Ends: not null } ? [fit.Translate()] : [];

    private static IEnumerable<object> Forecasts(RatingModelFit fit)
    {
        var hasRepairs = fit.Layout.Rates.Plan.CanImprove;
        if (hasRepairs)
        {
            yield return "As maintained, with repairs going on as before:";
        }

        foreach (var part in RatingReport.Of(fit.AtMeans()))
        {
            yield return part;
        }

        if (hasRepairs)
        {
            yield return "If left alone, with nothing repaired or replaced from now on:";
            foreach (var part in RatingReport.Of(fit.WithoutRepairs().AtMeans()).Where(part => part is RatingForecast or RatingDistribution))
            {
                yield return part;
            }
        }
    }
}
