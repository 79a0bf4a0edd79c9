using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="MarkovHazardFit"/>.</summary>
internal sealed record SavedMarkov(SavedHazards Hazards, IReadOnlyList<LeftOutRows> LeftOut, SavedInspections? Data) : SavedModel
{
    public static SavedMarkov Of(MarkovHazardFit fit) =>
        new(SavedHazards.Of(fit.Model.Choice, fit.Design), fit.LeftOut, fit.Pairs is { } pairs ? SavedInspections.Of(pairs.Source, fit.Design.Covariates) : null);

    public override Fit Restore(Estimation estimation)
    {
        var (choice, design) = Hazards.Restore();
        return new MarkovHazardFit(new MarkovHazardModel(choice), design, estimation, Data is null ? null : PairSet.Bind(Data.Restore(), design) with { LeftOut = LeftOut });
    }
}
