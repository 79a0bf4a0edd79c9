using System.Collections.Concurrent;
using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The expected failures of replacements in exact time, from the renewal function. Lives of one shape share its solution.</summary>
internal sealed class ReplacementMeans(FailurePeriods periods)
{
    private const double Tolerance = 1e-7;

    private readonly ConcurrentDictionary<LifeCurve, RenewalSolver> solvers = [];

    /// <summary>For each period, and then in total to the end of each.</summary>
    public double[] Of(LifeCurve life, (double Age, int Count)[] cohorts)
    {
        var means = new double[2 * periods.Count];
        for (var (n, before) = (0, 0.0); n < periods.Count && periods.Replace; n++)
        {
            var total = cohorts.Sum(cohort => cohort.Count * Until((n + 1) * periods.Length, life, cohort.Age));
            (means[n], means[periods.Count + n], before) = (total - before, total, total);
        }

        return means;
    }

    // The renewals in the time that is left after the first failure, averaged over the quantiles of that failure.
    private double Until(double time, LifeCurve life, double age)
    {
        var solver = solvers.GetOrAdd(
            life with { LogRate = 0, ReferenceTime = 1 },
            standard => new RenewalSolver(x => FailureSteps.Chance(standard, 0, 0, x), tail: standard.Survival));
        var scale = life.ReferenceTime * Math.Exp(-life.LogRate / life.Shape);
        var reached = life.CumulativeHazard(age);
        var chance = FailureSteps.Chance(life, age, reached, time);
        double Renewals(double share) => solver.Value((time - FailureSteps.Wait(life, age, reached, chance * share, time)) / scale);
        return chance * Integrate.DoubleExponential(Renewals, 0, 1, Tolerance * solver.Value(time / scale));
    }
}
