using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>One inspection to be predicted in a <see cref="Backtest"/>.</summary>
public sealed record ForecastQuestion
{
    internal ForecastQuestion(string asset, int latestRating, double latestTime, double time) =>
        (Asset, LatestRating, LatestTime, Time) = (asset, latestRating, latestTime, time);

    /// <summary>The asset's name.</summary>
    public string Asset { get; }

    /// <summary>Its latest rating up to the origin, as a place on the past inspections' scale, from 0 for the best.</summary>
    public int LatestRating { get; }

    /// <summary>The time of that inspection.</summary>
    public double LatestTime { get; }

    /// <summary>The time of the inspection to predict.</summary>
    public double Time { get; }
}

/// <summary>A named way to forecast, for a <see cref="Backtest"/>. It is given only the inspections up to each origin.</summary>
public sealed class Forecaster
{
    internal const string OwnName = "our model";

    /// <summary>A model of ratings, fitted by maximum likelihood.</summary>
    public Forecaster(string name, RatingModel model)
        : this(name, (past, token) => ChosenFit.Of(model ?? throw new ArgumentNullException(nameof(model)), past, token))
    {
    }

    /// <summary>Any way to fit a model: <c>new Forecaster("repairs left out", past => new MarkovHazardModel().Fit(past))</c>.</summary>
    public Forecaster(string name, Func<Inspections, RatingFit> fit)
        : this(name, (past, _) => ChosenFit.Given(fit(Plain(name, past))))
    {
    }

    internal Forecaster(string name, Func<Observations, CancellationToken, ChosenFit> fit)
        : this(name, learn: (past, token) => Learnt(fit(past, token), past)) => Fit = (past, token) => fit(past, token) with { Method = this };

    private Forecaster(string name, Learner learn) =>
        (Name, Learn) = (string.IsNullOrWhiteSpace(name) ? throw new DeteriorationException("A forecaster needs a name.") : name, learn);

    internal delegate Lesson Learner(Observations past, CancellationToken token);

    /// <summary>The method of a forecast that names no model.</summary>
    public static Forecaster Default { get; } = DefaultModel.Method(DefaultModel.Parts);

    /// <summary>Its name in the tables.</summary>
    public string Name { get; }

    internal Learner Learn { get; }

    /// <summary>How it fits, if it is a model.</summary>
    internal Func<Observations, CancellationToken, ChosenFit>? Fit { get; }

    /// <summary>A forecaster of your own. Its limits for counts hold only each asset's luck.</summary>
    /// <param name="name">Its name in the tables.</param>
    /// <param name="learn">Takes the past, and gives a function from a question to the probability of each rating of the past's scale, best first.</param>
    public static Forecaster FromProbabilities(string name, Func<Inspections, Func<ForecastQuestion, IReadOnlyList<double>>> learn) =>
        FromChances(name, past =>
        {
            var inspections = Plain(name, past);
            var answer = learn(inspections);
            return question => Checked(name, question, [.. answer(question)], inspections.Scale.Count);
        });

    internal static Forecaster FromChances(string name, Func<Observations, Func<ForecastQuestion, double[]>> learn) => new(name, learn: (past, _) =>
    {
        var answer = learn(past);
        return new(_ => true, [], questions =>
        {
            // Asked in order and on one thread, since a user's function need not be safe on several.
            var chances = Array.ConvertAll(questions, question => answer(question));
            return new Chances(0, _ => (asset, _) => chances[asset]);
        });
    });

    private static Lesson Learnt(ChosenFit chosen, Observations past)
    {
        var outlook = new Outlook(chosen.Fit, past);
        var places = outlook.Assets.Index().ToDictionary(asset => asset.Item.Name, asset => asset.Index);
        return new(places.ContainsKey, [.. chosen.Caveats, .. chosen.Fit.Warnings.Except(past.Warnings)], questions => Chances.Of(
            chosen.Fit, outlook, withRepairs: true, Array.ConvertAll(questions, question => places[question.Asset]), (asset, _) => questions[asset].Time));
    }

    private static Inspections Plain(string name, Observations past) => past as Inspections ?? throw new DeteriorationException(
        $"The forecaster {CellText.Quote(name)} takes Inspections, and these are under two criteria. Give a RatingModel.");

    private static double[] Checked(string name, ForecastQuestion question, double[] chances, int ratings) =>
        chances.Length == ratings && Array.TrueForAll(chances, chance => chance >= 0) && Math.Abs(chances.Sum() - 1) < 1e-6 ? chances : throw new DeteriorationException(
            $"The forecaster {CellText.Quote(name)} must give {ratings} probabilities that add up to 1. " +
            $"For asset {question.Asset} it gave {Format.List(chances.Select(Format.Plain))}.");
}

/// <summary>What a forecaster has learnt from one past.</summary>
/// <param name="Knows">Whether it can forecast an asset, by name.</param>
/// <param name="Warnings">Those of its fit.</param>
/// <param name="Answer">Its chances for some questions.</param>
internal sealed record Lesson(Func<string, bool> Knows, IReadOnlyList<string> Warnings, Func<ForecastQuestion[], Chances> Answer);
