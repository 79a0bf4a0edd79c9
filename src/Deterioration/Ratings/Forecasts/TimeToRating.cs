using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The time that one asset takes to reach a rating. It varies from asset to asset even when the parameters are known.</summary>
public sealed class TimeToRating : Result
{
    private readonly int from, target;

    internal TimeToRating(RatingForecast forecast, int from, int target)
    {
        var labels = forecast.Fit.Scale.Labels;
        (Forecast, this.from, this.target) = from < target
            ? (forecast, from, target)
            : throw new DeteriorationException($"Rating {labels[target]} is not worse than rating {labels[from]}, so there is nothing to wait for.");
        Title = forecast.Titled($"Time from rating {labels[from]} to rating {labels[target]}");
    }

    /// <summary>The mean time.</summary>
    public Estimate Mean => Forecast.Map(chain => [chain.MeanTime(from, target)])[0];

    /// <summary>The time by which half of such assets have reached the rating.</summary>
    public Estimate Median => Quantile(0.5);

    internal RatingForecast Forecast { get; }

    internal string Title { get; }

    /// <summary>The time by which a share of such assets have reached the rating.</summary>
    public Estimate Quantile(double share) => share is > 0 and < 1
        ? OverFactors(Forecast.Map(chain => [new FirstPassage(chain, from, target).Quantile(share)])[0], share)
        : throw new DeteriorationException($"The share must lie between 0 and 1, not {Format.Plain(share)}.");

    /// <summary>The probability of having reached the rating within a time.</summary>
    public Estimate ProbabilityWithin(double years) => Probabilities([TransitionMatrix.RequireTime(years)])[0];

    internal Estimate[] Probabilities(double[] times) => Forecast.Map(chain => Array.ConvertAll(times, time => chain.Reached(chain.States.First(from), target, time)), average: true);

    internal override Report Describe() => new(Title, [
        new Table(["", Forecast.Fit.TimeUnit], [["mean", Mean], .. ((double[])[0.05, 0.25, 0.5, 0.75, 0.95]).Select(share =>
            new Cell[] { $"{Format.Percent(share)} of assets by{(share == 0.5 ? " (median)" : "")}", Quantile(share) })]),
        .. Forecast.Fit.HasOwnPoints ? [new Note("A time by which some share are there is over all the factors that the asset may have.")] : Array.Empty<Block>(),
        .. Forecast.Fit.Footnotes()]);

    // An unknown factor spreads the times, so the value is where the mean probability reaches the share.
    private Estimate OverFactors(Estimate given, double share)
    {
        if (!Forecast.Fit.HasOwnPoints || !(given.Value is > 0 and < double.PositiveInfinity))
        {
            return given;
        }

        var chains = Array.ConvertAll(Forecast.Fit.Thinned(Forecast.Fit.MostDraws / 4), Forecast.Chain);
        var (low, high) = (0.0, given.Value);
        for (var doublings = 0; Excess(high) < 0; doublings++)
        {
            if (doublings == 40)
            {
                return given with { Value = double.PositiveInfinity, Upper = double.PositiveInfinity };
            }

            (low, high) = (high, 2 * high);
        }

        var time = MathNet.Numerics.RootFinding.Brent.FindRoot(part => Excess(part * high), low / high, 1, 1e-7) * high;
        return new(time, Math.Min(time, given.Lower), Math.Max(time, given.Upper));

        double Excess(double within) => chains.Average(chain => chain.Reached(chain.States.First(from), target, within)) - share;
    }
}
