using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="ReplacementFit"/>. Its repairs are kept both as they were asked for, by label, and as they were fitted.</summary>
[SavedAs("replacement")]
internal sealed record SavedReplacement(
    SavedHazards Hazards, IReadOnlyList<string> RateCovariates, double? FixedRate, string[][] RepairsAsked, bool RepairsSeen, int[][] Repairs, bool InForce,
    IReadOnlyList<LeftOutRows> LeftOut, SavedInspections? Data) : SavedModel
{
    public static SavedReplacement Of(ReplacementFit fit)
    {
        var parts = fit.Bound.Parts;
        return new(
            SavedHazards.Of(fit), parts.Covariates.Replacement, parts.FixedRate, SavedMoves.Of(parts.Repairs.Named), parts.Repairs.Seen != SeenMoves.None,
            SavedMoves.Of(fit.Layout.Rates.Plan.Repairs), fit.Bound.WithRepairs, fit.LeftOut, SavedInspections.Of(fit));
    }

    public override Fit Restore(Estimation estimation)
    {
        var parts = new RatingParts(Hazards.Choice() with { Replacement = RateCovariates })
        {
            HasReplacement = true,
            FixedRate = FixedRate,
            Repairs = new(SavedMoves.Labels(RepairsAsked), RepairsSeen ? SeenMoves.Every : SeenMoves.None),
        };
        return new ReplacementFit(Hazards.Bind(parts, Data?.Restore(), LeftOut, Repairs) with { WithRepairs = InForce }, estimation);
    }
}
