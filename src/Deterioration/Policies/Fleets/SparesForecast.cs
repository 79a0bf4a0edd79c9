using System.Collections.Concurrent;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>Expected failures, period by period, of devices installed new at time 0. The intervals are of the expected numbers.</summary>
public sealed class SparesForecast : Result
{
    private const int MostDraws = 400;
    private const int MostPeriods = 1000;
    private const double Rounding = 1e-9;

    private readonly DeviceType first;
    private readonly string setting;

    internal SparesForecast(string name, (DeviceType Type, int Devices, double? BatchInterval)[] parts, double horizon, double period, double? inspectionInterval)
    {
        var periods = Math.Ceiling((FleetTerms.Positive(horizon, "horizon") / FleetTerms.Positive(period, "period")) * (1 - Rounding));
        double[] times = periods <= MostPeriods ? [.. Enumerable.Range(1, (int)periods).Select(n => Math.Min(horizon, n * period))]
            : throw new DeteriorationException($"The horizon holds more than {Format.Count(MostPeriods)} periods. Give a longer period.");
        (Name, Times, first) = (name, times, parts[0].Type);
        using var supervision = new Supervision("Forecasting", 0, null, default);
        var (solvers, lives) = (new ConcurrentDictionary<double, Lazy<RenewalSolver>>(), Array.ConvertAll(parts, part => part.Type.Thinned(MostDraws)));

        // For each draw, the totals so far: failures one by one, failures with batches, and spares with batches.
        var totals = Workers.Map(lives[0].Length, draw =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            var sums = Matrices.Zero(3, times.Length);
            foreach (var ((_, devices, batch), life) in parts.Zip(lives, (part, curves) => (part, curves[draw])))
            {
                var failures = inspectionInterval is { } interval ? Inspected(life, interval, horizon) : Immediate(life, horizon, solvers, exact: lives[0].Length == 1);
                var (inCycle, covered) = batch is { } length && length <= horizon * (1 + Rounding)
                    ? (failures(length), failures(length) - failures(length - (inspectionInterval ?? 0))) : (0, 0);
                for (var n = 0; n < times.Length; n++)
                {
                    var cycles = Math.Floor((times[n] / (batch ?? double.PositiveInfinity)) + Rounding);
                    var withBatches = (cycles * inCycle) + failures(Math.Max(0, times[n] - (cycles * (batch ?? 0))));
                    sums[0][n] += devices * failures(times[n]);
                    sums[1][n] += devices * withBatches;
                    sums[2][n] += devices * (withBatches + (cycles * (1 - covered)));
                }
            }

            return sums;
        });
        (OneByOne, Batch, BatchSpares) = (Summarise(0, true), Summarise(1, true), Summarise(2, true));
        (OneByOneTotal, BatchTotal) = (Summarise(0, false), Summarise(1, false));
        setting = $"{Format.Count(parts.Sum(part => part.Devices), "device")}, new at time 0. Failures are replaced " +
            (inspectionInterval is { } every ? $"at the next inspection, which comes every {Format.Plain(every)}." : "at once.") +
            (parts is [{ BatchInterval: { } only }] ? $" The batch interval is {Format.Plain(only)}."
                : $" Batches are for {Format.Count(parts.Count(part => part.BatchInterval is not null), "type")}, each at its own interval.");

        Estimate[] Summarise(int row, bool byPeriod) => [.. times.Select((_, n) =>
            first.Summarise(Array.ConvertAll(totals, sums => sums[row][n] - (byPeriod && n > 0 ? sums[row][n - 1] : 0)), null, average: true))];
    }

    /// <summary>The end of each period.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The failures in each period under one-by-one replacement, which are also the spares needed.</summary>
    public IReadOnlyList<Estimate> OneByOne { get; }

    /// <summary>The failures in each period under batch replacement.</summary>
    public IReadOnlyList<Estimate> Batch { get; }

    /// <summary>The devices installed in each period under batch replacement: for failures, and in the batches.</summary>
    public IReadOnlyList<Estimate> BatchSpares { get; }

    /// <summary>The failures up to the end of each period under one-by-one replacement.</summary>
    public IReadOnlyList<Estimate> OneByOneTotal { get; }

    /// <summary>The failures up to the end of each period under batch replacement.</summary>
    public IReadOnlyList<Estimate> BatchTotal { get; }

    internal string Name { get; }

    internal IEnumerable<Block> Footnotes() => first.Footnotes(average: true);

    internal override Report Describe() => new($"Expected failures: {Name}", [
        new Paragraph(setting),
        new Table(
            ["period to", "failures, one by one", "failures, batch", "spares, batch", "total failures, one by one", "total failures, batch"],
            [.. Times.Select((time, n) => (Cell[])[
                new Cell(Format.Plain(time), time), .. new[] { OneByOne, Batch, BatchSpares, OneByOneTotal, BatchTotal }.Select(column => DeviceTypes.Brief(column[n]))])]),
        new Note("The intervals are of the expected numbers. Actual counts also vary by chance, by roughly their square root."),
        .. Footnotes()]);

    private static Func<double, double> Inspected(LifeCurve life, double interval, double horizon)
    {
        var renewals = new InspectedRenewals(life, interval, Math.Min(horizon, 20 * Math.Max(life.Mean, interval)), mostSteps: 1000);
        return time => renewals.Through(Math.Floor((time / interval) + Rounding));
    }

    // Solving once for each draw would be slow, so draws share solvers: a draw's shape is rounded by at most 1%, which is lost in their spread.
    private static Func<double, double> Immediate(LifeCurve life, double horizon, ConcurrentDictionary<double, Lazy<RenewalSolver>> solvers, bool exact)
    {
        var hazard = life.CumulativeHazard(horizon);
        if (hazard < 1e-6)
        {
            return life.CumulativeHazard;
        }

        var shape = exact ? life.Shape : Math.Exp(Math.Round(Math.Log(Math.Max(life.Shape, 0.05)) * 50) / 50);
        var solver = solvers.GetOrAdd(shape, _ => new(() => new RenewalSolver(x => -Precise.ExpMinusOne(-Math.Pow(x, shape)), exact ? RenewalSolver.DefaultTolerance : 1e-5))).Value;

        // What rounding keeps is the characteristic life if that falls within the horizon, and otherwise the chance of failing by then.
        var lives = Math.Pow(hazard, 1 / (hazard > 1 ? Math.Max(life.Shape, 0.05) : shape));
        return time => solver.Value(lives * time / horizon);
    }
}
