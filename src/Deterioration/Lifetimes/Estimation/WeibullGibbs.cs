using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// The paper's Metropolis-within-Gibbs sampler (Figure 3): each β, m, φ, ψ, a, each ε, then each ρ. The paper names no proposal.
/// Here it is a random walk on the layout's coordinates, whose steps are tuned during warm-up.
/// </summary>
/// <remarks>
/// Those steps alone crawl, since the data fix the products γε and mρ, and each type's place along its ridge. So a sweep ends with three
/// Metropolis moves that the paper does not have, one along each of these directions. They leave the posterior as it is.
/// </remarks>
internal sealed class WeibullGibbs : IChain
{
    /// <summary>Successive sweeps differ little, so only one in this many is a draw.</summary>
    public const int SweepsPerDraw = 10;

    private readonly WeibullLayout layout;
    private readonly TypeSums[] types;
    private readonly double[] weights;
    private readonly PriorDensity prior;
    private readonly AnchorChart chart;
    private readonly RandomStream random;
    private readonly IntervalFactor intervals = new();
    private readonly double[] point, steps, before;
    private Terms[] current, proposed;
    private Population population;
    private int sweeps;

    /// <param name="layout">The coordinates.</param>
    /// <param name="types">The data.</param>
    /// <param name="weights">How many times each type's density of ε and ρ counts: once, unless the printed posterior is wanted.</param>
    /// <param name="prior">The prior of the shared parameters.</param>
    /// <param name="chart">Keeps the cumulative hazard at typical covariates and ages as it is while a slope or the shape moves.</param>
    /// <param name="start">A first draw.</param>
    /// <param name="covariance">Roughly that of the shared parameters.</param>
    /// <param name="random">The chain's stream.</param>
    public WeibullGibbs(
        WeibullLayout layout, TypeSums[] types, double[] weights, PriorDensity prior, AnchorChart chart, double[] start, double[][] covariance, RandomStream random)
    {
        (this.layout, this.types, this.weights, this.prior, this.chart, this.random, point) = (layout, types, weights, prior, chart, random, start);
        steps = [.. start.Select((_, j) => j < layout.Count ? Math.Sqrt(covariance[j][j]) : 0.3), .. Enumerable.Repeat(0.1, start.Length)];
        before = new double[start.Length];
        population = layout.Population(point);
        (current, proposed) = (new Terms[types.Length], new Terms[types.Length]);
        for (var i = 0; i < types.Length; i++)
        {
            current[i] = Recompute(i, population, default, exposure: true, frailty: true);
        }
    }

    public ReadOnlySpan<double> Advance(bool warmingUp)
    {
        for (var sweep = 0; sweep < SweepsPerDraw; sweep++)
        {
            var tuning = warmingUp ? 1 / Math.Sqrt(++sweeps) : 0;
            for (var j = 0; j < layout.Count; j++)
            {
                UpdateShared(j, null, tuning);
            }

            for (var i = 0; i < types.Length && layout.SpeedVaries; i++)
            {
                UpdateType(i, layout.SpeedOf(i), false, tuning);
            }

            for (var i = 0; i < types.Length && layout.AccelerationVaries; i++)
            {
                UpdateType(i, layout.AccelerationOf(i), false, tuning);
            }

            MoveAlongRidges(tuning);
        }

        return point;
    }

    private void MoveAlongRidges(double tuning)
    {
        if (layout.SpeedVaries)
        {
            UpdateShared(0, layout.SpeedOf, tuning);
        }

        if (layout.AccelerationVaries)
        {
            UpdateShared(layout.Shape, layout.AccelerationOf, tuning);
        }

        for (var i = 0; i < types.Length && layout.PerType == 2; i++)
        {
            UpdateType(i, layout.AccelerationOf(i), true, tuning);
        }
    }

