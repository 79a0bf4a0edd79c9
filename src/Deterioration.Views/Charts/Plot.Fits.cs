using Deterioration.Inference;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

// Several fits side by side.
public sealed partial class Plot
{
    /// <summary>The estimates and intervals of named fits, side by side in a panel for each parameter.</summary>
    public static GenericChart Compare(params (string Name, Fit Fit)[] fits) => Compare<Fit>(fits);

    /// <summary>The estimates and intervals of named fits, for the parameters named, or for all.</summary>
    public static GenericChart Compare<TFit>(IEnumerable<(string Name, TFit Fit)> fits, params string[] parameters)
        where TFit : Fit
    {
        var all = Named(fits);
        var panels = FitCharts.Choose(all.Select(named => named.Item), parameters).ConvertAll(parameter =>
        {
            var panel = new Plot(title: parameter) { YAxis = { ["visible"] = false } }.YRange(all.Count - 0.3, -0.7);
            foreach (var (row, (name, fit)) in all.Index())
            {
                if (FitCharts.Interval(fit, parameter) is { } estimate)
                {
                    panel.Intervals([row], [estimate], name, row, horizontal: true);
                }
            }

            return panel;
        });
        var levels = all.Where(named => named.Item.Method != FitMethod.Stated).Select(named => Format.Percent(named.Item.Level)).Distinct().ToList();
        return FitCharts.Grid(panels, levels.Count == 0 ? "Stated parameters" : $"Estimates with {string.Join(" or ", levels)} intervals", 84 + (18 * all.Count));
    }

    /// <summary>The densities of named fits, over each other in a panel for each parameter.</summary>
    public static GenericChart CompareDensities(params (string Name, Fit Fit)[] fits) => CompareDensities<Fit>(fits);

    /// <summary>The densities of named fits, for the parameters named, or for all.</summary>
    public static GenericChart CompareDensities<TFit>(IEnumerable<(string Name, TFit Fit)> fits, params string[] parameters)
        where TFit : Fit
    {
        var all = Named(fits);
        var panels = FitCharts.Choose(all.Select(named => named.Item), parameters).ConvertAll(parameter => all.Index().Aggregate(
            Marginals.Panel(parameter),
            (panel, each) => FitCharts.Definition(each.Item.Item, parameter) is { } definition ? panel.Density(each.Item.Item, definition, each.Item.Name, each.Index) : panel));
        return FitCharts.Grid(panels, "Densities");
    }

    /// <summary>Checks what is to be compared: series of one name could not be told apart.</summary>
    internal static List<(string Name, T Item)> Named<T>(IEnumerable<(string Name, T Item)> items)
    {
        var all = items.ToList();
        return all.Count > 0 && all.DistinctBy(named => named.Name).Count() == all.Count
            ? all
            : throw new DeteriorationException("Give at least one thing to compare, and each a name of its own.");
    }
}
