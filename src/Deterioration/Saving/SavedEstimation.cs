using Deterioration.Inference;

namespace Deterioration.Saving;

/// <summary>An <see cref="Estimation"/> in a saved fit.</summary>
internal sealed record SavedEstimation(
    FitMethod Method, double[] Point, double? LogLikelihood, double[][]? Covariance, SavedClusters? Clustered,
    SavedPrior? Prior, SavedSampling? Sampling, double Seconds, IReadOnlyList<string> Warnings, SavedChains? Chains)
{
    public static SavedEstimation Of(Estimation from) => new(
        from.Method, from.Point, from.LogLikelihood, from.Covariance,
        from.Clustered is { } clustered ? new(clustered.Covariance, clustered.Ordinary, clustered.Clusters) : null,
        from.Prior is { } prior ? SavedPrior.Of(prior) : null,
        from.Options is { } options ? new(options.Sampler, options.Chains, options.Warmup, options.Draws, options.Seed, options.TargetAcceptance) : null,
        from.Seconds, from.Warnings,
        from.Chains is { } chains ? new(chains.Algorithm, chains.Divergences, chains.Draws) : null);

    public Estimation Restore() => !IsWhole() ? throw new InvalidDataException("The estimation's parts do not agree.") : new(Method, Point)
    {
        LogLikelihood = LogLikelihood,
        Covariance = Covariance,
        Clustered = Clustered is null ? null : new(Clustered.Covariance, Clustered.Ordinary, Clustered.Clusters),
        Prior = Prior?.Restore(),
        Options = Sampling?.Restore(),
        Seconds = Seconds,
        Warnings = Warnings,
        Chains = Chains is null ? null : new(Chains.Algorithm, Chains.Draws, Chains.Divergences),
    };

    private bool IsWhole() => IsPoint(Point)
        && new[] { Covariance, Clustered?.Covariance, Clustered?.Ordinary }.All(matrix => matrix is null || Sound.IsCovariance(matrix, Point.Length))
        && Clustered is null or { Clusters: > 0 }
        && Sound.AreAllGiven(Warnings)
        && Method switch
        {
            FitMethod.MaximumLikelihood => Chains is null && Covariance is not null && LogLikelihood is { } maximum && double.IsFinite(maximum),
            FitMethod.Posterior => HasAllDraws() || HasApproximateDraws(),
            _ => Chains is null || HasAllDraws(),
        };

    private bool HasAllDraws() => Chains is { Divergences: >= 0 } && Sampling is { Chains: > 0, Draws: > 0 }
        && Chains.Draws.Length == Sampling.Chains
        && Chains.Draws.All(chain => chain.Length == Sampling.Draws && chain.All(IsPoint));

    // No sampler made them, so there are no settings to agree with.
    private bool HasApproximateDraws() => Sampling is null
        && Chains is { Algorithm: Inference.Chains.Laplace, Divergences: 0, Draws: [{ Length: > 1 } draws] } && draws.All(IsPoint);

    private bool IsPoint(double[] point) => point.Length == Point.Length && !point.Any(double.IsNaN);
}

internal sealed record SavedClusters(double[][] Covariance, double[][] Ordinary, int Clusters);

internal sealed record SavedChains(string Algorithm, int Divergences, double[][][] Draws);

internal sealed record SavedSampling(Sampler Sampler, int Chains, int Warmup, int Draws, int Seed, double TargetAcceptance)
{
    public SamplerOptions Restore() => new() { Sampler = Sampler, Chains = Chains, Warmup = Warmup, Draws = Draws, Seed = Seed, TargetAcceptance = TargetAcceptance };
}
