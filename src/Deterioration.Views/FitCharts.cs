using Deterioration.Inference;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of any fit's parameters. Each takes the names of the parameters to show, and by default shows all.</summary>
public static class FitCharts
{
    // More points than pixels add nothing but size.
    private const int MostInTrace = 400;
    private const int MostInScatter = 1000;
    private const int MostPaired = 6;
    private const int MostLags = 40;

    /// <summary>Each chain's draws in order. Chains that have converged overlap, and have no trend. Long ones are thinned for drawing.</summary>
    public static GenericChart TracePlot(this Fit fit, params string[] parameters)
    {
        var chains = ChainsOf(fit, "A trace plot");
        var kept = Thinned(chains.Draws[0].Length, MostInTrace);
        return Panels(fit, parameters, "Draws of each chain", (definition, name) => chains.Select(definition.Value).Index().Aggregate(
            new Plot("Draw", title: name) { YAxis = { ["type"] = Scale(definition, [.. chains.Pooled().Select(definition.Value)]) } },
            (plot, chain) => plot.Curve(kept.Select(i => i + 1.0), kept.Select(i => Short(chain.Item[i])), ChainName(chain.Index), width: 0.8, opacity: 0.7)));
    }

    /// <summary>How much each draw depends on the one a number of steps before. The sooner it falls to zero, the more the draws are worth.</summary>
    public static GenericChart AutocorrelationPlot(this Fit fit, params string[] parameters)
    {
        var chains = ChainsOf(fit, "An autocorrelation plot");
        return Panels(fit, parameters, "Autocorrelation of each chain", (definition, name) =>
        {
            var plot = new Plot("Lag", title: name).HorizontalLine(0).YRange(-0.5, 1.05);
            foreach (var (index, chain) in chains.Select(definition.Value).Index())
            {
                var covariances = Convergence.Autocovariances(chain, Math.Min(MostLags, chain.Length / 2) + 1);
                plot.Curve(covariances.Select((_, lag) => (double)lag), covariances.Select(value => value / covariances[0]), ChainName(index), width: 1.3);
            }

            return plot;
        });
    }

    /// <summary>Each parameter's distribution: the smoothed draws, or for maximum likelihood the normal approximation behind its interval.</summary>
    public static GenericChart DensityPlot(this Fit fit, params string[] parameters)
    {
        RequireUncertainty(fit);
        return Panels(fit, parameters, DensityTitle(fit), (definition, name) => Marginals.Panel(name).Density(fit, definition, null));
    }

    /// <summary>Each parameter's posterior over its prior. A vague prior lies flat along the axis; a flat one is not drawn.</summary>
    public static GenericChart PriorPosteriorPlot(this Fit fit, params string[] parameters)
    {
        ChainsOf(fit, "A plot of prior against posterior");
        return Panels(fit, parameters, "Prior and posterior", (definition, name) => Marginals.Panel(name).Prior(fit, definition).Density(fit, definition, "Posterior"));
    }

    /// <summary>Draws of each pair of parameters against each other, to show their correlation. At most six parameters: by default the first.</summary>
    public static GenericChart PairPlot(this Fit fit, params string[] parameters)
    {
        RequireUncertainty(fit);
        var all = Choose([fit], parameters).ConvertAll(name => Definition(fit, name)!);
        var shown = all.Count >= 2 && parameters.Length <= MostPaired
            ? all.Take(MostPaired).ToList()
            : throw new DeteriorationException($"A pair plot needs from 2 to {MostPaired} parameters.");
        var kept = Thinned(fit.Points.Length, MostInScatter);
        var values = shown.ConvertAll(definition => kept.Select(i => Short(definition.Value(fit.Points[i]))).ToArray());
        var panels =
            from row in Enumerable.Range(1, shown.Count - 1)
            from column in Enumerable.Range(0, shown.Count - 1)
            select column < row ? Panel(column, row) : null;
        var title = (fit.Method == FitMethod.MaximumLikelihood ? "Draws from the normal approximation" : "Draws") + ", pair by pair" +
            (all.Count > shown.Count ? $" (the first {shown.Count} of {all.Count} parameters)" : "");
        return Plot.Grid(panels, shown.Count - 1, title, Math.Clamp(640 / (shown.Count - 1), 150, 420));

        Plot Panel(int x, int y) =>
            new Plot(shown[x].Name, shown[y].Name) { XAxis = { ["type"] = Scale(shown[x], values[x]) }, YAxis = { ["type"] = Scale(shown[y], values[y]) } }.Markers(values[x], values[y]);
    }

