using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>What the data leave open, in the user's terms, with what to do about it.</summary>
internal sealed class FaultWords(RateLayout layout)
{
    private const string ReplacementRemedy =
        "Fix the rate (WithRate, --replacement-rate), give a prior on its delay (WithDelay, --delay), or add assets of other ages.";

    private IReadOnlyList<string> Labels => layout.Design.Scale.Labels;

    /// <summary>What the data leave open of the replacement rate; null if they determine it.</summary>
    public static string? Doubt(RateProfile profile)
    {
        var (rate, (shortest, longest)) = (profile.Rate, profile.Lives);
        var isOpen = double.IsInfinity(rate.Upper);
        var rates = !isOpen ? $"Any rate from {Short(rate.Lower)} to {Short(rate.Upper)}" : rate.Lower == 0 ? "Any rate at all" : $"Any rate above {Short(rate.Lower)}";
        var from = Short(shortest) + (isOpen && shortest < longest / 5 ? " or less" : "");
        var range = $"{rates} fits about as well, and the estimate of life then runs from {from} to {(longest < 1e4 * shortest ? Short(longest) : "no end")}."
            + (profile.IsEndless ? " The rate's estimate is in effect infinite." : "");
        return profile switch
        {
            { IsDetermined: true } => null,
            { Rate.Value: 0 } => $"The data cannot tell whether there were replacements: the rate's estimate is 0, on its bound, which is the ordinary model. {range}",
            { IsSignificant: false } => $"The data cannot tell whether there were replacements: the test against none gives p = {Short(profile.PValue)}. {range}",
            _ => $"The data do not determine the replacement rate. {range}",
        };

        static string Short(double value) => Format.Significant(value, 2);
    }

    public static string AboutReplacement(string doubt, string consequence) => $"{doubt} {consequence} {ReplacementRemedy}";

    public static string Of(Confusion confusion) =>
        $"These data cannot tell {Name(confusion.First)} from {Name(confusion.Second)}: either can stand in for the other, so the estimates of both " +
        "are unsure. Keep the one that you know to be at work, or sample with a prior.";

    /// <summary>Why there is no fit by maximum likelihood.</summary>
    public string Refusal(Unidentified fault) => $"{Reason(fault)} {Remedy(fault, "sample with a prior")}".TrimEnd();

    /// <summary>The same for a posterior, which a proper prior makes possible.</summary>
    public string OfPosterior(Unidentified fault) =>
        $"Part of the posterior rests on the prior alone: read medians, not means. {Reason(fault)} {Remedy(fault, "give an informative prior")}".TrimEnd();

    /// <summary>The same for a fit in which the parameters were held.</summary>
    public string OfHeld(Unidentified fault) =>
        $"{Reason(fault)} The search stopped there: what it held has no error, and is no estimate. The other errors take it as known. " +
        Remedy(fault, "sample with a prior");

    private static string Name(ModelPart part) => part switch
    {
        ModelPart.Age => "the effect of age",
        ModelPart.Since => "the step in time (since)",
        ModelPart.Covariates => "the covariates' effects",
        ModelPart.Factors => "the differences between assets or groups",
        ModelPart.Conversion => "the conversion",
        _ => part.ToString().ToLowerInvariant(),
    };

    private string Reason(Unidentified fault)
    {
        var label = fault.Rating < 0 ? "" : Labels[fault.Rating];
        return fault.Cause switch
        {
            Cause.NeverVisited => $"No pair starts in, ends in or passes rating {label}, so the data say nothing of its hazard.",
            Cause.NeverLeft => $"No pair leaves or passes rating {label}, so the estimate of its hazard is 0 and of its life infinite.",
            Cause.NeverStayed => $"No pair ends in rating {label}: every asset left it between inspections, so its hazard may be infinite and has no usable estimate.",
            Cause.Collinear => fault.Detail!,
            Cause.EndlessHazard => $"The hazard of rating {label} has no finite estimate from these data.",
            Cause.Exchangeable => $"These data cannot split rating {label} from {Labels[fault.Rating + 1]}: no new inspection finds either, and the old criteria show them alike.",
            Cause.Ridge => $"These data do not identify {Format.List(fault.Names.Select(name => $"'{name}'"), 6)}: other values, with other hazards or shares, fit them equally well.",
            _ => Separation(fault, label),
        };
    }

    private static string Separation(Unidentified fault, string label)
    {
        var levels = fault.Unleft ?? fault.Unstayed;
        var cause = (fault.Rating, levels) switch
        {
            ( < 0, _) => "At some values of the covariates those moves never happen, or always do",
            (_, null) => $"At some values of the covariates no asset leaves rating {label}, or none stays in it",
            _ => $"No asset {(fault.Unleft is null ? "stays in" : "leaves")} rating {label} where {levels.Where}",
        };
        return $"{cause}, so there is no finite estimate of {(levels is { HasReference: true } ? "its hazard there" : Format.List(fault.Names))}.";
    }

    private string Remedy(Unidentified fault, string prior) => fault switch
    {
        { Cause: Cause.Exchangeable } => $"Merge them ({Merged(fault.Rating)}), add new inspections, or {prior} on their lives.",
        { Cause: Cause.Ridge } when layout.States.Phased.Length > 0 => $"Use fewer phases, or {prior}.",
        { Cause: Cause.Ridge } => $"Add inspections under the new criteria, state the conversion, or {prior}.",
        { Cause: Cause.Separation, Rating: < 0 } => $"Remove the covariate, merge rare levels, or {prior}.",
        { Cause: Cause.Separation } => $"Remove the covariate from this rating, merge rare levels, {Sharing(fault.Rating)}, or {prior} (--method bayes --prior-sd 2).",
        { Cause: Cause.Collinear } => $"Or {Sharing(fault.Rating)}, or {prior}.",
        _ => $"Merge it with the next rating ({Merged(fault.Rating)}), or {prior} on its life.",
    };

    private string Merged(int rating) => $"\"{Labels[rating]}|{Labels[rating + 1]}\" in the scale";

    private string Sharing(int rating)
    {
        var design = layout.Design;
        var own = design.TermsOf[rating].Select(term => design.Terms[term]).ToList();
        var category = design.Covariates.FirstOrDefault(covariate => covariate.Levels is not null && own.Contains(covariate.Terms[0]));
        return $"give it one effect on all ratings (RatingModel.WithShared, or fit ratings --covariates \"shared={category?.Name ?? own[0]}\")";
    }
}
