using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="ReplacementFit"/>. Its repairs are kept both as they were asked for, by label, and as they were fitted.</summary>
internal sealed record SavedReplacement(
    SavedHazards Hazards, IReadOnlyList<string> RateCovariates, double? FixedRate, string[][] RepairsAsked, bool RepairsSeen, int[][] Repairs, bool InForce,
    IReadOnlyList<LeftOutRows> LeftOut, SavedInspections? Data) : SavedModel
{
    public static SavedReplacement Of(ReplacementFit fit) => new(
        SavedHazards.Of(fit.Model.Choice, fit.Design), fit.Model.Choice.Others, fit.Model.FixedRate,
        [.. fit.Model.Repairs.Select(repair => new[] { repair.From, repair.To })], fit.Model.RepairsSeen, [.. fit.Layout.Repairs.Select(repair => new[] { repair.From, repair.To })],
        fit.InForce, fit.LeftOut, fit.Pairs is { } pairs ? SavedInspections.Of(pairs.Source, fit.Design.Covariates) : null);

    public override Fit Restore(Estimation estimation)
    {
        var (choice, design) = Hazards.Restore();
        var model = new ReplacementModel(choice with { Others = RateCovariates }, FixedRate, [.. RepairsAsked.Select(repair => (repair[0], repair[1]))], RepairsSeen);
        var layout = new RateLayout(design, FixedRate, model.Choice.OtherTerms(design), [.. Repairs.Select(repair => new Move(repair[0], repair[1]))]);
        return new ReplacementFit(model, layout, estimation, Data is null ? null : ReplacementPairs.Bind(Data.Restore(), layout) with { LeftOut = LeftOut }, InForce);
    }
}
