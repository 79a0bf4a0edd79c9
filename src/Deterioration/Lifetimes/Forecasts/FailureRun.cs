using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// One simulated future of a fleet. A few failures are followed one by one, in exact time. A crowd is dealt out to short steps of time
/// by binomial draws, so that its size costs nothing.
/// </summary>
internal sealed class FailureRun(FailurePeriods periods, RandomStream random)
{
    /// <summary>The most failures that are followed one by one.</summary>
    public const int Few = 40;

    // Only a draw with absurdly short lives reaches this many replacements in a row, and it must end.
    private const int MostRenewals = 1000;

    private readonly double horizon = periods.Horizon;
    private LifeCurve life;
    private FailureSteps steps;

    // The replacements that start in each step and are not yet followed. Empty until a crowd needs steps.
    private long[] starts = [];

    /// <summary>The failures in each period of the devices now in service.</summary>
    public long[] First { get; } = new long[periods.Count];

    /// <summary>The failures in each period of their replacements.</summary>
    public long[] Later { get; } = new long[periods.Count];

    /// <summary>Adds the failures of devices with one lifetime distribution.</summary>
    public void Add(LifeCurve curve, (double Age, int Count)[] cohorts)
    {
        (life, starts) = (curve, []);
        foreach (var (age, count) in cohorts)
        {
            var reached = life.CumulativeHazard(age);
            var chance = FailureSteps.Chance(life, age, reached, horizon);
            var failing = random.Binomial(count, chance);
            if (failing > Few)
            {
                DealCohort(failing, age);
                continue;
            }

            for (var i = 0; i < failing; i++)
            {
                var time = FailureSteps.Wait(life, age, reached, chance * random.Uniform(), horizon);
                First[PeriodOf(time)]++;
                Follow(time);
            }
        }

        if (periods.Replace && starts.Length > 0)
        {
            DealReplacements();
        }
    }

    /// <summary>Adds all its failures to counts for each period, which are followed by the totals to the end of each.</summary>
    public long[] AddTo(long[] counts)
    {
        var total = 0L;
        for (var n = 0; n < periods.Count; n++)
        {
            total += First[n] + Later[n];
            counts[n] += First[n] + Later[n];
            counts[periods.Count + n] += total;
        }

        return counts;
    }

    private int PeriodOf(double time) => Math.Min(periods.Count - 1, (int)(time / periods.Length));

    // The replacements in one place, from the time at which the first starts.
    private void Follow(double time)
    {
        for (var renewal = 0; periods.Replace && renewal < MostRenewals; renewal++)
        {
            time += life.AgeAt(random.Exponential());
            if (!(time < horizon))
            {
                return;
            }

            Later[PeriodOf(time)]++;
        }
    }

    private void DealCohort(long failing, double age)
    {
        if (starts.Length == 0)
        {
            steps = FailureSteps.For(life, periods);
            starts = new long[steps.Count];
        }

        Span<double> chances = stackalloc double[steps.Count];
        steps.FillChances(age, chances);
        Deal(failing, chances, 0, First);
    }

    private void DealReplacements()
    {
        double[]? chances = null;
        for (var step = 0; step < starts.Length; step++)
        {
            // Some fail within their own step, and are replaced there again.
            for (var renewal = 0; starts[step] > Few && renewal < MostRenewals; renewal++)
            {
                chances ??= steps.NewChances();
                var remaining = chances.AsSpan(0, starts.Length - step);
                var failing = random.Binomial(starts[step], remaining[^1]);
                starts[step] = 0;
                Deal(failing, remaining, step, Later);
            }

            for (var i = 0; i < Math.Min(Few, starts[step]); i++)
            {
                Follow((step + random.Uniform()) * steps.Length);
            }
        }
    }

    // Shares out failures among the steps from the first given, by the chances of failing by each one's end.
    private void Deal(long failing, ReadOnlySpan<double> chances, int first, long[] counts)
    {
        var before = 0.0;
        for (var i = 0; failing > 0; i++)
        {
            var here = chances[i] >= chances[^1] ? failing : random.Binomial(failing, Math.Max(0, chances[i] - before) / (chances[^1] - before));
            counts[(first + i) / steps.InPeriod] += here;
            starts[first + i] += here;
            (failing, before) = (failing - here, chances[i]);
        }
    }
}
