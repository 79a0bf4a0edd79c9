using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>Where a fit's parameters come from.</summary>
public enum FitMethod
{
    /// <summary>The user stated them. Nothing is uncertain.</summary>
    Stated,

    /// <summary>A prior, with no data.</summary>
    Prior,

    /// <summary>Maximum likelihood.</summary>
    MaximumLikelihood,

    /// <summary>Draws from a posterior.</summary>
    Posterior,
}

/// <summary>What an estimator found, on a model's unconstrained coordinates. Plain data, so that it can be saved.</summary>
/// <param name="Method">How it was found.</param>
/// <param name="Point">The stated values, the prior mean, the maximum, or the mean of the draws.</param>
internal sealed record Estimation(FitMethod Method, double[] Point)
{
    /// <summary>The maximum of the log-likelihood, constants included.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>Of the estimate or the prior. A coordinate that is held fixed or is on its bound has zeros, and gets no error.</summary>
    public double[][]? Covariance { get; init; }

    /// <summary>The sandwich covariance by asset. Beside draws it serves only to warn that they are too narrow.</summary>
    public ClusteredErrors? Clustered { get; init; }

    public Chains? Chains { get; init; }

    public SamplerOptions? Options { get; init; }

    public Prior? Prior { get; init; }

    /// <summary>The time that estimation took, without reading.</summary>
    public double Seconds { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether its draws come from an approximation, and so have no convergence to judge.</summary>
    public bool IsApproximate => Chains?.Algorithm == Chains.Laplace;

    public static Estimation Stated(double[] point) => new(FitMethod.Stated, point);

    /// <summary>The fit at a mode. A model first checks for the causes of failure that it can name; this catches the rest.</summary>
    public static Estimation Maximum(Mode mode) => mode.Converged
        ? new(FitMethod.MaximumLikelihood, mode.Point) { LogLikelihood = mode.Value, Covariance = mode.Covariance }
        : throw new DeteriorationException(
            "The likelihood has no clear maximum: these data do not determine all of the model's parameters. Simplify the model, or sample with a prior.");

    public static Estimation Sampled(Chains chains, Prior? prior, SamplerOptions options) =>
        new(FitMethod.Posterior, Samples.Mean(chains.Pooled())) { Chains = chains, Prior = prior, Options = options with { Progress = null, Threads = null } };
}

/// <summary>A covariance that allows the observations of one asset to be correlated.</summary>
/// <param name="Covariance">The sandwich estimate, with no small-sample factor.</param>
/// <param name="Ordinary">The inverse of the observed information, for comparison.</param>
/// <param name="Clusters">The number of assets.</param>
internal sealed record ClusteredErrors(double[][] Covariance, double[][] Ordinary, int Clusters)
{
    /// <summary>From each asset's gradient of its own log-likelihood. Null with too few assets, where the estimate is singular.</summary>
    public static ClusteredErrors? From(double[][] ordinary, IEnumerable<double[]> scores)
    {
        var (meat, count) = (Matrices.Zero(ordinary.Length, ordinary.Length), 0);
        foreach (var score in scores)
        {
            Matrices.AddOuter(meat, 1, score);
            count++;
        }

        return count > ordinary.Length ? new ClusteredErrors(Matrices.Sandwich(ordinary, meat), ordinary, count) : null;
    }

    /// <summary>Each clustered error over the ordinary one, in rising order.</summary>
    public double[] Ratios() =>
        [.. Enumerable.Range(0, Ordinary.Length).Where(i => Ordinary[i][i] > 0).Select(i => Math.Sqrt(Covariance[i][i] / Ordinary[i][i])).Order()];
}
