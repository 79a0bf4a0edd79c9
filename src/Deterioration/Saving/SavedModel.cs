using System.Text.Json.Serialization;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Ratings;
using Deterioration.Repairable;

namespace Deterioration.Saving;

/// <summary>What a fit holds beside its <see cref="Estimation"/>: its model and its observations. Each model has an attribute and a case here.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "name")]
[JsonDerivedType(typeof(SavedRatings), "ratings")]
[JsonDerivedType(typeof(SavedMarkov), "markov")]
[JsonDerivedType(typeof(SavedCriteriaChange), "criteria-change")]
[JsonDerivedType(typeof(SavedReplacement), "replacement")]
[JsonDerivedType(typeof(SavedTrendRenewal), "trend-renewal")]
[JsonDerivedType(typeof(SavedWeibull), "weibull")]
internal abstract record SavedModel
{
    public static SavedModel Of(Fit fit) => fit switch
    {
        RatingModelFit ratings => SavedRatings.Of(ratings),
        MarkovHazardFit markov => SavedMarkov.Of(markov),
        CriteriaChangeFit criteria => SavedCriteriaChange.Of(criteria),
        ReplacementFit replacement => SavedReplacement.Of(replacement),
        TrendRenewalFit renewal => SavedTrendRenewal.Of(renewal),
        WeibullFit weibull => SavedWeibull.Of(weibull),
        _ => throw new DeteriorationException($"A fit of the {fit.ModelName} model cannot be saved."),
    };

    public abstract Fit Restore(Estimation estimation);
}
