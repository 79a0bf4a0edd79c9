namespace Deterioration.Repairable;

/// <summary>
/// What to do when one system has several failures at one recorded age, in several rows or by a count. A gap of 0 would make the
/// likelihood 0 or infinite, except that of a Poisson process, which takes the failures that are kept at their recorded age.
/// </summary>
public sealed class Ties
{
    private Ties(double? resolution) => Resolution = resolution;

    /// <summary>Count them as one failure, as for one repair visit. The other rows are left out and counted.</summary>
    public static Ties Merge { get; } = new(null);

    /// <summary>Refuse the log, naming the first tie.</summary>
    public static Ties Refuse { get; } = new(null);

    internal double? Resolution { get; }

    /// <summary>Keep every failure, spacing them evenly over the last step of the clock before the recorded age. The default.</summary>
    /// <param name="resolution">That step, in the file's unit. By default, the least difference between two ages in the log.</param>
    public static Ties Spread(double? resolution = null) => new(resolution is { } step ? Check.Positive(step, "The resolution of the ages") : null);
}
