using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Priors for a <see cref="ReplacementModel"/>, or a <see cref="RatingModel"/> with a replacement, in an owner's terms.</summary>
public static class ReplacementPriors
{
    private const double DefaultFactor = 1000;

    // Inspections cannot see a phase that is far shorter than their interval, and a prior that allows one leaves long, flat ridges.
    private const double PhaseIntervals = 3, PhaseFactor = 20;

    private const string DefaultMark = "(the mean interval)";

    /// <summary>
    /// This prior, with "the worst rating lasts about so many years before replacement, within a factor of so much": a log-normal
    /// belief about the mean delay 1/ν, with the given median and 95% of its weight within the factor. Any covariates of ν are at
    /// their means in the data.
    /// </summary>
    /// <param name="prior">The prior for everything else.</param>
    /// <param name="years">The mean delay that is as likely too long as too short.</param>
    /// <param name="withinFactor">2 means from half to twice that.</param>
    public static Prior WithDelay(this Prior prior, double years, double withinFactor = 2)
    {
        ArgumentNullException.ThrowIfNull(prior);
        return withinFactor > 1 && double.IsFinite(withinFactor)
            ? prior.With(Statement(RateLayout.ReplacementName, Prior.Positive(years, "delay"), withinFactor, Format.Plain(years) + " years"))
            : throw new DeteriorationException("The factor must be above 1: 2 means from half to twice the delay.");
    }

    /// <summary>
    /// Gives each rate that the prior does not name a wide, proper prior. The likelihood levels off as a rate goes to 0, so under a
    /// flat one there is no posterior. Its centre is the mean interval, which makes it the same in any unit of time.
    /// </summary>
    internal static Prior Complete(Prior prior, RateLayout layout, double meanInterval)
    {
        RequireNoPhasedLife(prior, layout);
        var named = prior.Statements.Select(each => each.Name).Concat(prior.Joint?.Names ?? []);
        if (layout.Factor?.Choice.ParameterName is { } spread && !named.Contains(spread))
        {
            prior = prior.WithGamma(spread, 1, FactorLayout.UsualSpread);
        }

        var interval = $"{Format.Significant(meanInterval, 3)} {DefaultMark}";
        var ofPhases = layout.Optional.Where(rate => rate.Kind is MoveKind.Phase or MoveKind.EarlyStep).Select(layout.NameOf).Concat(LateHazards(layout)).ToList();
        foreach (var name in layout.Optional.Select(layout.NameOf).Union(ofPhases).Except(named).ToList())
        {
            prior = prior.With(ofPhases.Contains(name)
                ? Statement(name, PhaseIntervals * meanInterval, PhaseFactor, $"{Format.Plain(PhaseIntervals)} × {interval}")
                : Statement(name, meanInterval, DefaultFactor, interval));
        }

        return prior;
    }

    internal static void RequireNoPhasedLife(Prior prior, RateLayout layout)
    {
        if (prior.Statements.OfType<NormalStatement>().FirstOrDefault(each => each.Meaning is not null && LateHazards(layout).Contains(each.Name)) is { } life)
        {
            throw new DeteriorationException(
                $"The prior says \"{life.Words}\", but that rating has phases, and its life is no one parameter. Give its rates priors with With.");
        }
    }

    /// <summary>Undoes <see cref="Complete"/>, so that a refit knows which priors are only defaults.</summary>
    internal static Prior AsStated(Prior completed) =>
        completed.WithStatements([.. completed.Statements.Where(each => !each.Words.Contains(DefaultMark, StringComparison.Ordinal))]);

    private static IEnumerable<string> LateHazards(RateLayout layout) => layout.States.Phased.Select(rating => layout.NameOf(layout.Rates[rating]));

    private static NormalStatement Statement(string name, double delay, double factor, string words) => new(
        name, -Math.Log(delay), Math.Log(factor) / Samples.NormalWidth(0.95), [], $"log-normal, for a delay of about {words}, within a factor of {Format.Plain(factor)}")
    {
        IsAtTypicalValues = true,
    };
}
