using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

public sealed partial class FailureLog
{
    /// <summary>
    /// This log and a later one. A system that is in both continues its history, so its later rows must all come after its earlier ones.
    /// Simulated systems are always new ones.
    /// </summary>
    public FailureLog Append(FailureLog more)
    {
        ArgumentNullException.ThrowIfNull(more);
        var simulated = IsSimulated || more.IsSimulated;
        var systems = new OrderedDictionary<string, SystemHistory>(Systems.Select(system => KeyValuePair.Create(system.Name, system)));
        foreach (var later in more.Systems)
        {
            var name = simulated ? CellText.Unused(later.Name, systems.ContainsKey) : later.Name;
            systems[name] = systems.TryGetValue(name, out var earlier) ? Continued(earlier, later) : new(name, later.Failures, later.End);
        }

        return new([.. systems.Values], Tally.Sum(LeftOut, more.LeftOut), [.. Warnings.Union(more.Warnings)], simulated);
    }

    private static SystemHistory Continued(SystemHistory earlier, SystemHistory later) => later.Failures.Append(later.End).First() is var next && next > earlier.End
        ? new(earlier.Name, [.. earlier.Failures, .. later.Failures], later.End)
        : later.Failures.Count == 0 && next == earlier.End ? earlier
        : throw new DeteriorationException(
            $"System {CellText.Quote(earlier.Name)} was observed up to age {Format.Plain(earlier.End)}, and the later log has it at age {Format.Plain(next)}. " +
            "If that log repeats the earlier events, fit it alone. If this is another system, give it another name.");
}