    // Each type's coordinate that is named by `against` takes the opposite step.
    private void UpdateShared(int place, Func<int, int>? against, double tuning)
    {
        var (move, gain) = (place + (against is null ? 0 : point.Length), -prior.Add(point, []));
        var step = steps[move] * random.Normal();
        point.CopyTo(before, 0);
        if (against is null)
        {
            chart.Move(point, place, point[place] + step);
        }
        else
        {
            point[place] += step;
        }

        var moved = layout.Admits(point) ? layout.Population(point) : null;
        gain += moved is null ? double.NegativeInfinity : prior.Add(point, []);
        for (var i = 0; i < types.Length && moved is not null; i++)
        {
            if (against is not null)
            {
                point[against(i)] -= step;
            }

            proposed[i] = Recompute(i, moved, current[i], exposure: against is null && place > 0 && place <= layout.Shape, frailty: against is not null || place > layout.Shape);
            gain += proposed[i].Total - current[i].Total;
        }

        if (Accept(move, gain, tuning))
        {
            (population, current, proposed) = (moved!, proposed, current);
        }
        else
        {
            before.CopyTo(point, 0);
        }
    }

    // Along the ridge, ε changes with ρ so that the type's expected number of failures does not. The Jacobian of that shear is 1.
    private void UpdateType(int i, int place, bool alongRidge, double tuning)
    {
        var (move, partner) = alongRidge ? (place + point.Length, layout.SpeedOf(i)) : (place, place);
        var (old, oldPartner, terms) = (point[place], point[partner], current[i]);
        point[place] += steps[move] * random.Normal();
        if (alongRidge)
        {
            terms = Recompute(i, population, terms, exposure: true, frailty: false);
            point[partner] += LogLevel(types[i], current[i]) - LogLevel(types[i], terms);
        }

        terms = Recompute(i, population, terms, exposure: !alongRidge && place == layout.AccelerationOf(i), frailty: true);
        if (Accept(move, terms.Total - current[i].Total, tuning))
        {
            current[i] = terms;
        }
        else
        {
            (point[place], point[partner]) = (old, oldPartner);
        }
    }

    // A type whose devices were all found failed has no exposure, so the hazard at its last inspection is added.
    private static double LogLevel(TypeSums type, Terms terms) =>
        type.Intervals is null ? terms.LogExposure : Vectors.LogSumExp(terms.LogExposure, terms.Shape * type.Intervals.Latest);

    // A random walk in one dimension does best when it accepts 44% of its steps.
    private bool Accept(int move, double gain, double tuning)
    {
        var accepted = gain > -random.Exponential();
        steps[move] *= 1 + (tuning * (accepted ? 0.56 : -0.44));
        return accepted;
    }

    private Terms Recompute(int i, Population at, Terms old, bool exposure, bool frailty)
    {
        var (type, logSpeed, logAcceleration) = (types[i], WeibullLayout.At(point, layout.SpeedOf(i)), WeibullLayout.At(point, layout.AccelerationOf(i)));
        var (logRate, logShape) = (type.Offset(at.Coefficients) + logSpeed, at.LogShape + logAcceleration);
        var shape = exposure ? Math.Exp(logShape) : old.Shape;
        var logExposure = exposure ? type.Exposure.Log(shape, at.Slopes, out _, []) : old.LogExposure;
        var logFrailty = frailty ? weights[i] * (at.LogDensity(logSpeed, logAcceleration) - logSpeed - logAcceleration) : old.LogFrailty;
        var data = type.Constant(at.Slopes) + (type.ExactFailures * (logRate + logShape)) + (shape * type.FailureTimes) - Math.Exp(logRate + logExposure);
        if (type.Intervals is not null)
        {
            intervals.Set(type.Intervals, shape, at.Slopes);
            data += intervals.At(logRate, []).Value;
        }

        return new Terms(shape, logExposure, logFrailty, data + logFrailty + logSpeed + logAcceleration);
    }

    // The density of ε and ρ is kept apart from the Jacobian of their logs, which counts once whatever the weight.
    private readonly record struct Terms(double Shape, double LogExposure, double LogFrailty, double Total);
}
