using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// One simulated future of a fleet. A few failures are followed one by one, in exact time. A crowd is dealt out to short steps of time
/// by binomial draws, so that its size costs nothing, and its replacements start at a uniform time within their step.
/// </summary>
internal sealed class FailureRun(int periods, double period, bool replace, RandomStream random)
{
    private const int Few = 40;
    private const int FewestSteps = 40, MostSteps = 400;

    // Only a draw with absurdly short lives reaches this many replacements in a row, and it must end.
    private const int MostRenewals = 1000;

    private readonly double horizon = periods * period;
    private LifeCurve life;

    // The replacements that start in each step and are not yet followed. Empty until a crowd needs steps.
    private long[] starts = [];

    /// <summary>The failures in each period of the devices now in service.</summary>
    public long[] First { get; } = new long[periods];

    /// <summary>The failures in each period of their replacements.</summary>
    public long[] Later { get; } = new long[periods];

    private double Step => horizon / starts.Length;

    /// <summary>The chance of failing within a time, after an age whose cumulative hazard is given.</summary>
    public static double Chance(in LifeCurve life, double age, double reached, double time) =>
        double.IsFinite(reached) ? Math.Max(0, -Precise.ExpMinusOne(reached - life.CumulativeHazard(age + time))) : 1;

    /// <summary>Adds the failures of devices with one lifetime distribution.</summary>
    public void Add(LifeCurve curve, (double Age, int Count)[] cohorts)
    {
        (life, starts) = (curve, []);
        foreach (var (age, count) in cohorts)
        {
            var reached = life.CumulativeHazard(age);
            var chance = Chance(life, age, reached, horizon);
            var failing = random.Binomial(count, chance);
            if (failing > Few)
            {
                DealCohort(failing, age, reached);
                continue;
            }

            for (var i = 0; i < failing; i++)
            {
                var failsAt = life.AgeAt(reached - Precise.LogOnePlus(-chance * random.Uniform()));
                var time = double.IsFinite(failsAt) ? Math.Clamp(failsAt - age, 0, horizon) : 0;
                First[PeriodOf(time)]++;
                Follow(time);
            }
        }

        if (replace && starts.Length > 0)
        {
            DealReplacements();
        }
    }

    private int PeriodOf(double time) => Math.Min(periods - 1, (int)(time / period));

    // The replacements in one place, from the time at which the first starts.
    private void Follow(double time)
    {
        for (var renewal = 0; replace && renewal < MostRenewals; renewal++)
        {
            time += life.AgeAt(random.Exponential());
            if (!(time < horizon))
            {
                return;
            }

            Later[PeriodOf(time)]++;
        }
    }

    private void DealCohort(long failing, double age, double reached)
    {
        if (starts.Length == 0)
        {
            // A step must be short beside the spread of lives, or it would blur the waves of replacement.
            var wanted = Math.Clamp(6 * horizon / Math.Max(1e-300, Math.Min(life.Life(0.75), 1e300) - Math.Min(life.Life(0.25), 1e299)), FewestSteps, MostSteps);
            starts = new long[periods * (replace ? (int)Math.Ceiling(wanted / periods) : 1)];
        }

        Span<double> chances = stackalloc double[starts.Length];
        for (var step = 0; step < chances.Length; step++)
        {
            chances[step] = Chance(life, age, reached, (step + 1) * Step);
        }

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
                chances ??= [.. Enumerable.Range(0, starts.Length).Select(NewChance)];
                var remaining = chances.AsSpan(0, starts.Length - step);
                var failing = random.Binomial(starts[step], remaining[^1]);
                starts[step] = 0;
                Deal(failing, remaining, step, Later);
            }

            for (var i = 0; i < Math.Min(Few, starts[step]); i++)
            {
                Follow((step + random.Uniform()) * Step);
            }
        }
    }

    // The chance that a device which starts within a step has failed by the end of the step so many later.
    private double NewChance(int later)
    {
        // Gauss's rule of two points, and a finer one in the root of age where the hazard may be infinite.
        const double Node = 0.21132486540518713;
        const int Pieces = 8;
        double Failed(double steps) => Chance(life, 0, 0, steps * Step);
        return later > 0 ? (Failed(later + Node) + Failed(later + 1 - Node)) / 2
            : Enumerable.Range(0, Pieces).Select(piece => (piece + 0.5) / Pieces).Average(root => 2 * root * Failed(root * root));
    }

    // Shares out failures among the steps from the first given, by the chances of failing by each one's end.
    private void Deal(long failing, ReadOnlySpan<double> chances, int first, long[] counts)
    {
        var (before, stepsInPeriod) = (0.0, starts.Length / periods);
        for (var i = 0; failing > 0; i++)
        {
            var here = chances[i] >= chances[^1] ? failing : random.Binomial(failing, Math.Max(0, chances[i] - before) / (chances[^1] - before));
            counts[(first + i) / stepsInPeriod] += here;
            starts[first + i] += here;
            (failing, before) = (failing - here, chances[i]);
        }
    }
}
