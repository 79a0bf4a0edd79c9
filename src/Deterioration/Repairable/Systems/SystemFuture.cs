using Deterioration.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Deterioration.Repairable;

/// <summary>What follows the end of a system's observation, given its whole process. The gap that was then open has already lasted a while.</summary>
internal readonly struct SystemFuture
{
    // With more failures than this, their number is taken as normal.
    private const int MostSimulated = 200;

    // Where the open gap's cumulative hazard has grown by this much, it has surely ended.
    private const double SureHazard = 30;

    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    private readonly TrendRenewalProcess process;
    private readonly RenewalDistribution renewal;

    // On the scale of Λ: the last failure, the open gap so far, and the horizon counted from the last failure.
    private readonly double last, lasted, reach;
    private readonly double hazardSoFar;

    public SystemFuture(TrendRenewalProcess process, SystemHistory history, double horizon)
    {
        (this.process, renewal) = (process, process.Renewal);

        // A Poisson process has no memory, so a failure that no window saw does not matter.
        last = process.Trend.Cumulative(renewal.IsExponential ? history.End : history.Groups.LastOrDefault().Age);
        lasted = process.Trend.Cumulative(history.End) - last;
        reach = process.Trend.Cumulative(history.End + horizon) - last;
        hazardSoFar = renewal.CumulativeHazard(lasted);
        if (!double.IsFinite(reach))
        {
            throw new DeteriorationException("The horizon is too long: the trend gives more failures than a number can hold.");
        }
    }

    /// <summary>A quantile of the age at the next failure. It is infinite where a dying trend may never bring one.</summary>
    public double NextFailure(double probability) => process.Trend.AgeAt(last + OpenGap(-Precise.LogOnePlus(-probability)));

    /// <summary>The expected number of failures: the one that ends the open gap, if that is in time, and the renewals after it.</summary>
    public double ExpectedFailures()
    {
        if (renewal.IsExponential)
        {
            return reach;
        }

        var hazard = Math.Clamp(renewal.CumulativeHazard(reach) - hazardSoFar, 0, SureHazard);
        var (chance, sum) = (-Precise.ExpMinusOne(-hazard), 0.0);
        for (var i = 0; i < Rule.Order && chance > 0; i++)
        {
            // The nodes crowd towards both ends, where the gap and M can rise like a root.
            var t = Rule.GetAbscissa(i);
            var gap = OpenGap(-Precise.LogOnePlus(-chance * t * t * (3 - (2 * t))));
            sum += Rule.GetWeight(i) * 6 * t * (1 - t) * Renewals(Math.Max(0, reach - gap));
        }

        return chance * (1 + sum);
    }

    /// <summary>One draw of the number of failures.</summary>
    public double DrawFailures(RandomStream random)
    {
        var left = reach - OpenGap(random.Exponential());
        if (left < 0)
        {
            return 0;
        }

        var mean = renewal.Mean;
        if (left > MostSimulated * mean && double.IsFinite(renewal.Variance))
        {
            return 1 + Math.Max(0, Math.Round(Normal.Sample(random, Renewals(left), Math.Sqrt(left * renewal.Variance / (mean * mean * mean)))));
        }

        var count = 0;
        for (; left >= 0; left -= renewal.Draw(random))
        {
            count++;
        }

        return count;
    }

    // Far out M is a straight line, and solving for it in every draw would make large counts costly.
    private double Renewals(double x)
    {
        var (count, spread) = (x / renewal.Mean, renewal.Variance / (renewal.Mean * renewal.Mean));
        return count > MostSimulated * Math.Max(spread, 1 / spread) ? count + ((spread - 1) / 2) : process.Renewals(x);
    }

    // The open gap's whole length, if its cumulative hazard grows by so much more.
    private double OpenGap(double hazard) => renewal.IsExponential ? hazard : Math.Max(lasted, renewal.AtCumulativeHazard(hazardSoFar + hazard));
}
