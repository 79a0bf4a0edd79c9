using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings.Combined;

namespace Deterioration.Tests.Saving;

/// <summary>Small fits of the one model of ratings, that between them use every part.</summary>
internal static class SampleRatingFits
{
    private static readonly SamplerOptions Short = new() { Chains = 2, Warmup = 40, Draws = 15, Seed = 7 };

    public static Dictionary<string, Func<Fit>> All { get; } = new()
    {
        ["ratings"] = () => Troubles.Model.WithMisreading(2, 3).WithConversionPrior(2, (1, 2), (2, 3)).Sample(Troubles.Archive(15), Prior.Normal(2), Short),
        ["ratings-dated"] = () => RatingModel.Parse("1=material;shared=traffic,since(2008-04-01);repair=traffic").WithRepairsSeen().WithJumpsSeen()
            .StartingAtFirstInspection().Fit(SampleFits.Decks()).WithoutRepairs(),
        ["ratings-phases"] = () => new RatingModel().WithPhases(1).WithJump(1, 3).WithReplacementRate(0.03).Fit(SampleFits.Decks()).PlugIn(),
        ["ratings-factors"] = () => new RatingModel().VaryingBy("district").Sample(Ratings.Factors.Districts.ByDistrict(24, 6, 0.8), null, Short),
        ["ratings-assets"] = () => new RatingModel().VaryingByAsset().Fit(Ratings.Factors.Districts.ByAsset(60, 1)),
        ["ratings-years-and-factors"] = () => new RatingModel().VaryingBy("district").VaryingByYear().Fit(Ratings.Factors.Districts.Yearly(60, 6, 0.8)),
        ["ratings-years"] = () => new RatingModel().WithRepair(3, 1).VaryingByYear()
            .Sample(Ratings.Outlooks.Panel.Read(new Ratings.Outlooks.Panel(1, 4).Yearly(30)), null, Short),
        ["ratings-stated"] = () => Troubles.Truth.Model.WithShared("load").WithParameters(Troubles.Old, Troubles.New, -3, -3.3, -3.5, 0.2, 0, 0.4, 0.5, 0.6),
    };

    public static IEnumerable<object> Answers(RatingModelFit fit) => fit.ObservationCount == 0
        ? [fit, fit.Model, fit.At(("load", 1))]
        : [fit, fit.Draws(), fit.Model, fit.DataFingerprint!, fit.PlugIn().AtMeans(), fit.PlugIn().Stock().RatingDistribution(10), fit.PlugIn().CheckTransitions(),
            fit.LogLikelihoodOf(fit.Pairs!.Archive.Source), fit.Design.Factors is null ? "no factors" : fit.Factors(),
            fit.Layout.Rates.Years is null ? "years alike" : fit.Forecast(fit.Years().Years[^1] + 5)];
}
