using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A backtest's work at one origin: every forecaster learns from the past, and all are asked about the same inspections.</summary>
internal sealed class OriginTest(Archive whole, Schedule schedule, double origin, double level)
{
    public List<BacktestResult> Results { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>What each forecaster's fit warned of.</summary>
    public List<(string Model, string Warning)> FitWarnings { get; } = [];

    /// <summary>The horizons at which no inspection can be predicted.</summary>
    public List<double> EmptyHorizons { get; } = [];

    /// <param name="forecasters">The baselines first.</param>
    /// <param name="done">Called after each forecaster.</param>
    /// <param name="token">Stops the fits.</param>
    public void Run(IReadOnlyList<Forecaster> forecasters, Action done, CancellationToken token)
    {
        var past = InContext("The inspections cannot be read", () => schedule.Past(origin));
        var archive = Archive.Of(past);
        var cadence = Cadence.Of(archive);
        var usual = cadence.IsSurvey ? Cadence.Of(whole).Usual : cadence.Usual;
        var targets = Array.ConvertAll(schedule.Horizons, horizon => schedule.Targets(origin, horizon, usual));
        EmptyHorizons.AddRange(schedule.Horizons.Where((_, i) => targets[i].Count == 0));
        if (EmptyHorizons.Count == targets.Length)
        {
            return;
        }

        var lessons = new List<Lesson>();
        foreach (var forecaster in forecasters)
        {
            lessons.Add(InContext($"{CellText.Quote(forecaster.Name)} cannot be fitted", () => forecaster.Learn(past, token)));
            FitWarnings.AddRange(lessons[^1].Warnings.Select(warning => (forecaster.Name, warning)));
            done();
        }

        foreach (var (horizon, all) in schedule.Horizons.Zip(targets))
        {
            var common = all.FindAll(target => lessons.TrueForAll(lesson => lesson.Knows(NameOf(target))));
            if (common.Count < all.Count)
            {
                Warnings.Add($"From {Format.Plain(origin)} at horizon {Format.Plain(horizon)}, {Format.Count(all.Count - common.Count, "asset")} " +
                    "could not be forecast by every model, as when a covariate is missing, and are left out for all.");
            }

            if (common.Count > 0)
            {
                Test(horizon, common, archive.Scale, forecasters.Zip(lessons));
            }
        }
    }

    private string NameOf(Retest target) => whole.AssetNames[target.Latest.Asset];

    private void Test(double horizon, List<Retest> targets, RatingScale known, IEnumerable<(Forecaster, Lesson)> learnt)
    {
        // A scale that was inferred from the past lacks any rating that came only later.
        var places = whole.Scale.Labels.Select(label => known.Labels.ToList().IndexOf(label)).ToArray();
        var trial = new Trial(origin, horizon, whole.Scale, [.. targets.Select(target => target.Later.Asset)], [.. targets.Select(target => target.Later.Rating - whole.Olds)]);
        ForecastQuestion[] questions =
            [.. targets.Select(target => new ForecastQuestion(NameOf(target), places[target.Latest.Rating - whole.Olds], target.Latest.Time, target.Later.Time))];
        var stock = new StockQuestion(Array.ConvertAll(questions, question => question.LatestRating), Times: 1);
        var results = new List<BacktestResult>();
        foreach (var (forecaster, lesson) in learnt)
        {
            var prediction = new StockPrediction(stock, lesson.Answer(questions), level);
            results.Add(new(trial, forecaster.Name, Array.ConvertAll(prediction.AssetChances, OnWholeScale), OnWholeScale(prediction.Counts[0]), level));
        }

        var baseline = results.Take(Baselines.All.Count).MinBy(result => result.RankedProbabilityScore)!;
        results.ForEach(result => result.AgainstBaseline = ScoreDifference.Of([result], [baseline]));
        Results.AddRange(results);

        T[] OnWholeScale<T>(T[] values)
            where T : struct => Array.ConvertAll(places, place => place < 0 ? default : values[place]);
    }

    private T InContext<T>(string failure, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DeteriorationException refusal)
        {
            throw new DeteriorationException($"{failure} as of the origin {Format.Plain(origin)}. {refusal.Message}", refusal);
        }
    }
}
