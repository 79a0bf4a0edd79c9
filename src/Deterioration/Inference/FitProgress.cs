namespace Deterioration.Inference;

/// <summary>How far a long computation has come.</summary>
/// <param name="Task">What is being done, such as "Sampling".</param>
/// <param name="Done">The steps finished.</param>
/// <param name="Total">The steps in all.</param>
public readonly record struct FitProgress(string Task, long Done, long Total);
