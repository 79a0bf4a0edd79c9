using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>The words for what an estimation of a trend-renewal process refuses or warns of.</summary>
internal static class TrendRenewalAdvice
{
    public const string AlphaOutOfRange =
        "The value shown for alpha is no estimate: at covariates of 0, far from the data, no number can hold it. " +
        "Forecasts are not affected. Subtract a typical value from each covariate.";

    public const string MixtureIsPoisson =
        "The probability is at its bound, 1, and the second rate is not determined: the gaps vary no more than exponential ones do. " +
        "This is the Poisson fit. Try gamma or Weibull gaps.";

    public const string FactorsAreEqual =
        "The factor variance is at its bound, 0: the systems differ no more than chance explains. This is the fit without factors. " +
        "Sample the posterior to see how large a variance the data allow.";

    private const string Rough = "intervals are rough, and may be too narrow. Sample the posterior instead.";

    public static string Weak(IEnumerable<string> names) => $"These data say little about {Format.List(names)}: {Rough}";

    public static string Few(int count, string noun) => $"The log has only {Format.Count(count, noun)}: {Rough}";

    public static DeteriorationException NoFailures() => new("The log has no failures, so no rate of failure can be estimated.");

    public static DeteriorationException OneSystem() => new(
        "A factor for each system needs several systems, and the log has one. Name their column (--system).");

    public static DeteriorationException TooFewFailures(int failures, int parameters) => new(
        $"{Format.Count(failures, "failure")} cannot determine {parameters} parameters. " +
        "Choose a simpler trend or renewal distribution, or sample with a prior.");

    public static DeteriorationException NoFailuresAt(AbsentLevels absent) => new(
        $"No system failed where {absent.Where}, so the effect of that has no finite estimate. " +
        "Merge that level with another, or sample with a prior.");

    public static DeteriorationException TooSteep(double logFactor) => new(
        $"The trend is too steep to write down: it has the factor exp({Format.Fixed(logFactor, 0)}). " +
        "Give ages from the start of service, in a unit near their size.");

    public static DeteriorationException NoMaximum(bool hasCovariates) => new(
        "The likelihood has no clear maximum: the failures are too few, or too regular, to determine every parameter. " +
        $"Choose a simpler trend or renewal distribution{(hasCovariates ? " or fewer covariates" : "")}, or sample with a prior.");

    public static DeteriorationException NoPeak() => new(
        "The posterior has no clear peak: the failures are too few or too regular. Simplify the model, or give a tighter prior.");

    public static DeteriorationException NoGibbsSampler() => new(
        "The trend-renewal model has no Gibbs sampler: its paper estimates nothing. Use NUTS, or the automatic choice.");
}
