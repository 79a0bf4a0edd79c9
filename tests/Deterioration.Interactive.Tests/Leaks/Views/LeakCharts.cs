using Deterioration.Leaks;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of leaks.</summary>
public static class LeakCharts
{
    /// <summary>The expected leaks against length, with their band.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this ExpectedLeaks expected) =>
        new Plot("Length", "Leaks", "Leaks by length").Line(expected.Lengths, expected.Leaks).ToChart();
}
