using System.Numerics;
using Deterioration.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;

namespace Deterioration.Inference;

/// <summary>One quantity's diagnostics, after Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).</summary>
/// <param name="RHat">The larger of the rank-normalised split R-hats of the draws and of their distances from the median.</param>
/// <param name="EssBulk">The effective sample size of the rank-normalised draws.</param>
/// <param name="EssTail">The smaller of the effective sample sizes of the 5% and 95% quantiles.</param>
/// <param name="MonteCarloError">The standard error of the mean of the draws.</param>
internal sealed record Convergence(double RHat, double EssBulk, double EssTail, double MonteCarloError)
{
    /// <summary>Diagnoses a parameter. One whose square no double can hold is judged on its link's scale, and its mean has no error.</summary>
    public static Convergence? Of(Chains chains, ParameterDefinition parameter)
    {
        var onLinkScale = chains.Select(parameter.OnLinkScale);
        return parameter.Link == Link.Log && onLinkScale.Max(chain => chain.Max()) is > 340 or < -340
            ? Of(onLinkScale) is { } found ? found with { MonteCarloError = double.NaN } : null
            : Of(chains.Select(parameter.Value));
    }

    /// <summary>Diagnoses draws given chain by chain. Null where the chains do not move, so that nothing can be said.</summary>
    public static Convergence? Of(double[][] chains)
    {
        var (halves, sorted) = (Split(chains), Join(chains));
        Array.Sort(sorted);
        var median = Samples.Quantile(sorted, 0.5);
        var scores = NormalScores(halves);
        var (location, spread) = (SplitRHat(scores), SplitRHat(NormalScores(Map(halves, value => Math.Abs(value - median)))));
        var result = new Convergence(
            double.IsNaN(spread) ? location : Math.Max(location, spread),
            EffectiveSize(scores),
            double.MinNumber(QuantileSize(0.05), QuantileSize(0.95)),
            Math.Sqrt(Samples.Variance(sorted) / EffectiveSize(halves)));
        return double.IsFinite(result.RHat + result.EssBulk + result.EssTail + result.MonteCarloError) ? result : null;

        double QuantileSize(double probability)
        {
            var quantile = Samples.Quantile(sorted, probability);
            return EffectiveSize(Map(halves, value => value <= quantile ? 1 : 0));
        }
    }

    /// <summary>A series' autocovariances at lags 0 to count - 1, with its length as divisor.</summary>
    public static double[] Autocovariances(double[] series, int count)
    {
        var (mean, length) = (Samples.Mean(series), series.Length);
        var centred = Array.ConvertAll(series, value => value - mean);
        var result = new double[Math.Min(count, length)];
        if (result.Length <= 1024)
        {
            for (var lag = 0; lag < result.Length; lag++)
            {
                result[lag] = Vectors.Dot(centred.AsSpan(lag), centred) / length;
            }

            return result;
        }

        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
        Array.ConvertAll(centred, value => (Complex)value).CopyTo(spectrum, 0);
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        spectrum = Array.ConvertAll(spectrum, value => value * Complex.Conjugate(value));
        Fourier.Inverse(spectrum, FourierOptions.Matlab);
        return [.. spectrum.Take(result.Length).Select(value => value.Real / length)];
    }

    // The middle draw of an odd chain goes to neither half.
    private static double[][] Split(double[][] chains) => [.. chains.SelectMany(chain => new[] { chain[..(chain.Length / 2)], chain[^(chain.Length / 2)..] })];

    private static double[][] Map(double[][] chains, Converter<double, double> function) => Array.ConvertAll(chains, chain => Array.ConvertAll(chain, function));

    private static double[] Join(double[][] chains) => [.. chains.SelectMany(chain => chain)];

    private static double[][] NormalScores(double[][] chains)
    {
        var (values, length) = (Join(chains), chains[0].Length);
        var order = Enumerable.Range(0, values.Length).ToArray();
        Array.Sort(values, order);
        var scores = Matrices.Zero(chains.Length, length);
        for (int first = 0, end = 1; first < values.Length; first = end++)
        {
            while (end < values.Length && values[end] == values[first])
            {
                end++;
            }

            var score = Normal.InvCDF(0, 1, (((first + end + 1) / 2.0) - 0.375) / (values.Length + 0.25));
            for (var i = first; i < end; i++)
            {
                scores[order[i] / length][order[i] % length] = score;
            }
        }

        return scores;
    }

    private static (double Within, double Total) Variances(double[][] chains)
    {
        var within = Samples.Mean(Array.ConvertAll(chains, chain => Samples.Variance(chain)));
        return (within, (within * (chains[0].Length - 1) / chains[0].Length) + Samples.Variance(Array.ConvertAll(chains, chain => Samples.Mean(chain))));
    }

    private static double SplitRHat(double[][] chains)
    {
        var (within, total) = Variances(chains);
        return Math.Sqrt(total / within);
    }

    // Geyer's rule: sum autocorrelations in pairs while the pairs are positive, holding them to a falling sequence.
    private static double EffectiveSize(double[][] chains)
    {
        var (within, total) = Variances(chains);
        var (size, lag, time, ceiling) = ((double)chains.Length * chains[0].Length, 0, -1.0, double.PositiveInfinity);
        double[] covariances = [];
        for (; lag < chains[0].Length - 5 && Pair() > 0; lag += 2)
        {
            ceiling = Math.Min(ceiling, Pair());
            time += 2 * ceiling;
        }

        // Half of the next pair lowers the variance of the estimate for antithetic chains.
        time += Pair() >= 0 || Correlation(lag) > 0 ? Correlation(lag) : 0;
        return total > 0 ? size / Math.Max(time, 1 / Math.Log10(size)) : double.NaN;

        double Pair() => Correlation(lag) + Correlation(lag + 1);

        // Lags are computed as they are needed: a good chain needs a dozen.
        double Correlation(int at)
        {
            if (at >= covariances.Length)
            {
                covariances = Samples.Mean(Array.ConvertAll(chains, chain => Autocovariances(chain, Math.Max(16, 8 * at))));
            }

            return at == 0 ? 1 : 1 - ((within - covariances[at]) / total);
        }
    }
}
