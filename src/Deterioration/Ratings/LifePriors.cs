using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Priors in an engineer's terms.</summary>
public static class LifePriors
{
    /// <summary>
    /// This prior, with "about so many years in this rating, within a factor of so much": a log-normal belief about the
    /// rating's expected life, with the given median and 95% of its weight within the factor.
    /// </summary>
    /// <param name="prior">The prior for everything else.</param>
    /// <param name="rating">The rating, by its whole label.</param>
    /// <param name="years">The expected life that is as likely too long as too short.</param>
    /// <param name="withinFactor">2 means from half to twice that.</param>
    /// <param name="at">The values of the rating's covariates that the belief is about. Any not given are 0.</param>
    public static Prior WithLife(this Prior prior, Rating rating, double years, double withinFactor = 2, params (string Term, double Value)[] at)
    {
        ArgumentNullException.ThrowIfNull(prior);
        if (!(withinFactor > 1 && double.IsFinite(withinFactor + at.Sum(each => each.Value))))
        {
            throw new DeteriorationException("The factor must be above 1 (2 means from half to twice the life), and covariates must be finite numbers.");
        }

        var where = at.Length == 0 ? "" : " at " + Format.List(at.Select(each => $"{each.Term} {Format.Plain(each.Value)}"));
        return prior.With(new NormalStatement(
            HazardDesign.Name(rating.ToString(), "intercept"),
            -Math.Log(Prior.Positive(years, "life")),
            Math.Log(withinFactor) / Samples.NormalWidth(0.95),
            [.. at.Select(each => (HazardDesign.Name(rating.ToString(), each.Term), each.Value))],
            $"about {Format.Plain(years)} years in rating {rating}{where}, within a factor of {Format.Plain(withinFactor)}"));
    }
}
