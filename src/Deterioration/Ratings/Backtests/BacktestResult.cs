namespace Deterioration.Ratings;

/// <summary>One rating's count in a <see cref="BacktestResult"/>.</summary>
public sealed record CheckedCount
{
    internal CheckedCount(string rating, Estimate forecast, int actual) => (Rating, Forecast, Actual) = (rating, forecast, actual);

    /// <summary>The rating.</summary>
    public string Rating { get; }

    /// <summary>The number expected, with its limits.</summary>
    public Estimate Forecast { get; }

    /// <summary>The number found.</summary>
    public int Actual { get; }

    /// <summary>Whether the limits held.</summary>
    public bool Held => Forecast.Lower - 1e-9 <= Actual && Actual <= Forecast.Upper + 1e-9;
}

/// <summary>How one forecaster did from one origin, at one horizon. For every score, lower is better.</summary>
public sealed class BacktestResult
{
    internal BacktestResult(Trial trial, string model, double[][] chances, Estimate[] counts, double level)
    {
        (Trial, Model, Chances) = (trial, model, chances);
        var found = trial.Found;
        Scores = [.. chances.Select((each, i) => RankedScore(each, found[i]))];
        LogScore = chances.Select((each, i) => -Math.Log(each[found[i]])).Average();
        Counts = [.. counts.Select((count, rating) => new CheckedCount(trial.Scale.Labels[rating], count, found.Count(each => each == rating)))];
        IntervalScore = Counts.Average(count => IntervalScoreOf(count, level));
        RiskiestShare = Riskiest(chances, found);
    }

    /// <summary>The time from which the forecast was made.</summary>
    public double Origin => Trial.Origin;

    /// <summary>How far ahead.</summary>
    public double Horizon => Trial.Horizon;

    /// <summary>The forecaster's name.</summary>
    public string Model { get; }

    /// <summary>The number of assets predicted.</summary>
    public int Assets => Scores.Length;

    /// <summary>The mean ranked probability score: the sum over ratings of the squared error of the cumulative probability.</summary>
    public double RankedProbabilityScore => Scores.Average();

    /// <summary>The mean of minus the log of the probability given to the rating found. It is infinite if one was thought impossible.</summary>
    public double LogScore { get; }

    /// <summary>The ranked probability score less the better baseline's, with 95% limits from its error by asset.</summary>
    public Estimate AgainstBaseline { get; internal set; }

    /// <summary>Each rating's count, best first.</summary>
    public IReadOnlyList<CheckedCount> Counts { get; }

    /// <summary>The mean over ratings of the limits' width, plus 2 / (1 - level) times any distance by which they missed.</summary>
    public double IntervalScore { get; }

    /// <summary>Of the tenth of assets thought most at risk, the share found in the worst rating.</summary>
    public double RiskiestShare { get; }

    internal Trial Trial { get; }

    /// <summary>Each asset's probability of each rating.</summary>
    internal double[][] Chances { get; }

    /// <summary>Each asset's ranked probability score.</summary>
    internal double[] Scores { get; }

    private static double RankedScore(double[] chances, int found)
    {
        var (cumulative, score) = (0.0, 0.0);
        for (var rating = 0; rating < chances.Length - 1; rating++)
        {
            cumulative += chances[rating];
            score += Math.Pow(cumulative - (found <= rating ? 1 : 0), 2);
        }

        return score;
    }

    private static double IntervalScoreOf(CheckedCount count, double level)
    {
        var (_, lower, upper) = count.Forecast;
        var miss = Math.Max(0, lower - count.Actual) + Math.Max(0, count.Actual - upper);
        return upper - lower + (2 / (1 - level) * miss);
    }

    // Assets that tie across the border of the tenth share its places, so that the file's order does not matter.
    private static double Riskiest(double[][] chances, int[] found)
    {
        var (worst, tenth) = (chances[0].Length - 1, found.Length / 10.0);
        var (places, reached) = (tenth, 0.0);
        foreach (var tied in Enumerable.Range(0, found.Length).GroupBy(i => Math.Round(chances[i][worst], 12)).OrderByDescending(tied => tied.Key))
        {
            var taken = Math.Min(places, tied.Count());
            reached += taken * tied.Average(i => found[i] == worst ? 1.0 : 0);
            places -= taken;
        }

        return reached / tenth;
    }
}

/// <summary>The inspections predicted from one origin at one horizon.</summary>
/// <param name="Origin">The origin.</param>
/// <param name="Horizon">The horizon.</param>
/// <param name="Scale">The ratings of the whole file.</param>
/// <param name="Assets">Each one's asset, by its place in the whole file.</param>
/// <param name="Found">The rating found.</param>
internal sealed record Trial(double Origin, double Horizon, Data.RatingScale Scale, int[] Assets, int[] Found);
