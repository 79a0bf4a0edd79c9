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
        var mode = search.Maximum();
        WeibullWarnings.RequireFinite(mode, Layout, fleet);
        return Estimation.Maximum(mode) with { Warnings = [.. fleet.Data.Warnings, .. WeibullWarnings.OfData(Layout, fleet), .. WeibullWarnings.OfMaximum(mode, Layout)] };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        var (chains, conflicts) = WeibullSampling.Run(model, fleet, search, prior, options, asPrinted, token);
        var dependence = Samples.Interval([.. chains.Pooled().Select(draw => WeibullLayout.At(draw, Layout.Dependence))], 0.95);
        string?[] warnings =
        [
            asPrinted ? "This is the posterior as the paper prints it, and it is wrong: it counts the density of ε and ρ once for each device. Use Sample." : null,
            .. fleet.Data.Warnings, .. WeibullWarnings.OfData(Layout, fleet), .. WeibullWarnings.OfOneSidedEffects(fleet), .. conflicts,
            Layout.Dependence < 0 ? null : WeibullWarnings.OfDependence(Layout, dependence.Lower, dependence.Upper),
        ];
        return Estimation.Sampled(chains, prior, options) with { Warnings = [.. warnings.OfType<string>()] };
    }
}
