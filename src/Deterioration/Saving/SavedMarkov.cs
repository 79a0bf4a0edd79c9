using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="MarkovHazardFit"/>.</summary>
[SavedAs("markov")]
internal sealed record SavedMarkov(SavedHazards Hazards, IReadOnlyList<LeftOutRows> LeftOut, SavedInspections? Data) : SavedModel
{
    public static SavedMarkov Of(MarkovHazardFit fit) => new(SavedHazards.Of(fit), fit.LeftOut, SavedInspections.Of(fit));

    public override Fit Restore(Estimation estimation) => new MarkovHazardFit(Hazards.Bind(new(Hazards.Choice()), Data?.Restore(), LeftOut), estimation);
}
