namespace Deterioration.Repairable;

/// <summary>
/// What to do when one system has several failures at one recorded age, in several rows or by a count. A gap of 0 would make the
/// likelihood 0 or infinite, except that of a Poisson process. So if no choice is made, a Poisson process takes the failures at their
/// recorded age, and any other process spreads them.
/// </summary>
public sealed class Ties
{
    private Ties(double? resolution) => Resolution = resolution;

    /// <summary>Count them as one failure, as for one repair visit. The other rows are left out and counted.</summary>
    public static Ties Merge { get; } = new(null);

    /// <summary>Refuse the log, naming the first tie.</summary>
    public static Ties Refuse { get; } = new(null);

    internal double? Resolution { get; }

    /// <summary>Keep every failure, spacing them evenly over the last step of the clock before the recorded age, in every model.</summary>
    /// <param name="resolution">That step, in the file's unit. By default, the least difference between two ages in the log.</param>
    public static Ties Spread(double? resolution = null) => new(resolution is { } step ? Check.Positive(step, "The resolution of the ages") : null);
}
