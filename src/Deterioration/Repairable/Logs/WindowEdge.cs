namespace Deterioration.Repairable;

/// <summary>The start or end of a window of observation.</summary>
/// <param name="Age">The age at which it falls.</param>
/// <param name="System">The system's place in the log.</param>
/// <param name="Change">What it does to the number of systems under observation: 1 or -1.</param>
internal readonly record struct WindowEdge(double Age, int System, int Change)
{
    /// <summary>All of a log's, in order of age.</summary>
    public static IEnumerable<WindowEdge> Of(FailureLog log) => log.Systems
        .SelectMany((system, i) => system.Windows.SelectMany(window => new WindowEdge[] { new(window.From, i, 1), new(window.To, i, -1) }))
        .OrderBy(edge => edge.Age);
}
