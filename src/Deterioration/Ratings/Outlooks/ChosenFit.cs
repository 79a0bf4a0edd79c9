using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A fit to forecast from, and how it came about.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Caveats">What had to be assumed to get one.</param>
internal sealed record ChosenFit(RatingFit Fit, IReadOnlyList<string> Caveats)
{
    /// <summary>What would make such a fit from other data: by default, the same model by maximum likelihood.</summary>
    public Forecaster Method { get => field ?? new("the same model", new RatingModel(Fit.Bound.Parts)); init; }

    /// <summary>The model in a phrase.</summary>
    public string Words
    {
        get
        {
            var (layout, plan) = (Fit.Layout, Fit.Layout.Rates.Plan);
            var repairs = plan.Repairs.Count + (plan.HasReplacement ? 1 : 0);
            var terms = layout.Rates.Effects.Select(effect => layout.Design.Terms[effect.Term]).Distinct().ToList();
            string?[] parts =
            [
                "steps from each rating to the next",
                plan.Jumps.Count == 0 ? null : Format.Count(plan.Jumps.Count, "kind") + " of jump",
                repairs == 0 ? "no repairs" : Format.Count(repairs, "kind") + " of repair",
                terms.Count == 0 ? null : "effects of " + Format.List(terms, 8),
                layout.States.Phased.Length == 0 ? null : "ageing within ratings",
                layout.Readings.OldScale is null ? null : "a change of criteria",
                layout.Readings.Misreading.Length == 0 ? null : "misreading",
                layout.Rates.Factor is { } factor ? $"a factor for each {factor.Choice.Owner}" : null,
                layout.Rates.Years is null ? null : "years that differ",
            ];
            return string.Join("; ", parts.OfType<string>());
        }
    }

    /// <summary>The end of a sentence on what the limits hold.</summary>
    public string YearWords => Fit.Layout.Rates.Years is null
        ? "but take all years as alike. Real years are not, so expect them to be too narrow."
        : "and years as uneven as those in the records. They do not hold a change of policy, or of criteria, unlike any seen.";

    public static ChosenFit Given(RatingFit fit) => new(fit ?? throw new DeteriorationException("The forecaster gave no fit."), []);

    public static ChosenFit Of(RatingModel model, Observations data, CancellationToken token) => Given(model.Fit(data, token));
}
