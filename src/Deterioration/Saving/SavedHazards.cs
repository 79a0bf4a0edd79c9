using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The hazards of any rating model: the covariates as the user chose them, and as they were laid out for the data.</summary>
internal sealed record SavedHazards(
    SavedScale Scale, IReadOnlyList<string> Common, IReadOnlyList<SavedHazards.OwnCovariates> ByRating, IReadOnlyList<SavedCovariate> Covariates, int[][] Terms)
{
    public static SavedHazards Of(CovariateChoice choice, HazardDesign design) => new(
        SavedScale.Of(design.Scale), choice.Common, [.. choice.ByRating.Select(own => new OwnCovariates(own.Rating, own.Names))], SavedCovariate.Of(design.Covariates), design.TermsOf);

    public (CovariateChoice Choice, HazardDesign Design) Restore() =>
        (new(Common, [.. ByRating.Select(own => (own.Rating, own.Names))]), new(Scale.Restore(), SavedCovariate.Restore(Covariates), Terms));

    internal sealed record OwnCovariates(string Rating, IReadOnlyList<string> Names);
}

internal sealed record SavedCovariate(string Name, IReadOnlyList<string>? Levels)
{
    public static SavedCovariate[] Of(IEnumerable<Covariate> covariates) => [.. covariates.Select(covariate => new SavedCovariate(covariate.Name, covariate.Levels))];

    public static Covariate[] Restore(IEnumerable<SavedCovariate> covariates) => [.. covariates.Select(covariate => new Covariate(covariate.Name, covariate.Levels))];
}
