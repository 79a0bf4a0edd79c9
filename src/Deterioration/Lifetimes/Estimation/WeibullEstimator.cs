using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>Estimates a <see cref="WeibullModel"/> from one fleet, and gathers what to warn of.</summary>
internal sealed class WeibullEstimator(WeibullModel model, Fleet fleet, bool asPrinted, CancellationToken token) : IEstimator
{
    private readonly WeibullSearch search = new(model, fleet, token);

    public WeibullLayout Layout => search.Layout;

    public Estimation Maximize()
    {
        fleet.RequireFailure();
        var mode = search.Maximum();
        WeibullWarnings.RequireFinite(mode, Layout, fleet);
        return Estimation.Maximum(mode) with { Warnings = [.. DataWarnings(), .. WeibullWarnings.OfMaximum(mode, Layout)] };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        var density = new PriorDensity(prior, Layout.Definitions, model.Defaults(), WeibullAnchors.Of(Layout, fleet));
        if (density.IsFlat(0) || MayHideFailures())
        {
            fleet.RequireFailure();
        }

        var (chains, mode) = new WeibullSampling(Layout, fleet, density, options, token).Run(search, asPrinted);
        string?[] warnings =
        [
            asPrinted ? WeibullWarnings.AsPrinted : null,
            .. DataWarnings(),
            .. fleet.Failures > 0 ? WeibullWarnings.OfOneSidedEffects(fleet) : [],
            .. density.Warnings(mode),
            Layout.HasCopula ? DependenceWarning(chains) : null,
        ];
        return Estimation.Sampled(chains, prior, options) with { Point = Centre(chains), Warnings = [.. warnings.OfType<string>()] };
    }

    // Failures in rows that were left out, or several kinds of event, point to a misread file rather than to a reliable fleet.
    private bool MayHideFailures() => fleet.Data.Labels is { } labels
        && (Enumerable.Range(0, fleet.Data.Records.Count).Any(labels.IsFailure) || labels.Others(fleet.Data.Rows).Count > 1);

    // The mean of the raw intercept and of the log shape would be another distribution in each unit.
    private double[] Centre(Chains chains)
    {
        var chart = new AnchorChart(WeibullAnchors.Of(Layout, fleet, chains), Layout.Definitions);
        return chart.ToPoint(Samples.Mean(Array.ConvertAll(chains.Pooled(), draw => chart.ToInner(draw))));
    }

    private IEnumerable<string> DataWarnings() => [.. fleet.Data.Warnings, .. WeibullWarnings.OfData(Layout, fleet)];

    private string? DependenceWarning(Chains chains)
    {
        var limits = Samples.Interval([.. chains.Pooled().Select(draw => draw[Layout.Dependence])], 0.95);
        return WeibullWarnings.OfDependence(Layout, limits.Lower, limits.Upper);
    }
}
