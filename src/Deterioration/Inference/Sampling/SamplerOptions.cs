using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>How to draw from a posterior. Each of these is exact: they differ only in speed.</summary>
public enum Sampler
{
    /// <summary>Independence Metropolis where a trial run shows the posterior to be nearly normal, and otherwise NUTS.</summary>
    Automatic,

    /// <summary>The No-U-Turn sampler.</summary>
    Nuts,

    /// <summary>The sampler of the model's paper.</summary>
    Gibbs,
}

/// <summary>Settings for Markov chain Monte Carlo. The same seed gives the same draws on any number of threads.</summary>
public sealed record SamplerOptions
{
    private const long MostNumbersKept = 200_000_000;

    /// <summary>The algorithm.</summary>
    public Sampler Sampler { get; init; }

    /// <summary>The number of chains. Default: 4.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The iterations that each chain spends on tuning, and discards. Default: 500.</summary>
    public int Warmup { get; init; } = 500;

    /// <summary>The draws that each chain keeps. Default: 1,000.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>The seed of the random numbers. Default: 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most chains to run at once. Default: one for each processor.</summary>
    public int? Threads { get; init; }

    /// <summary>The acceptance rate that NUTS tunes its step for. Raise it towards 1 against divergences. Default: 0.8.</summary>
    public double TargetAcceptance { get; init; } = 0.8;

    /// <summary>Receives progress. A notebook shows a bar without it.</summary>
    public IProgress<FitProgress>? Progress { get; init; }

    internal void Validate(int dimension)
    {
        Require(Chains is >= 1 and <= 1000, "The number of chains must be from 1 to 1,000.");
        Require(Warmup is >= 0 and <= 100_000_000, "The warm-up must be from 0 to 100,000,000 iterations.");
        Require(Draws >= 12, "Keep at least 12 draws in each chain: with fewer, convergence cannot be judged.");
        Require(Threads is null or >= 1, "The number of threads must be at least 1.");
        Require(TargetAcceptance is > 0 and < 1, "The target acceptance rate must lie between 0 and 1.");
        Require(
            (double)Chains * Draws * (dimension + 4) <= MostNumbersKept,
            $"{Format.Count(Chains, "chain")} of {Format.Count(Draws)} draws are too many to keep. " +
            $"For this model the limit is {Format.Count(MostNumbersKept / (dimension + 4))} draws in all.");
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new DeteriorationException(message);
        }
    }
}
