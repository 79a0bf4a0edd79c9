using System.Collections;
using Deterioration.Lifetimes;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>The better policy for each type of a fleet.</summary>
public sealed class FleetDecisions : Result, IReadOnlyList<FleetDecision>
{
    private readonly FleetDecision[] decisions;

    internal FleetDecisions(DeviceTypes types, FleetDecision[] decisions) => (Types, this.decisions) = (types, decisions);

    /// <summary>The number of types.</summary>
    public int Count => decisions.Length;

    internal DeviceTypes Types { get; }

    /// <summary>One type's decision, by its place from 0.</summary>
    public FleetDecision this[int index] => decisions[index];

    /// <summary>One type's decision, by name.</summary>
    public FleetDecision this[string name] => decisions[Types.Fit.IndexOfType(name)];

    /// <summary>The whole fleet's failures from new: with every type replaced one by one, and with batches for the types where they were chosen.</summary>
    /// <param name="horizon">How far to look.</param>
    /// <param name="period">The time that each row covers.</param>
    public SparesForecast ExpectedFailures(double horizon, double period = 1) => new(
        "the whole fleet", [.. decisions.Select(each => (each.Type, each.Type.DeviceCount, each.BatchInterval))], horizon, period, decisions[0].Terms.InspectionInterval);

    /// <inheritdoc/>
    public IEnumerator<FleetDecision> GetEnumerator() => decisions.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal override Report Describe() => FleetDecision.Describe(decisions);
}
