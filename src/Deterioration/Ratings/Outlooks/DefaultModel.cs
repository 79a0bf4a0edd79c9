using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The model for an owner who names none: the repairs that the data need, and years that differ.</summary>
internal static class DefaultModel
{
    // Where the data leave a hazard open, its rating is taken to last about so many usual intervals, within this factor.
    private const double UsualStay = 5, StayFactor = 20;

    /// <summary>The parts that the default adds to any covariates, and to any change of criteria.</summary>
    public static RatingParts Parts { get; } = new RatingModel().WithRepairsSeen().Parts;

    public static Forecaster Method(RatingParts parts) => new("default model", (data, token) => Fit(parts, data, token));

    private static ChosenFit Fit(RatingParts parts, Observations data, CancellationToken token)
    {
        var archive = Archive.Of(data);
        var cadence = Cadence.Of(archive);
        var (routine, caveat) = PromptedInspections.Screen(archive, cadence);
        var chosen = FitOrAssume(parts, routine, cadence, token);
        return caveat is null ? chosen : chosen with { Caveats = [caveat, .. chosen.Caveats] };
    }

    private static ChosenFit FitOrAssume(RatingParts parts, Observations data, Cadence cadence, CancellationToken token)
    {
        var model = new RatingModel(cadence.IsSurvey ? parts : parts with { StartsAtFirst = true, VariesByYear = true });
        try
        {
            return ChosenFit.Given(cadence.IsSurvey ? OfSurvey(model, data, token) : model.Fit(data, token));
        }
        catch (DeteriorationException refusal)
        {
            // A fault that no prior can mend, such as an unknown covariate, is refused again.
            var stay = UsualStay * Math.Max(cadence.Usual, cadence.Step);
            var prior = StayPrior(Archive.Of(data).Scale, stay);
            var fit = cadence.IsSurvey ? model.Sample(data, prior, null, token) : model.Approximate(data, prior, token);
            var cause = data.Warnings.Aggregate(refusal.Message, (message, warning) => message.Replace(warning, "", StringComparison.Ordinal));
            return new(fit, [
                $"Part of this forecast rests on an assumption: that a rating lasts about {Format.Significant(stay, 2)} {cadence.Unit}, " +
                $"within a factor of {Format.Plain(StayFactor)}. The data alone do not suffice. {cause.Trim()}"]);
        }
    }

    // A survey shows no repair, but old sites in good condition betray replacements.
    private static RatingModelFit OfSurvey(RatingModel model, Observations data, CancellationToken token)
    {
        var plain = model.Fit(data, token);
        var renewed = model.WithReplacement().Fit(data, token);
        var isDetermined = renewed.Parameters.All(parameter => parameter.StandardError is not null) && renewed.Warnings.Count <= plain.Warnings.Count;
        return isDetermined && renewed.Bic < plain.Bic ? renewed : plain;
    }

    private static Prior StayPrior(RatingScale scale, double stay) => scale.Labels.SkipLast(1).Aggregate(Prior.Vague, (prior, label) => prior.With(
        new NormalStatement(HazardDesign.Name(label, "intercept"), -Math.Log(stay), Math.Log(StayFactor) / Samples.NormalWidth(0.95), [], null)
        {
            IsAtTypicalValues = true,
        }));
}
