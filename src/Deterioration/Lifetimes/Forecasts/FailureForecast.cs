using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>The failures of the devices now in service, period by period: the number expected, with limits for the number that will be seen.</summary>
public sealed class FailureForecast : Result
{
    private const int MostPeriods = Table.MostRowsShown;
    private const int MostLives = 100;

    private readonly StandingFleet fleet;
    private readonly int periods;

    internal FailureForecast(StandingFleet fleet, double horizon, double? period, bool replace, int seed)
    {
        (this.fleet, IsReplaced) = (fleet, replace);
        periods = CountPeriods(horizon, period);
        Times = [.. Enumerable.Range(1, periods).Select(n => n * horizon / periods)];
        RequireFewRenewals(horizon);

        var plan = new FailurePeriods(periods, horizon / periods, replace);
        var crowds = Crowds.Of(fleet, plan);
        DeviceKind[] others = [.. fleet.Kinds.Except(crowds.Kinds)];

        // With 4,000 runs a tail of 2.5% has an error of a tenth of itself.
        var count = Math.Clamp(4_000_000 / (crowds.Kinds.Length + CostOfRun(others)), 1000, Fit.IntervalDraws);

        // The mean number of replacements that fail needs runs at the estimate. In a large fleet a few give it to many digits.
        var centralCount = replace && fleet.HasCentre ? Math.Clamp(40_000_000 / fleet.Count, 20, count) : 0;
        using var supervision = new Supervision("Forecasting", count + centralCount, null, default);
        var runs = Simulate(count, (kind, run) => fleet.Curve(kind, run, count));
        var central = centralCount > 0 ? Simulate(centralCount, (kind, _) => fleet.Centre(kind)) : runs;
        double[] expected = [.. ExpectedFirst().Select((first, n) => first + crowds.Later[n] + central.Average(run => run.Later[n]))];
        var counts = Workers.Map(count, run => runs[run].AddTo(crowds.Draw(run, count, new RandomStream(seed, -1 - run))));
        Failures = [.. expected.Select((mean, n) => Limits(mean, counts.Select(run => run[n])))];
        Totals = [.. expected.Select((_, n) => Limits(expected.Take(n + 1).Sum(), counts.Select(run => run[periods + n])))];

        FailureRun[] Simulate(int times, Func<DeviceKind, int, LifeCurve> life) => Workers.Map(times, number =>
        {
            supervision.Step();
            var run = new FailureRun(plan, new RandomStream(seed, number));
            Array.ForEach(others, kind => run.Add(life(kind, number), kind.Cohorts));
            return run;
        });
    }

    /// <summary>The end of each period, from now.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The failures in each period.</summary>
    public IReadOnlyList<Estimate> Failures { get; }

    /// <summary>The failures from now to the end of each period.</summary>
    public IReadOnlyList<Estimate> Totals { get; }

    /// <summary>Whether each failed device is replaced at once by a new one like it, which can fail too.</summary>
    public bool IsReplaced { get; }

    internal string Title => $"Failures of {Format.Count(fleet.Count, "device")} in service, {(IsReplaced ? "with" : "without")} replacement";

    /// <summary>The number of periods. It refuses a horizon that does not hold a whole number of them.</summary>
    internal static int CountPeriods(double horizon, double? period)
    {
        if (!(horizon > 0 && double.IsFinite(horizon)) || period is not (null or > 0))
        {
            throw new DeteriorationException("The horizon and the period must be positive numbers, in the unit of the ages.");
        }

        if (period is null)
        {
            return double.IsInteger(horizon) && horizon <= 50 ? (int)horizon : 10;
        }

        var periods = Math.Round(horizon / period.Value);
        return periods is >= 1 and <= MostPeriods && Math.Abs((periods * period.Value) - horizon) <= 1e-6 * horizon ? (int)periods
            : throw new DeteriorationException(
                $"The horizon, {Format.Plain(horizon)}, must be a whole number of periods of {Format.Plain(period.Value)}, and at most {MostPeriods} of them.");
    }

    internal override Report Describe() => new(Title, [
        new Table(
            ["period to", "failures", "total failures"],
            [.. Times.Select((time, n) => new[] { new Cell(Format.Plain(time), time), Counted(Failures[n]), Counted(Totals[n]) })]),
        .. fleet.Footnotes("count")]);

    private static Cell Counted(Estimate count) =>
        new(Format.Fixed(count.Value, count.Value < 10 ? 2 : 1), count, $"{Format.Count((long)count.Lower)} to {Format.Count((long)count.Upper)}");

    // In random draws. A cohort takes one, and the replacements of a crowd some hundreds, however large it is.
    private int CostOfRun(DeviceKind[] kinds)
    {
        const int CostOfCrowd = 800;
        return kinds.Sum(kind => Math.Max(kind.Cohorts.Length, IsReplaced ? Math.Min(CostOfCrowd, kind.Cohorts.Sum(cohort => cohort.Count)) : 0));
    }

    private void RequireFewRenewals(double horizon)
    {
        const int Draws = 9;
        bool IsShortLived(DeviceKind kind) => Enumerable.Range(0, Draws).Count(draw => horizon > MostLives * fleet.Curve(kind, draw, Draws).Mean) > Draws / 2;
        if (IsReplaced && fleet.Kinds.Any(IsShortLived))
        {
            throw new DeteriorationException(
                $"The horizon, {Format.Plain(horizon)}, is over {MostLives} mean lives of some devices. Give a shorter one, in the unit of the ages.");
        }
    }

    // Of the devices now in service. This needs no simulation.
    private double[] ExpectedFirst()
    {
        var cohorts = fleet.Cohorts;
        var byKind = Workers.Map(fleet.Kinds.Length, i =>
        {
            var (kind, sums) = (fleet.Kinds[i], new double[periods]);
            var lives = fleet.HasCentre ? [fleet.Centre(kind)] : fleet.Curves(kind, cohorts);
            foreach (var life in lives)
            {
                foreach (var (age, count) in kind.Cohorts)
                {
                    var (reached, before) = (life.CumulativeHazard(age), 0.0);
                    for (var n = 0; n < periods; n++)
                    {
                        var chance = FailureSteps.Chance(life, age, reached, Times[n]);
                        (sums[n], before) = (sums[n] + (count * (chance - before) / lives.Length), chance);
                    }
                }
            }

            return sums;
        });
        return [.. Enumerable.Range(0, periods).Select(n => byKind.Sum(sums => sums[n]))];
    }

    // Whole numbers, each of which leaves no more than its tail outside.
    private Estimate Limits(double expected, IEnumerable<long> counts)
    {
        long[] sorted = [.. counts.Order()];
        var outside = (int)(sorted.Length * (1 - fleet.Fit.Level) / 2);
        return new(expected, sorted[outside], sorted[^(outside + 1)]);
    }
}
