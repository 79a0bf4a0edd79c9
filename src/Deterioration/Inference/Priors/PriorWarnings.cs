using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>Where a prior does what its author can hardly have meant, judged at the posterior's mode.</summary>
internal static class PriorWarnings
{
    // A prior acts if it gives a tenth of the precision, or moves the mode by a quarter of a standard deviation.
    private const double ActingShare = 0.1, ActingShift = 0.25;

    // A reference time is remote if the typical age is a dozen times it, or a twelfth.
    private const double RemoteLogAge = 2.5;

    public static IEnumerable<string> Warnings(this PriorDensity prior, Mode mode) => Conflicts(prior, mode).Concat(Levers(prior, mode));

    private static IEnumerable<string> Conflicts(PriorDensity prior, Mode mode)
    {
        // If the prior is right, the posterior mean varies about the prior mean by the variance that the data removed.
        var scores = new List<(string Name, double Score)>();
        foreach (var belief in prior.Beliefs)
        {
            var removed = belief.Variance - belief.About.Variance(mode);
            if (removed > 0.01 * belief.Variance)
            {
                scores.Add((belief.Name, (belief.About.At(mode.Point) - belief.Mean) / Math.Sqrt(removed)));
            }
        }

        var limit = Samples.NormalWidth(1 - (0.05 / Math.Max(1, scores.Count)));
        var far = scores.Where(parameter => Math.Abs(parameter.Score) > limit).OrderByDescending(parameter => Math.Abs(parameter.Score)).ToList();
        if (far.Count > 0)
        {
            var names = far.Select(parameter => $"{parameter.Name} ({Format.Fixed(Math.Abs(parameter.Score), 1)} {(parameter.Score > 0 ? "above" : "below")})");
            yield return $"The data conflict with the prior. In standard deviations from what it expected, they put {Format.List(names, 6)}. " +
                "The posterior is a compromise that may suit neither: check the prior's centre and units, or widen it.";
        }
    }

    // A belief about an intercept far from the data can be met only by turning a slope.
    private static IEnumerable<string> Levers(PriorDensity prior, Mode mode)
    {
        var acting = prior.Beliefs.Where(belief => belief.Unanchored.Any(IsRemote) && Acts(belief, mode)).ToList();
        var turned = acting.SelectMany(belief => belief.Unanchored.Where(IsRemote)).ToList();
        if (turned.Count == 0)
        {
            yield break;
        }

        var remedy = turned.TrueForAll(term => term.IsPower)
            ? "Give ages in a unit near their size"
            : "Subtract a typical value from each such covariate";
        yield return $"The prior on {Format.List(acting.Select(belief => belief.Name), 6)} also constrains " +
            $"{Format.List(turned.Select(term => term.Name).Distinct(), 6)}: it speaks of covariates or ages far from those in the data. " +
            $"{remedy}, or use the default prior, which applies at typical values.";

        bool IsRemote(AnchorTerm term) => Math.Abs(term.Weight) > (term.IsPower ? RemoteLogAge : prior.AnchorOf(term.Name).Span);
    }

    private static bool Acts(Belief belief, Mode mode)
    {
        var variance = belief.About.Variance(mode);
        var pull = Math.Abs(belief.About.At(mode.Point) - belief.Mean) / belief.Variance;
        return variance > ActingShare * belief.Variance || pull * Math.Sqrt(variance) > ActingShift;
    }
}
