using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// What a fit forecasts for an asset with given covariates. Every interval comes from the draws of that quantity itself,
/// and shows what is unknown about the parameters, not how much assets differ: <see cref="TimeToReach"/> shows that.
/// </summary>
public sealed class RatingForecast : Result
{
    private readonly double[] terms;

    internal RatingForecast(RatingFit fit, double[] terms, string? where) => (Fit, this.terms, Where) = (fit, terms, where);

    /// <summary>The hazard θ of each rating but the worst.</summary>
    public IReadOnlyList<Estimate> Hazards => field ??= Map(chain => chain.Hazards);

    /// <summary>The expected life 1/θ in each rating but the worst.</summary>
    public IReadOnlyList<Estimate> Lives => field ??= Map(chain => Array.ConvertAll(chain.Hazards, hazard => 1 / hazard));

    /// <summary>The expected time from the best rating to the worst.</summary>
    public Estimate Life => Arrivals[^1];

    internal RatingFit Fit { get; }

    /// <summary>The covariates in words, or null if there are none.</summary>
    internal string? Where { get; }

    internal double[] Terms => terms;

    private Estimate[] Arrivals => field ??= Map(chain => [.. Enumerable.Range(0, Fit.Scale.Count).Select(rating => chain.MeanTime(0, rating))]);

    /// <summary>The probability of each rating after a time, from each rating now.</summary>
    public TransitionMatrix TransitionMatrix(double years = 1) =>
        Ratings.TransitionMatrix.Of(Fit, Titled("Transition probabilities"), years, point => Chain(point).Transition(years));

    /// <summary>The expected age at which a new asset enters each rating.</summary>
    public ExpectedPath ExpectedPath() => new(Fit, Titled("Expected path"), Arrivals);

    /// <summary>The share of such assets in each rating, over time.</summary>
    /// <param name="years">How far ahead.</param>
    /// <param name="from">Their rating now. Default: the best.</param>
    public RatingDistribution RatingDistribution(double years, Rating? from = null)
    {
        var start = new double[Fit.Scale.Count];
        start[from?.On(Fit.Scale) ?? 0] = 1;
        return Ratings.RatingDistribution.Of(Fit, Titled("Rating distribution"), years, [(terms, start)]);
    }

    /// <summary>The distribution of the time that one asset takes to reach a rating.</summary>
    /// <param name="rating">The rating to be reached.</param>
    /// <param name="from">The rating now. Default: the best.</param>
    public TimeToRating TimeToReach(Rating rating, Rating? from = null) => new(this, from?.On(Fit.Scale) ?? 0, rating.On(Fit.Scale));

    /// <summary>A stock of such assets, from the number now in each rating, best first.</summary>
    public StockForecast Stock(params IReadOnlyList<int> counts) =>
        counts.Count == Fit.Scale.Count && counts.All(count => count >= 0) && counts.Sum(count => (long)count) is > 0 and <= 10_000_000
            ? new(Fit, new StockAssets(
                [.. counts.SelectMany((count, rating) => Enumerable.Repeat(new StockAsset($"rating {Fit.Scale.Labels[rating]}", rating, null, 0), count))],
                [terms], AreDates: false, "in the ratings stated", []))
            : throw new DeteriorationException($"Give the number of assets in each of the ratings {Format.List(Fit.Scale.Labels)}: from 1 to 10,000,000 in all.");

    /// <summary>Every hazard at the upper limit of its interval. All at once, that is more extreme than the limit of the total life.</summary>
    public RatingForecast Pessimistic() => Scenario("upper", hazard => hazard.Upper);

    /// <summary>Every hazard at the lower limit of its interval. All at once, that is more extreme than the limit of the total life.</summary>
    public RatingForecast Optimistic() => Scenario("lower", hazard => hazard.Lower);

    /// <summary>Simulates one new asset at the fit's estimates: the age at which it enters each rating, until it first reaches the worst.</summary>
    public IReadOnlyList<(double Age, string Rating)> SamplePath(int seed = 1)
    {
        var (chain, random) = (Chain(Fit.Estimation.Point), new RandomStream(seed));
        List<(double Age, string Rating)> path = [(0, Fit.Scale.Labels[0])];
        for (var rating = 0; rating < Fit.Scale.Count - 1 && path.Count < 10_000;)
        {
            (var stay, rating) = chain.Move(rating, random);
            path.Add((path[^1].Age + stay, Fit.Scale.Labels[rating]));
        }

        return path;
    }

    internal RatingChain Chain(double[] point) => Fit.Chain(point, terms);

    /// <summary>The expected total life at each draw.</summary>
    internal double[] LifeDraws() => Array.ConvertAll(Fit.Thinned(Deterioration.Fit.IntervalDraws), point => Chain(point).MeanTime(0, Fit.Scale.Count - 1));

    internal Estimate[] Map(Func<RatingChain, double[]> quantities, bool average = false) => Fit.Map(point => quantities(Chain(point)), average);

    internal string Titled(string title) => Where is null ? title : $"{title} at {Where}";

    internal override Report Describe() => new(Titled("Forecast"), [
        new Table(
            ["rating", "hazard", $"expected life ({Fit.TimeUnit})", "expected age on leaving"],
            [.. Hazards.Select((hazard, rating) => new Cell[] { Fit.Scale.Labels[rating], hazard, Lives[rating], Arrivals[rating + 1] })]),
        new Paragraph($"Expected time from rating {Fit.Scale.Labels[0]} to rating {Fit.Scale.Labels[^1]}: {Life} {Fit.TimeUnit}."),
        .. Fit.Footnotes()]);

    // Only the intercepts move, so that a model's repairs stay as they were estimated.
    private RatingForecast Scenario(string side, Func<Estimate, double> limit)
    {
        var (design, point) = (Fit.Design, (double[])Fit.Estimation.Point.Clone());
        foreach (var (rating, hazard) in design.Hazards(point, terms).Index())
        {
            point[design.Offsets[rating]] += Math.Log(Math.Clamp(limit(Hazards[rating]), 1e-300, 1e300)) - Math.Log(Math.Clamp(hazard, 1e-300, 1e300));
        }

        return new(Fit.MovedTo<RatingFit>(point), terms, $"{(Where is null ? "" : Where + " and ")}the {side} {Format.Percent(Fit.Level)} limit of every hazard");
    }
}
