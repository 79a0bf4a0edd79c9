using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>One repairable system, observed from age 0.</summary>
public sealed record SystemHistory
{
    internal SystemHistory(string name, IReadOnlyList<double> failures, double end) => (Name, Failures, End) = (name, failures, end);

    /// <summary>Its name in the log.</summary>
    public string Name { get; }

    /// <summary>Its ages at failure, in rising order.</summary>
    public IReadOnlyList<double> Failures { get; }

    /// <summary>Its age at the end of observation.</summary>
    public double End { get; }

    /// <summary>The history in a line.</summary>
    public override string ToString() => $"System {Name}: {Format.Count(Failures.Count, "failure")}, observed up to age {Format.Significant(End)}";
}