    /// <summary>A forest plot: each parameter's estimate and interval, on one axis.</summary>
    public static GenericChart IntervalPlot(this Fit fit, params string[] parameters)
    {
        var names = Choose([fit], parameters);
        var title = fit.Method == FitMethod.Stated ? "Stated parameters" : $"Estimates with {Format.Percent(fit.Level)} intervals";
        return new Plot(title: title) { Height = 120 + (26 * names.Count) }
            .RowLabels(names).VerticalLine(0)
            .Intervals(names.Select((_, row) => (double)row), names.Select(name => Interval(fit, name)!.Value), null, null, horizontal: true)
            .ToChart();
    }

    /// <summary>The names asked for, or all that any of the fits has.</summary>
    internal static List<string> Choose(IEnumerable<Fit> fits, string[] parameters)
    {
        var known = fits.SelectMany(fit => fit.Definitions).Select(definition => definition.Name).Distinct().ToList();
        return parameters.Except(known).FirstOrDefault() is { } unknown
            ? throw new DeteriorationException($"There is no parameter '{unknown}'. The parameters are {Format.List(known, 100)}.")
            : parameters.Length == 0 ? known : [.. parameters.Distinct()];
    }

    internal static ParameterDefinition? Definition(Fit fit, string name) => fit.Definitions.FirstOrDefault(definition => definition.Name == name);

    /// <summary>A parameter with no interval is drawn as a point.</summary>
    internal static Estimate? Interval(Fit fit, string name) => fit.Parameters.FirstOrDefault(parameter => parameter.Name == name) is { } found
        ? new Estimate(found.Estimate, found.Lower ?? found.Estimate, found.Upper ?? found.Estimate)
        : null;

    /// <summary>Small panels, in as few columns as leave the fewest gaps.</summary>
    internal static GenericChart Grid(List<Plot> panels, string title, int? rowHeight = null) =>
        Plot.Grid(panels, panels.Count switch { 4 => 2, <= 9 => 3, _ => 4 }, title, rowHeight ?? (panels.Count switch { <= 2 => 300, <= 6 => 210, _ => 165 }));

    private static GenericChart Panels(Fit fit, string[] parameters, string title, Func<ParameterDefinition, string, Plot> panel) =>
        Grid(Choose([fit], parameters).ConvertAll(name => panel(Definition(fit, name)!, name)), title);

    private static Chains ChainsOf(Fit fit, string chart) =>
        fit.Estimation.Chains ?? throw new DeteriorationException($"{chart} needs posterior draws, and this fit has none. Get them with Sample, or --method bayes.");

    private static void RequireUncertainty(Fit fit)
    {
        if (fit.Method == FitMethod.Stated || fit.IsPlugIn)
        {
            throw new DeteriorationException("These parameters are fixed values, so they have no distribution to draw. IntervalPlot shows them.");
        }
    }

    private static string DensityTitle(Fit fit) => fit.Method switch
    {
        FitMethod.MaximumLikelihood => "Normal approximation to the estimates",
        FitMethod.Prior => "Prior densities",
        _ => "Posterior densities",
    };

    // On a linear axis, a positive parameter that ranges over several powers of ten would lie flat against zero.
    private static string Scale(ParameterDefinition definition, double[] draws) => definition.Link == Link.Log && draws.Max() > 300 * draws.Min() ? "log" : "linear";

    private static string ChainName(int index) => $"Chain {Format.Count(index + 1)}";

    private static int[] Thinned(int count, int most) => [.. Enumerable.Range(0, Math.Min(count, most)).Select(i => (int)((long)i * count / Math.Min(count, most)))];

    // Seven digits, which halves the size of a chart of draws.
    private static double Short(double value) => Math.Abs(value) is > 1e-15 and < 1e15 ? (double)(decimal)(float)value : value;
}
