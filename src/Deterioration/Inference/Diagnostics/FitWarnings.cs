using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>The warnings that any fit can earn: chains that cannot be trusted, and intervals that are too narrow.</summary>
internal static class FitWarnings
{
    private const double LargestRHat = 1.01;
    private const double SmallestEss = 400;
    private const double LargestClusterRatio = 1.5;

    public static IEnumerable<string> Of(Fit fit) => [.. OfRange(fit), .. OfChains(fit), .. OfClusters(fit)];

    /// <summary>Whether clustered errors are, for most parameters, much larger than the ordinary ones.</summary>
    public static bool AreDependent(Fit fit) => fit.Estimation.Clustered?.Ratios() is [_, ..] ratios && ratios[ratios.Length / 2] > LargestClusterRatio;

    public static IEnumerable<string> OfChains(Fit fit)
    {
        if (fit.Estimation is not { Chains: { } chains, IsApproximate: false })
        {
            yield break;
        }

        if (chains.Divergences > 0)
        {
            yield return $"{Format.Count(chains.Divergences, "transition")} diverged: the sampler could not follow part of the posterior, so the results may be biased. " +
                "Raise TargetAcceptance (--target-acceptance) towards 1, or give a tighter prior.";
        }

        if (Names(convergence => convergence is null) is { } stuck)
        {
            yield return $"The chains do not move for {stuck}. Do not use these results.";
        }

        if (Names(convergence => convergence?.RHat > LargestRHat) is { } apart)
        {
            yield return $"The chains have not converged: R-hat is above {Format.Plain(LargestRHat)} for {apart} " +
                $"(at worst {Format.Fixed(fit.Convergence.Max(convergence => convergence?.RHat ?? 0), 3)}). Run longer chains, and look at the trace plot.";
        }

        if (Names(convergence => convergence?.EssBulk < SmallestEss || convergence?.EssTail < SmallestEss) is { } few)
        {
            yield return $"There are fewer than {Format.Plain(SmallestEss)} effective draws of {few}, too few for reliable intervals. Keep more draws.";
        }

        string? Names(Func<Convergence?, bool> fails) =>
            fit.Definitions.Where((_, i) => fails(fit.Convergence[i])).Select(definition => definition.Name).ToList() is [_, ..] names ? Format.List(names, 6) : null;
    }

    // A rate that is held at 0 has no variance, and is truly 0.
    private static IEnumerable<string> OfRange(Fit fit) =>
        from definition in fit.Definitions
        where definition.IsOutOfRange(fit.Estimation.Point)
        where fit.Method == FitMethod.Posterior || (definition.Coordinate is { } at && fit.Estimation.Covariance?[at][at] > 0)
        select $"The value shown for {definition.Name} is no estimate: at covariates of 0, far from the data, it is " +
            $"exp({Format.Fixed(definition.OnLinkScale(fit.Estimation.Point), 1)}), which no number can hold. Forecasts are not affected. " +
            "Subtract a typical value from each covariate.";

    private static IEnumerable<string> OfClusters(Fit fit)
    {
        if (fit.Estimation.Clustered is not { } clustered)
        {
            yield break;
        }

        if (fit.UsesClusteredErrors && clustered.Clusters < 40)
        {
            yield return $"With only {Format.Count(clustered.Clusters, "asset")}, clustered errors are themselves uncertain and tend to be too small.";
        }

        if (!fit.UsesClusteredErrors && AreDependent(fit))
        {
            var ratios = clustered.Ratios();
            yield return "The intervals are too narrow, as one asset's observations are not independent: errors clustered by asset are " +
                $"{Format.Fixed(ratios[0], 1)} to {Format.Fixed(ratios[^1], 1)} times as large. " +
                $"Use WithClusteredErrors() or --errors clustered{(fit.Method == FitMethod.MaximumLikelihood ? "" : " with a maximum-likelihood fit")}.{fit.AdviceOnDependence}";
        }
    }
}
