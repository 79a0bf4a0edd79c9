using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Repairable;

/// <summary>
/// Works out each system's outlook. A case is one plausible set of parameters, with one factor from its distribution given those and the system's
/// history. Limits are quantiles over the cases. The cases' probabilities are spread evenly, not at random, so a few hundred give steady limits.
/// </summary>
internal sealed class SystemForecaster
{
    private const int MostCases = 2000, FewestCases = 250, CasesInAll = 250_000;

    // Multiples of these, from the plastic number, fill a square evenly.
    private const double FactorStride = 0.7548776662466927, WaitStride = 0.5698402909980532;

    private readonly TrendRenewalFit fit;
    private readonly IReadOnlyList<SystemHistory> systems;
    private readonly TrendRenewalLikelihood likelihood;
    private readonly double horizon;
    private readonly Func<TrendRenewalProcess, double>? bestAge;

    /// <param name="fit">A fit to a log.</param>
    /// <param name="horizon">The time over which to count failures.</param>
    /// <param name="bestAge">Gives a process's best replacement age, if that is wanted.</param>
    public SystemForecaster(TrendRenewalFit fit, double? horizon, Func<TrendRenewalProcess, double>? bestAge)
    {
        (this.fit, systems, this.bestAge) = (fit, fit.Observed.Systems, bestAge);
        this.horizon = Check.Positive(horizon ?? (fit.Observed.OldestAge / 10), "The horizon");
        likelihood = new TrendRenewalLikelihood(fit.Coordinates, fit.Observed);
    }

    public SystemOutlooks Run()
    {
        var count = Math.Clamp(CasesInAll / systems.Count, FewestCases, MostCases);
        using var supervision = new Supervision("Forecasting", systems.Count, null, default);
        var central = Workers.Map(systems.Count, AtEstimates);
        var outlooks = TrendRenewalFit.Plausibly(() =>
        {
            var points = fit.Thinned(count);
            var processes = Array.ConvertAll(points, fit.Draw);
            return Workers.Map(systems.Count, system =>
            {
                var random = new RandomStream(1, system);
                Case[] cases = [.. Enumerable.Range(0, count).Select(i => CaseOf(system, i, points[i % points.Length], processes[i % points.Length], random))];
                supervision.Step();
                return WithLimits(central[system], cases);
            });
        });
        return new SystemOutlooks(fit, horizon, outlooks);
    }

    private SystemOutlook AtEstimates(int system)
    {
        var (history, point) = (systems[system], fit.Estimation.Point);
        var trend = fit.Coordinates.TrendAt(point, history.Terms);
        var factor = Integrated(system, point).Mean;
        var failures = Integrated(system, point, each => new SystemFuture(Own(fit.Process, trend, each), history, horizon).ExpectedFailures()).Mean;
        var process = Own(fit.Process, trend, factor);
        return new SystemOutlook(history, process)
        {
            Factor = Estimate.Exact(factor),
            NextFailures = Estimate.Exact(failures),
            ReplacementAge = bestAge is null ? null : Estimate.Exact(bestAge(process)),
        };
    }

    // A factor can round to 0, and a trend cannot.
    private static TrendRenewalProcess Own(TrendRenewalProcess process, Trend trend, double factor) => process.OfOne(trend.Times(Math.Max(factor, 1e-12)));

    private Case CaseOf(int system, int number, double[] point, TrendRenewalProcess process, RandomStream random)
    {
        var integral = Integrated(system, point);
        var factor = integral.Quantile((0.5 + (number * FactorStride)) % 1);
        var trend = fit.Coordinates.TrendAt(point, systems[system].Terms);
        var own = Own(process, trend, factor);
        var future = new SystemFuture(own, systems[system], horizon);
        return new Case(
            factor,
            integral.Mean,
            future.NextFailure((0.5 + (number * WaitStride)) % 1),
            IsAveraged ? future.ExpectedFailures() : 0,
            future.DrawFailures(random),
            bestAge?.Invoke(own) ?? 0);
    }

    // A posterior's means are over its draws, and any other fit's are at its estimates.
    private bool IsAveraged => fit.Method == FitMethod.Posterior && !fit.IsPlugIn;

    private FactorIntegral Integrated(int system, double[] point, Func<double, double>? function = null)
    {
        var evaluation = likelihood.At(point);
        return double.IsFinite(evaluation.Integrate(system, function).Value) ? evaluation.Factor
            : throw new DeteriorationException($"The factor of system {systems[system].Name} cannot be computed.");
    }

    private SystemOutlook WithLimits(SystemOutlook central, Case[] cases)
    {
        // A count's limits are whole numbers, which hold at least the level between them.
        var counts = Over(each => each.Failures);
        return central with
        {
            Factor = Over(each => each.Factor) with { Value = IsAveraged ? cases.Average(each => each.MeanFactor) : central.Factor.Value },
            NextFailure = Over(each => each.NextFailure),
            NextFailures = new(
                IsAveraged ? cases.Average(each => each.ExpectedFailures) : central.NextFailures.Value, Math.Floor(counts.Lower), Math.Ceiling(counts.Upper)),
            ReplacementAge = central.ReplacementAge is { } age ? Over(each => each.BestAge) with { Value = age.Value } : null,
        };

        Estimate Over(Converter<Case, double> quantity) => Samples.Interval(Array.ConvertAll(cases, quantity), fit.Level);
    }

    private readonly record struct Case(double Factor, double MeanFactor, double NextFailure, double ExpectedFailures, double Failures, double BestAge);
}
