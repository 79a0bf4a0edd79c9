using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The best fit with the replacement rate held at one value.</summary>
/// <param name="Rate">The rate, at the mean covariates.</param>
/// <param name="Value">The log-likelihood.</param>
/// <param name="Point">The parameters.</param>
internal sealed record ProfilePoint(double Rate, double Value, double[] Point);

/// <summary>
/// The profile likelihood of the replacement rate. The curvature at the maximum cannot show that a rate of 0, or one ten times
/// as fast, fits nearly as well; this can.
/// </summary>
internal sealed class RateProfile
{
    /// <summary>With the log rate known this well, the data show the effect of age too clearly for a distant rate to fit.</summary>
    public const double SharpError = 0.15;

    // The rate counts as undetermined if its 95% interval spans more than this factor.
    private const double WidestFactor = 10;

    private readonly RatingSearch search;

    private RateProfile(RatingSearch search, Mode best, Mode? without, double level, bool fine)
    {
        (this.search, Best, Without) = (search, best, without);
        var (rate, width) = (search.Rates.Replacement!, Samples.NormalWidth(level));
        var top = new ProfilePoint(rate.At(best.Point, search.MeanTerms), best.Value, best.Point);
        var error = top.Rate > 0 && search.Error(best, rate) is var known && known < 1 ? known : 1;
        var (first, longest, depth) = fine ? (error / 4, 0.3, width + 1.5) : (Math.Min(0.6, 1.1 * width * error), 1, width);
        var (fastest, slowest) = (Math.Max(20 * top.Rate, 100 / search.MeanInterval), Math.Min(top.Rate / 20, 0.01 / search.MeanInterval));
        List<ProfilePoint> above = Walk(1), below = top.Rate == 0 ? [] : Walk(-1);
        if (top.Rate > 0 && error > SharpError && above.Count > 0 && Distance(above[^1]) > width && Faster(above[^1]) is { } far && Distance(far) <= width)
        {
            above.Add(far);
        }

        if (top.Rate > 0 && without is not null)
        {
            below.Add(new(0, without.Value, without.Point));
        }

        Points = [.. Enumerable.Reverse(below), top, .. above];
        Supported = [.. Points.Where(point => Distance(point) <= width)];
        var (lower, upper) = (Limit(below, 0), Limit(above, double.PositiveInfinity));
        Rate = new(top.Rate, lower.Rate, upper.Rate);
        double[] lives = [lower.Life, upper.Life, .. Supported.Select(point => search.Life(point.Point))];
        Lives = (lives.Min(), lives.Max());

        List<ProfilePoint> Walk(int direction)
        {
            var (points, last, step) = (new List<ProfilePoint>(), top, first);
            while (Distance(last) <= depth && (direction > 0 ? last.Rate < fastest : last.Rate > slowest) && points.Count < 100)
            {
                // From a rate too slow or too fast to matter, the walk jumps to where it begins to.
                var next = direction > 0
                    ? Math.Max(Math.Log(last.Rate) + step, search.LogSlowest)
                    : Math.Min(Math.Log(last.Rate) - step, Math.Log(1000 / search.MeanInterval));
                var start = search.WithRate(last.Point, rate, next);
                if (!double.IsFinite(search.Likelihood.Value(start)))
                {
                    break;
                }

                var mode = search.Climb(start, [rate.Intercept]);
                points.Add(last = new(Math.Exp(next), mode.Value, mode.Point));
                step = Math.Min(longest, step * (fine ? 1.1 : 1.5));
            }

            return points;
        }

        // Beyond a valley may lie a plateau, where all rates are so fast that age no longer shows.
        ProfilePoint? Faster(ProfilePoint from)
        {
            var start = search.Faster(from.Point, 10);
            return double.IsFinite(search.Likelihood.Value(start)) && search.Climb(start, [rate.Intercept]) is var mode
                ? new(10 * from.Rate, mode.Value, mode.Point)
                : null;
        }

        // The root of the deviance is nearly linear in the log rate. An open side has no limit.
        (double Rate, double Life) Limit(List<ProfilePoint> side, double open)
        {
            var beyond = side.FindLastIndex(point => Distance(point) <= width) + 1;
            var inside = beyond == 0 ? top : side[beyond - 1];
            if (beyond == side.Count)
            {
                return (open, search.Life(inside.Point));
            }

            var (outside, share) = (side[beyond], (width - Distance(inside)) / (Distance(side[beyond]) - Distance(inside)));
            return (Between(inside.Rate, outside.Rate), Between(search.Life(inside.Point), search.Life(outside.Point)));

            double Between(double a, double b) => a * b == 0 ? double.Lerp(a, b, share) : a * Math.Pow(b / a, share);
        }
    }

    public Mode Best { get; }

    /// <summary>The best fit with no replacement. Null if some improvement is impossible without it.</summary>
    public Mode? Without { get; }

    /// <summary>In order of rate.</summary>
    public IReadOnlyList<ProfilePoint> Points { get; }

    /// <summary>Those within the interval.</summary>
    public IReadOnlyList<ProfilePoint> Supported { get; }

    /// <summary>The estimate and its likelihood interval, which may reach 0 or infinity.</summary>
    public Estimate Rate { get; }

    /// <summary>The range of the expected life over that interval.</summary>
    public (double Shortest, double Longest) Lives { get; }

    /// <summary>Twice the gain over no replacement: infinite if the data are impossible without it.</summary>
    public double Statistic => Without is { } without ? Math.Max(0, 2 * (Best.Value - without.Value)) : double.PositiveInfinity;

    public double PValue => double.IsInfinity(Statistic) ? 0 : new LikelihoodRatioTest(Statistic, 1, onBoundary: true).PValue;

    public bool IsSignificant => Rate.Value > 0 && PValue < 0.05;

    /// <summary>Whether the data settle the rate.</summary>
    public bool IsDetermined => IsSignificant && !(Rate.Upper > WidestFactor * Rate.Lower);

    /// <summary>Whether the estimate is too fast to tell from an infinite one.</summary>
    public bool IsEndless => Rate.Value * search.MeanInterval > 1e6;

    /// <summary>The expected life at a point, as <see cref="Lives"/> measures it.</summary>
    public double LifeAt(Mode mode) => search.Life(mode.Point);

    /// <summary>Walks away from a maximum on each side, starting again if the walk finds a higher one.</summary>
    /// <param name="search">A search in which the rate is a parameter.</param>
    /// <param name="best">The highest maximum that it found. One with no replacement may prove as high.</param>
    /// <param name="level">The level of the interval.</param>
    /// <param name="fine">Whether to take enough points for a chart.</param>
    public static RateProfile Of(RatingSearch search, Mode best, double level = 0.95, bool fine = false)
    {
        var rate = search.Rates.Replacement!;
        var start = search.Zeroed(search.Set.Paths is null ? search.Start() : best.Point, rate);
        var without = double.IsFinite(search.Likelihood.Value(start)) ? search.Settle(start, keepZero: rate) : null;
        var profile = new RateProfile(search, without?.Value > best.Value - RatingSearch.Negligible ? without : best, without, level, fine);
        for (var round = 0; round < 3 && profile.Points.MaxBy(point => point.Value) is { } highest && highest.Value > profile.Best.Value + 1e-3; round++)
        {
            profile = new RateProfile(search, search.Settle(highest.Point), without, level, fine);
        }

        return profile;
    }

    private double Distance(ProfilePoint point) => Math.Sqrt(2 * Math.Max(0, Best.Value - point.Value));
}
