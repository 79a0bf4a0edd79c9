using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>
/// Forecasts made at earlier times, from only what was known then, beside what inspections later found. Two baselines are always
/// among them: no change, and the counted matrix of transitions.
/// </summary>
public sealed class Backtest : Result
{
    internal Backtest(Observations inspections, IReadOnlyList<Forecaster> forecasters, BacktestOptions options, CancellationToken token)
    {
        var archive = Archive.Of(inspections).RequireVisits("A backtest");
        Forecaster[] all = [.. Baselines.All, .. forecasters];
        Models = Array.ConvertAll(all, forecaster => forecaster.Name);
        if (forecasters.Count == 0 || Models.Distinct().Count() < Models.Count)
        {
            throw new DeteriorationException($"Give at least one forecaster, each with a name of its own, not {Format.List(Models)}.");
        }

        (Level, Schedule, Source) = (Forecasting.RequireLevel(options.Level), new Schedule(archive, options), inspections);
        var tests = Array.ConvertAll(Schedule.Origins, origin => new OriginTest(archive, Schedule, origin, Level));
        RunAll(tests, all, token);
        Results = [.. tests.SelectMany(test => test.Results)];
        var empty = tests.Zip(Schedule.Origins).SelectMany(test => test.First.EmptyHorizons.Select(horizon => $"{Format.Plain(test.Second)} + {Format.Plain(horizon)}"));
        Untested = [.. empty];
        if (Results.Count == 0)
        {
            throw new DeteriorationException(
                $"No asset was inspected both shortly before an origin and near the origin plus a horizon ({Format.List(Untested, 6)}). Choose others.");
        }

        Warnings = [.. inspections.Warnings, .. tests.SelectMany(test => test.Warnings), .. FitWarnings(tests)];
    }

    /// <summary>One for each origin, horizon and forecaster, in that order.</summary>
    public IReadOnlyList<BacktestResult> Results { get; }

    /// <summary>The probability that the limits of counts were to hold.</summary>
    public double Level { get; }

    /// <summary>What the reader and the fits warned of.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>In plain words: whether each forecaster beat the baselines, and whether its limits held.</summary>
    public string Verdict => string.Join(' ', BacktestReport.Verdicts(this));

    /// <summary>The forecasters' names, the baselines' first.</summary>
    internal IReadOnlyList<string> Models { get; }

    internal IReadOnlyList<LeftOutRows> LeftOut => [.. Source.LeftOut.Where(rows => rows.Reason != Inspections.Improves)];

    internal Observations Source { get; }

    internal Schedule Schedule { get; }

    /// <summary>Each "origin + horizon" at which there was nothing to predict.</summary>
    internal IReadOnlyList<string> Untested { get; }

    /// <summary>One forecaster's results, by its name.</summary>
    public IReadOnlyList<BacktestResult> this[string model] => Models.Contains(model)
        ? [.. Results.Where(result => result.Model == model)]
        : throw new DeteriorationException($"There is no forecaster {CellText.Quote(model)}. They are {Format.List(Models)}.");

    /// <summary>A row for each origin, horizon and forecaster, with its scores.</summary>
    public override DataFrame ToDataFrame() => BacktestReport.Scores(this).ToDataFrame();

    internal override Report Describe() => BacktestReport.Of(this);

    // Each fit would show a bar of its own, so the host's is kept for the whole.
    private static void RunAll(OriginTest[] tests, Forecaster[] forecasters, CancellationToken token)
    {
        using var supervision = new Supervision("Testing on the past", tests.Length * (forecasters.Length + 1), null, token);
        var host = Supervision.Ambient;
        Supervision.Ambient = new(null, supervision.Token);
        try
        {
            foreach (var test in tests)
            {
                var steps = 0;
                test.Run(forecasters, () => { steps++; supervision.Step(); }, supervision.Token);
                for (; steps <= forecasters.Length; steps++)
                {
                    supervision.Step();
                }
            }
        }
        finally
        {
            Supervision.Ambient = host;
        }
    }

    // The latest origin's stand for all, since the others mostly repeat them with other figures.
    private IEnumerable<string> FitWarnings(OriginTest[] tests) => tests.Zip(Schedule.Origins)
        .SelectMany(test => test.First.FitWarnings.Select(warned => (Origin: test.Second, warned.Model, warned.Warning)))
        .GroupBy(warned => warned.Model)
        .SelectMany(own => own.Where(warned => warned.Origin == own.Last().Origin))
        .Select(warned => $"Of {CellText.Quote(warned.Model)} at {Format.Plain(warned.Origin)}: {warned.Warning}");
}
