using Deterioration.Ratings;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>The chart of a model's factors by group or asset.</summary>
public static class FactorCharts
{
    // More names than this would not be read, and more steps than this along a band would not be seen.
    private const int MostNamed = 30, MostInBand = 400;

    /// <summary>
    /// The factors in order, the fastest first, with their intervals and each one's chance of being among the fastest tenth.
    /// Up to 30 are named. More are drawn by their rank.
    /// </summary>
    public static GenericChart ToChart(this GroupFactors factors)
    {
        ArgumentNullException.ThrowIfNull(factors);
        var title = $"{factors.Title}, with {Format.Percent(factors.Fit.Level)} intervals";
        return factors.Count <= MostNamed
            ? Plot.Grid(Named(factors), columns: 2, title, rowHeight: Math.Max(260, 110 + (20 * factors.Count)))
            : Plot.Grid(Ranked(factors), columns: 2, title, rowHeight: 340);
    }

    private static Plot[] Named(GroupFactors factors)
    {
        double[] places = [.. factors.Select((_, place) => (double)place)];
        string[] names = [.. factors.Select(each => each.Name)];
        var sizes = new Plot("Factor (1 is the mean)", null, "How fast each worsens")
            .Intervals(places, factors.Select(each => each.Factor), null, 0, horizontal: true).VerticalLine(1).LogX().RowLabels(names);
        Ticks(sizes.XAxis, factors);
        var chances = new Plot("Probability", null, "Among the fastest tenth")
            .Markers(factors.Select(each => each.ChanceAmongFastest), places, null, 1, labels: names).XRange(-0.03, 1.03).RowLabels(names);
        return [sizes, chances];
    }

    private static Plot[] Ranked(GroupFactors factors)
    {
        var count = Math.Min(factors.Count, MostInBand);
        int[] shown = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * (factors.Count - 1) / (count - 1)))];
        var (ranks, axis) = (Array.ConvertAll(shown, place => place + 1.0), $"Rank among {Format.Count(factors.Count, factors.Choice.Noun)}");
        var sizes = new Plot(axis, "Factor (1 is the mean)", "How fast each worsens")
            .Line(ranks, shown.Select(place => factors[place].Factor), null, 0).HorizontalLine(1).LogY();
        Ticks(sizes.YAxis, factors);
        var chances = new Plot(axis, "Probability", "Among the fastest tenth")
            .Markers(ranks, shown.Select(place => factors[place].ChanceAmongFastest), null, 1, labels: shown.Select(place => factors[place].Name))
            .YRange(-0.03, 1.03);
        return [sizes, chances];
    }

    private static void Ticks(Dictionary<string, object?> axis, GroupFactors factors) => LifetimeCharts.LogTicks(
        axis, Math.Min(0.9, factors.Min(each => each.Factor.Lower)), Math.Max(1.1, factors.Max(each => each.Factor.Upper)));
}
