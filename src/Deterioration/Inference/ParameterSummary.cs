using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>Turns an estimation into the parameters that users see.</summary>
internal static class ParameterSummary
{
    public static IReadOnlyList<Parameter> Of(Fit fit) => [.. fit.Definitions.Select((definition, i) =>
        fit.Estimation.Chains is { } chains ? FromDraws(definition, chains, fit.Convergence.ElementAtOrDefault(i), fit.Level) : FromCovariance(definition, fit))];

    private static Parameter FromDraws(ParameterDefinition definition, Chains chains, Convergence? convergence, double level)
    {
        var values = Array.ConvertAll(chains.Pooled(), definition.Value);
        var interval = Samples.Interval(values, level);
        var (mean, isComputable) = (Samples.Mean(values), convergence is not { MonteCarloError: double.NaN });
        return new Parameter(definition.Name, isComputable ? mean : interval.Value)
        {
            StandardError = isComputable ? Math.Sqrt(Samples.Variance(values)) : null,
            Lower = interval.Lower,
            Upper = interval.Upper,
            Median = interval.Value,
            MonteCarloError = isComputable ? convergence?.MonteCarloError : null,
            EssBulk = convergence?.EssBulk,
            EssTail = convergence?.EssTail,
            RHat = convergence?.RHat,
        };
    }

    private static Parameter FromCovariance(ParameterDefinition definition, Fit fit)
    {
        var (estimation, link) = (fit.Estimation, definition.Link);
        var centre = definition.OnLinkScale(estimation.Point);
        if (definition.IsOutOfRange(estimation.Point))
        {
            return new Parameter(definition.Name, link.Inverse(centre));
        }

        var (ordinary, clustered) = (Error(estimation.Covariance), Error(estimation.Clustered?.Covariance));
        var error = fit.UsesClusteredErrors ? clustered : ordinary;
        return new Parameter(definition.Name, link.Inverse(centre))
        {
            StandardError = ordinary * link.Slope(centre),
            ClusteredError = clustered * link.Slope(centre),
            TValue = link == Link.Identity && estimation.Method == FitMethod.MaximumLikelihood ? centre / error : null,
            Lower = Limit(-1),
            Upper = Limit(1),
        };

        double? Limit(int side) =>
            error is { } known && link.Inverse(centre + (side * Samples.NormalWidth(fit.Level) * known)) is var limit && double.IsFinite(limit) ? limit : null;

        double? Error(double[][]? covariance) =>
            covariance is not null && Variance(definition, estimation.Point, covariance) is > 0 and < double.PositiveInfinity and var variance ? Math.Sqrt(variance) : null;
    }

    private static double Variance(ParameterDefinition definition, double[] point, double[][] covariance)
    {
        var slopes = definition.Slopes(point, covariance);
        return Vectors.Dot(slopes, Matrices.Times(covariance, slopes));
    }
}
