using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Estimates a <see cref="WeibullModel"/> from one fleet, and gathers what to warn of.</summary>
internal sealed class WeibullEstimator(WeibullModel model, Fleet fleet, bool asPrinted, CancellationToken token) : IEstimator
{
    private const string AsPrinted =
        "This is the posterior as the paper prints it, and it is wrong: it counts the density of ε and ρ once for each device. Use Sample.";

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
        var dependence = Samples.Interval([.. chains.Pooled().Select(draw => WeibullLayout.At(draw, Layout.Dependence))], 0.95);
        string?[] warnings =
        [
            asPrinted ? AsPrinted : null,
            .. DataWarnings(),
            .. fleet.Failures > 0 ? WeibullWarnings.OfOneSidedEffects(fleet) : [],
            .. density.Warnings(mode),
            Layout.Dependence < 0 ? null : WeibullWarnings.OfDependence(Layout, dependence.Lower, dependence.Upper),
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

    private IEnumerable<string> DataWarnings() =>
    [
        .. fleet.Data.Warnings,
        .. fleet.Failures > 0 ? WeibullWarnings.OfData(Layout, fleet) : [NoFailures()],
    ];

    private string NoFailures()
    {
        var events = fleet.Data.Labels?.Others(fleet.Data.Rows) is [var only] ? $" (every event is {only})" : "";
        return $"None of the {Format.Count(fleet.Count, "device")} has failed{events}. The data give only a lower limit to the life, " +
            "and the rest of the posterior is the prior: state one for rate:intercept and for shape, and read lower limits.";
    }
}
