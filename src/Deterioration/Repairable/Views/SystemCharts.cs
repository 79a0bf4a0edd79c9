using Deterioration.Repairable;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of the systems of a failure log, one by one.</summary>
public static class SystemCharts
{
    private const int MostSystems = 30;

    /// <summary>The systems that are expected to fail most: each one's factor, its failures to come and its best replacement age, with their limits.</summary>
    public static GenericChart ToChart(this SystemOutlooks outlooks)
    {
        var shown = outlooks.Systems.Take(MostSystems).ToList();
        List<Plot> panels = [];
        if (outlooks.HasFactors)
        {
            panels.Add(Panel("factor", system => system.Factor).VerticalLine(1));
        }

        panels.Add(Panel($"failures in the next {Format.Significant(outlooks.Horizon)}", system => system.NextFailures));
        if (shown.Exists(system => system.ReplacementAge is { Value: < double.PositiveInfinity }))
        {
            var ages = shown.ConvertAll(system => system.ReplacementAge!.Value);
            var panel = Panel("best replacement age", system => system.ReplacementAge!.Value);
            panels.Add(ages.Max(age => age.Upper) > 30 * ages.Min(age => age.Lower) ? panel.LogX() : panel);
        }

        var title = shown.Count < outlooks.Systems.Count
            ? $"The {shown.Count} of {Format.Count(outlooks.Systems.Count)} systems that are expected to fail most"
            : "The systems, one by one";
        return Plot.Grid(panels, panels.Count, title, rowHeight: 110 + (16 * shown.Count));

        Plot Panel(string axis, Func<SystemOutlook, Estimate> quantity) => new Plot(axis, panels.Count == 0 ? "system" : null)
            .Intervals(shown.Select((_, row) => (double)row), shown.Select(quantity), null, color: 0, horizontal: true)
            .RowLabels(shown.ConvertAll(system => system.History.Name), margin: 1);
    }
}
