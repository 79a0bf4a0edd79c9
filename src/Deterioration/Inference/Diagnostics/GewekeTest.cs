using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>
/// Geweke's test that a chain's beginning and end have the same mean, as in equations 35 to 37 of Kaito and Kobayashi
/// (2007): the difference over its standard error, with variances from autocovariances under Bartlett's weights.
/// </summary>
public sealed class GewekeTest : Result
{
    private readonly Fit fit;
    private readonly double[][] statistics;

    private GewekeTest(Fit fit, double[][] statistics) => (this.fit, this.statistics) = (fit, statistics);

    /// <summary>The statistic of one parameter in one chain, counted from 1. It is standard normal if the chain has converged.</summary>
    public double this[string parameter, int chain = 1] => chain >= 1 && chain <= statistics[0].Length
        ? statistics[fit.IndexOf(parameter)][chain - 1]
        : throw new DeteriorationException($"The chains are numbered from 1 to {Format.Count(statistics[0].Length)}.");

    /// <summary>Tests every chain of a posterior.</summary>
    /// <param name="posterior">The draws.</param>
    /// <param name="first">The share of each chain that is its beginning.</param>
    /// <param name="last">The share that is its end.</param>
    /// <param name="lags">The autocovariances to sum, q. Default: the square root of each part's length.</param>
    public static GewekeTest Of(Fit posterior, double first = 0.1, double last = 0.5, int? lags = null)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        var chains = posterior.Estimation.Chains ?? throw new DeteriorationException("Geweke's test needs draws. Use the model's Sample.");
        var length = chains.Draws[0].Length;
        return first * length >= 10 && last * length >= 10 && first + last <= 1 && lags is null or >= 0
            ? new(posterior, [.. posterior.Definitions.Select(definition => Array.ConvertAll(chains.Select(definition.Value), chain => Statistic(chain, first, last, lags)))])
            : throw new DeteriorationException("Each of the two parts must hold at least 10 draws, they must not overlap, and the lags cannot be negative.");
    }

    internal static double Statistic(double[] chain, double first, double last, int? lags)
    {
        var (beginning, end) = (chain[..(int)(first * chain.Length)], chain[^(int)(last * chain.Length)..]);
        var variance = VarianceOfMean(beginning) + VarianceOfMean(end);
        return variance > 0 ? (Samples.Mean(beginning) - Samples.Mean(end)) / Math.Sqrt(variance) : double.PositiveInfinity;

        double VarianceOfMean(double[] part)
        {
            var count = Math.Min(lags ?? (int)Math.Sqrt(part.Length), part.Length) + 1;
            return Convergence.Autocovariances(part, count).Select((covariance, lag) => (lag == 0 ? 1 : 2) * (1 - ((double)lag / count)) * covariance).Sum() / part.Length;
        }
    }

    internal override Report Describe()
    {
        var all = statistics.SelectMany(row => row).ToList();
        return new("Geweke's test", [
            new Table(
                ["parameter", .. statistics[0].Select((_, chain) => $"chain {Format.Count(chain + 1)}")],
                [.. statistics.Select((row, i) => (Cell[])[fit.Definitions[i].Name, .. row.Select(value => Cell.Fixed(value, 2))])]),
            new Paragraph($"{Format.Count(all.Count(value => Math.Abs(value) > Samples.NormalWidth(0.95)))} of {Format.Count(all.Count)} are beyond ±1.96. " +
                "With converged chains one in twenty is, or somewhat more where draws are correlated."),
        ]);
    }
}
