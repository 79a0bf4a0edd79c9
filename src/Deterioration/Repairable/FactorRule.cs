using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>Fixed nodes for the mean of a renewal function over a gamma factor of mean 1. Being fixed, they keep a cost curve smooth.</summary>
internal sealed class FactorRule
{
    private const double LargestVariance = 1e4;

    // The log of the share of the mean below which a node is dropped.
    private const double Negligible = -18;

    private readonly List<(double Factor, double Weight)> nodes = [];

    public FactorRule(double variance, RenewalDistribution renewal)
    {
        if (variance > LargestVariance)
        {
            throw new DeteriorationException($"A factor variance of {Format.Plain(variance)} is too large to compute with.");
        }

        // The step must resolve both the factor's density and the ripples that regular gaps leave in M.
        var ripple = Math.Clamp(Math.Sqrt(renewal.Variance) / renewal.Mean, 0.02, 0.7);
        var step = 0.7 * Math.Min(Math.Sqrt(variance), ripple);
        foreach (var direction in (ReadOnlySpan<int>)[1, -1])
        {
            for (var j = direction > 0 ? 0 : -1; ; j += direction)
            {
                var map = LogGammaMap.At(j * step);
                var logDensity = (map.Value - Precise.ExpMinusOne(map.Value)) / variance;
                if (logDensity + Math.Max(0, 2 * map.Value) < Negligible)
                {
                    break;
                }

                nodes.Add((Math.Exp(map.Value), Math.Exp(logDensity) * map.Slope));
            }
        }

        var total = nodes.Sum(node => node.Weight);
        nodes = nodes.ConvertAll(node => (node.Factor, node.Weight / total));
    }

    /// <summary>The mean of a function of the factor times x.</summary>
    public double Mean(Func<double, double> function, double x)
    {
        var sum = 0.0;
        foreach (var (factor, weight) in nodes)
        {
            sum += weight * function(factor * x);
        }

        return sum;
    }
}
