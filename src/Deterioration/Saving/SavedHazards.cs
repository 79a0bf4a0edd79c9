using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The hazards of any rating model: the covariates as the user chose them, and as they were laid out for the data.</summary>
internal sealed record SavedHazards(
    SavedScale Scale, IReadOnlyList<string> Common, IReadOnlyList<SavedHazards.OwnCovariates> ByRating, IReadOnlyList<SavedCovariate> Covariates, int[][] Terms)
{
    public static SavedHazards Of(RatingFit fit)
    {
        var (choice, design) = (fit.Bound.Parts.Covariates, fit.Design);
        OwnCovariates[] byRating = [.. choice.ByRating.Select(own => new OwnCovariates(own.Rating, own.Names))];
        return new(SavedScale.Of(design.Scale), choice.Common, byRating, SavedCovariate.Of(design.Covariates), design.TermsOf);
    }

    public CovariateChoice Choice() => new(Common, [.. ByRating.Select(own => new RatingCovariates(own.Rating, own.Names))]);

    /// <summary>Lays a model out again as it was fitted, and binds its data.</summary>
    /// <param name="parts">The model.</param>
    /// <param name="data">Its data, if any.</param>
    /// <param name="leftOut">What the fit left out, which the rows that were saved no longer show.</param>
    /// <param name="moves">The jumps and repairs that were fitted.</param>
    /// <param name="oldScale">Any old ratings.</param>
    /// <param name="clocks">Any terms that change.</param>
    public BoundModel Bind(
        RatingParts parts, Observations? data, IReadOnlyList<LeftOutRows> leftOut, int[][]? moves = null, RatingScale? oldScale = null, Clock[]? clocks = null)
    {
        var scale = Scale.Restore();
        var design = parts.Covariates.Bind(scale, SavedCovariate.Restore(Covariates), clocks ?? []);
        Sound.Require(Terms.Length == design.TermsOf.Length && Terms.Zip(design.TermsOf).All(two => two.First.SequenceEqual(two.Second)), "terms");
        var plan = parts.Plan(scale).With(SavedMoves.Restore(moves ?? [], scale));
        var readings = parts.Readings(plan.States, oldScale);
        var set = data is null ? null : PairBinding.Bind(data, design, plan, readings, parts.StartsAtFirst) with { LeftOut = leftOut };
        return new(parts, RatingLayout.Of(design, plan, readings, set), set);
    }

    internal sealed record OwnCovariates(string Rating, IReadOnlyList<string> Names);
}

internal sealed record SavedCovariate(string Name, IReadOnlyList<string>? Levels)
{
    public static SavedCovariate[] Of(IEnumerable<Covariate> covariates) => [.. covariates.Select(covariate => new SavedCovariate(covariate.Name, covariate.Levels))];

    public static Covariate[] Restore(IEnumerable<SavedCovariate> covariates) => [.. covariates.Select(covariate => new Covariate(covariate.Name, covariate.Levels))];
}
