using Deterioration.Repairable;

namespace Deterioration.Policies;

/// <summary>
/// Finds the replacement interval of least cost over all intervals. The paper's argument for a single minimum needs a rising renewal density,
/// but a hyperexponential's falls and a peaked distribution's oscillates. So this scans, and refines every dip.
/// </summary>
/// <param name="process">The failures.</param>
/// <param name="repairCost">c₁.</param>
/// <param name="replacementCost">c₂.</param>
/// <param name="cost">The cost per unit time of an interval, which may be infinite. It must be at least (c₁ (Λ(t) / μ - 2) + c₂) / t, and at least c₂ / t.</param>
internal sealed class IntervalSearch(TrendRenewalProcess process, double repairCost, double replacementCost, Func<double, double> cost)
{
    // Wald's identity gives M(x) ≥ x / μ - 1. Bartholomew's approximation can only be shown to stay within 2.
    private const double Shortfall = 2;
    private const double Growth = 1.2;

    private readonly Trend trend = process.Trend;
    private readonly double mean = process.Renewal.Mean;
    private readonly double spread = Math.Clamp(Math.Sqrt(process.Renewal.Variance) / process.Renewal.Mean, 1e-3, 1);

    /// <summary>The best interval; infinite if nothing beats never replacing.</summary>
    public double Minimize()
    {
        var costOfNever = cost(double.PositiveInfinity);
        var best = (Interval: double.PositiveInfinity, Cost: costOfNever);
        if (costOfNever == 0)
        {
            return best.Interval;
        }

        var usual = trend.AgeAt(mean * (1 + (replacementCost / repairCost)));
        if (!(mean < 1e100 && usual is > 1e-300 and < 1e300))
        {
            throw new DeteriorationException($"The search for an optimum cannot work with {trend} and gaps that are {process.Renewal}: the ages are too extreme.");
        }

        // Replacements alone cost c₂ / t, which rules out every shorter interval.
        var first = replacementCost / Math.Min(costOfNever, cost(usual));
        var (before, at) = ((Age: first, Cost: double.PositiveInfinity), (Age: first, Cost: cost(first)));
        for (var finished = false; !finished;)
        {
            finished = NothingBetterBeyond(at.Age, Math.Min(best.Cost, at.Cost));
            var nextAge = finished ? at.Age : Next(at.Age);
            var next = (Age: nextAge, Cost: finished ? double.PositiveInfinity : cost(nextAge));
            if (at.Cost <= before.Cost && at.Cost <= next.Cost && Refine(before.Age, next.Age) is var dip && dip.Cost < best.Cost * (1 - 1e-12))
            {
                best = dip;
            }

            (before, at) = (at, next);
        }

        return best.Interval;
    }

    // The n-th failure is spread over √n standard deviations, and the ripples that the failures leave in M have died away once that reaches μ.
    private double Next(double age)
    {
        var x = trend.Cumulative(age);
        var width = spread * Math.Sqrt(Math.Max(1, x / mean));
        return Math.Min(Growth * age, trend.AgeAt(width < 1 ? x + (mean * width / 4) : Growth * x));
    }

    private bool NothingBetterBeyond(double age, double best)
    {
        var renewals = trend.Cumulative(age) / mean;
        var lowerBound = ((repairCost * (renewals - Shortfall)) + replacementCost) / age;

        // With no trend only the ripples can make a dip. With one, the limit is where M has no digits left for c₂.
        var farthest = double.IsFinite(trend.FinalIntensity) ? 100 + (1 / (spread * spread)) : 1e15 * (1 + (replacementCost / repairCost));

        // Λ is convex, so once the bound rises it goes on rising.
        return renewals > farthest || (lowerBound >= best && repairCost * trend.Intensity(age) / mean >= lowerBound);
    }

    // Golden sections: the cost is only as smooth as the pieces of its renewal function.
    private (double Interval, double Cost) Refine(double low, double high)
    {
        const double Section = 0.3819660112501051;
        var inner = low + (Section * (high - low));
        var least = cost(inner);
        while (high - low > 1e-9 * high)
        {
            var trial = inner + (Section * (high - inner > inner - low ? high - inner : low - inner));
            var value = cost(trial);
            if (value < least)
            {
                (low, high) = trial > inner ? (inner, high) : (low, inner);
                (inner, least) = (trial, value);
            }
            else
            {
                (low, high) = trial > inner ? (low, trial) : (trial, high);
            }
        }

        return (inner, least);
    }
}
