using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

public sealed partial class FailureLog
{
    /// <summary>
    /// This log and a later one. A system that is in both continues its history, so its later rows must all come after its earlier ones.
    /// It was observed in between, unless its later rows begin with a start. Simulated systems are always new ones.
    /// </summary>
    public FailureLog Append(FailureLog more)
    {
        ArgumentNullException.ThrowIfNull(more);
        var simulated = IsSimulated || more.IsSimulated;
        var systems = new OrderedDictionary<string, SystemHistory>(Systems.Select(system => KeyValuePair.Create(system.Name, system)));
        foreach (var system in more.Systems)
        {
            var name = simulated ? CellText.Unused(system.Name, systems.ContainsKey) : system.Name;
            var later = system with { Name = name, Rows = Array.ConvertAll(system.Rows, row => row + Records.Count) };
            systems[name] = systems.TryGetValue(name, out var earlier) ? Continued(earlier, later) : later;
        }

        return new([.. systems.Values], Tally.Sum(LeftOut, more.LeftOut), [.. Warnings.Union(more.Warnings)], simulated)
        {
            Records = Records.Count == 0 ? more.Records : Records.Join([Records, more.Records]),
            IsCounted = IsCounted || more.IsCounted,
            AlwaysSpreadsTies = AlwaysSpreadsTies || more.AlwaysSpreadsTies,
        };
    }

    private static SystemHistory Continued(SystemHistory earlier, SystemHistory later)
    {
        var first = later.Windows[0];
        var failure = later.Groups is [var group, ..] ? group.Age : double.PositiveInfinity;
        var next = Math.Min(failure, first.From > 0 ? first.From : first.To);
        if (next < earlier.End || failure == earlier.End)
        {
            throw new DeteriorationException(
                $"System {CellText.Quote(earlier.Name)} was observed up to age {Format.Plain(earlier.End)}, and the later log has it at age {Format.Plain(next)}. " +
                "If that log repeats the earlier events, fit it alone. If this is another system, give it another name.");
        }

        ObservationWindow[] windows = first.From > earlier.End
            ? [.. earlier.Windows, .. later.Windows]
            : [.. earlier.Windows.SkipLast(1), earlier.Windows[^1] with { To = first.To }, .. later.Windows.Skip(1)];
        var groups = later.Groups.Select(each => each with { Span = Math.Min(each.Span, each.Age - earlier.End) });
        return new(earlier.Name, [.. earlier.Groups, .. groups], windows) { Rows = [.. earlier.Rows, .. later.Rows] };
    }
}
