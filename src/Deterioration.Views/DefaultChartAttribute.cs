namespace Deterioration.Views;

/// <summary>Marks a static method from a <see cref="Result"/> to a chart as the way in which that result shows, in place of its tables.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class DefaultChartAttribute : Attribute
{
    /// <summary>Whether the method gives null for some results, which then show as tables.</summary>
    public bool Sometimes { get; init; }
}
