using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration;

/// <summary>The same fit with other intervals. Everything derived from the result follows.</summary>
public static class FitExtensions
{
    /// <summary>The fit with intervals of another level, such as 0.9.</summary>
    public static T WithLevel<T>(this T fit, double level)
        where T : Fit => level is > 0 and < 1
        ? fit.With<T>(level: level)
        : throw new DeteriorationException($"The level must lie between 0 and 1, such as 0.9 for 90% intervals, not {Format.Plain(level)}.");

    /// <summary>A maximum-likelihood fit with intervals that allow one asset's observations to be correlated.</summary>
    public static T WithClusteredErrors<T>(this T fit)
        where T : Fit => fit.Method != FitMethod.MaximumLikelihood
        ? throw new DeteriorationException("Clustered errors belong to a maximum-likelihood fit.")
        : fit.Estimation.Clustered is null
            ? throw new DeteriorationException(fit.WhyNoClusteredErrors)
            : fit.With<T>(clustered: true);

    /// <summary>The fit with forecasts made at its estimates alone (for a posterior, the mean coefficients), with no intervals.</summary>
    public static T PlugIn<T>(this T fit)
        where T : Fit => fit.With<T>(plugIn: true);

    /// <summary>A new fit by an earlier one's method, prior and options, with its level and, where possible, its kind of errors.</summary>
    internal static T Again<T>(this T earlier, Func<T> maximize, Func<Prior, SamplerOptions?, T> sample)
        where T : Fit
    {
        var fit = earlier.Method switch
        {
            FitMethod.Stated => throw new DeteriorationException("Stated parameters cannot learn from data. Sample with Prior.Around(fit, sd)."),
            FitMethod.MaximumLikelihood => maximize(),
            _ when earlier.Estimation.IsApproximate => maximize(),
            _ => sample(earlier.Estimation.Prior!, earlier.Estimation.Options),
        };
        return fit.With<T>(earlier.Level, earlier.UsesClusteredErrors && fit.Estimation.Clustered is not null);
    }
}
