using Deterioration.Lifetimes;
using Deterioration.Numerics;

namespace Deterioration.Policies;

/// <summary>
/// The failures found in one place, from new, when a failed device is replaced at the next inspection. Renewals then fall on the
/// inspections, so the renewal equation is a finite sum: uₙ = Σ pⱼ uₙ₋ⱼ, with pⱼ the chance that a life ends in its j-th interval.
/// </summary>
internal sealed class InspectedRenewals
{
    private const int SummedIntervals = 100;

    private readonly double[] cumulative;
    private readonly double first;

    /// <param name="life">The lifetime distribution.</param>
    /// <param name="interval">The time between inspections.</param>
    /// <param name="reach">How far to solve. Beyond it failures are found at the long-run rate.</param>
    /// <param name="mostSteps">If the reach holds more inspections than this, several are taken as one step.</param>
    public InspectedRenewals(LifeCurve life, double interval, double reach, int mostSteps)
    {
        var inspections = Math.Clamp(Math.Ceiling(reach / interval), 2, 1e12);
        Stride = Math.Ceiling(inspections / mostSteps);
        var steps = (int)Math.Ceiling(inspections / Stride);

        // The chances are kept backwards, so that each sum is a dot product.
        var (chances, found, failed) = (new double[steps], new double[steps + 1], 0.0);
        (cumulative, found[0]) = (new double[steps + 1], 1);
        for (var n = 1; n <= steps; n++)
        {
            var next = -Precise.ExpMinusOne(-life.CumulativeHazard(n * Stride * interval));
            (chances[steps - n], failed) = (next - failed, next);
            found[n] = Vectors.Dot(chances.AsSpan(steps - n), found.AsSpan(0, n));
            cumulative[n] = cumulative[n - 1] + found[n];
        }

        first = -Precise.ExpMinusOne(-life.CumulativeHazard(interval));
        LongRunShare = 1 / MeanInspections(life, interval);
    }

    /// <summary>The inspections in one step.</summary>
    public double Stride { get; }

    public int Steps => cumulative.Length - 1;

    /// <summary>The share found failed at an inspection in the long run.</summary>
    public double LongRunShare { get; }

    /// <summary>The expected failures found up to and including the n-th inspection.</summary>
    public double Through(double n)
    {
        var (place, step) = (n / Stride, (int)Math.Min(n / Stride, Steps));
        return step == Steps ? cumulative[^1] + ((n - (Steps * Stride)) * LongRunShare)
            : step == 0 && n >= 1 ? double.Lerp(first, cumulative[1], (n - 1) / (Stride - 1))
            : double.Lerp(cumulative[step], cumulative[step + 1], place - step);
    }

    /// <summary>The expected share found failed at the n-th inspection.</summary>
    public double At(double n) => Through(n) - Through(n - 1);

    // The sum of the survival function over all inspections: the first terms, then Euler and Maclaurin's formula for the rest.
    private static double MeanInspections(LifeCurve life, double interval)
    {
        var (sum, last) = (0.0, 1.0);
        for (var n = 1; n <= SummedIntervals && last > 1e-12; n++)
        {
            (sum, last) = (sum + last, life.Survival(n * interval));
        }

        if (last <= 1e-12 || life.Shape < 1e-3)
        {
            return last <= 1e-12 ? sum : double.PositiveInfinity;
        }

        var (age, tail) = (SummedIntervals * interval, new GammaTail(1 / life.Shape, upper: true));
        var log = life.LogRate + (life.Shape * Math.Log(age / life.ReferenceTime)) + Math.Log(life.Shape);
        return sum + (last * (0.5 + (interval * life.Hazard(age) / 12))) + (life.Mean / interval * Math.Exp(tail.LogProbability(log, Math.Exp(log)).Value));
    }
}
