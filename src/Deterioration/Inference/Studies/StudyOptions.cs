namespace Deterioration.Inference;

/// <summary>How a <see cref="SimulationStudy"/> is run.</summary>
public sealed record StudyOptions
{
    /// <summary>The seed from which every replicate's own is derived. Default: 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The number of the first replicate, for a study that is run in parts. Default: 1.</summary>
    public int First { get; init; } = 1;

    /// <summary>The most threads to use, which does not change the results. Default: all.</summary>
    public int? Threads { get; init; }

    /// <summary>Told how many replicates are done. Default: a progress bar in a notebook.</summary>
    public IProgress<FitProgress>? Progress { get; init; }
}
