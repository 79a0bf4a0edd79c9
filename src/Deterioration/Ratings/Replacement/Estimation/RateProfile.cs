using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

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
    // The rate counts as undetermined if its 95% interval spans more than this factor.
    private const double WidestFactor = 10;

    // With the log rate known this well, the data show the effect of age too clearly for a distant rate to fit.
    private const double SharpError = 0.15;

    private readonly ReplacementSearch search;

    private RateProfile(ReplacementSearch search, Mode best, double level, bool fine)
    {
        (this.search, Best) = (search, best);
        var (move, width) = (search.Layout.Worst, Samples.NormalWidth(level));
        var top = new ProfilePoint(Math.Exp(LogRate(best.Point)), best.Value, best.Point);
        var error = top.Rate > 0 && search.Error(best, move) is var known && known < 1 ? known : 1;
        var (first, longest, depth) = fine ? (error / 4, 0.3, width + 1.5) : (Math.Min(0.6, 1.1 * width * error), 1, width);
        var (fastest, slowest) = (Math.Max(20 * top.Rate, 100 / search.MeanInterval), Math.Min(top.Rate / 20, 0.01 / search.MeanInterval));
        List<ProfilePoint> above = Walk(1), below = top.Rate == 0 ? [] : Walk(-1);
        if (top.Rate > 0 && error > SharpError && above.Count > 0 && Distance(above[^1]) > width && Faster(above[^1]) is { } far && Distance(far) <= width)
        {
            above.Add(far);
        }

        if (top.Rate > 0 && search.Without is { } without)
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
                double[] start = [.. last.Point];
                var offset = search.Layout.Offsets[move];
                start[offset] = last.Rate == 0 ? next : start[offset] + next - LogRate(start);
                if (!double.IsFinite(search.Likelihood.Value(start)))
                {
                    break;
                }

                var mode = search.Climb(start, [offset]);
                points.Add(last = new(Math.Exp(next), mode.Value, mode.Point));
                step = Math.Min(longest, step * (fine ? 1.1 : 1.5));
            }

            return points;
        }

        // Beyond a valley may lie a plateau, where all rates are so fast that age no longer shows.
        ProfilePoint? Faster(ProfilePoint from)
        {
            var start = search.Faster(from.Point, 10);
            return double.IsFinite(search.Likelihood.Value(start)) && search.Climb(start, [search.Layout.Offsets[move]]) is var mode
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

    /// <summary>In order of rate.</summary>
    public IReadOnlyList<ProfilePoint> Points { get; }

    /// <summary>Those within the interval.</summary>
    public IReadOnlyList<ProfilePoint> Supported { get; }

    /// <summary>The estimate and its likelihood interval, which may reach 0 or infinity.</summary>
    public Estimate Rate { get; }

    /// <summary>The range of the expected life over that interval.</summary>
    public (double Shortest, double Longest) Lives { get; }

    /// <summary>Twice the gain over no replacement: infinite if the data are impossible without it.</summary>
    public double Statistic => search.Without is { } without ? Math.Max(0, 2 * (Best.Value - without.Value)) : double.PositiveInfinity;

    public double PValue => double.IsInfinity(Statistic) ? 0 : new LikelihoodRatioTest(Statistic, 1, onBoundary: true).PValue;

    /// <summary>What the data leave open, in plain words; null if they determine the rate.</summary>
    public string? Doubt
    {
        get
        {
            var rates = double.IsInfinity(Rate.Upper)
                ? Rate.Lower == 0 ? "Any rate at all" : $"Any rate above {Short(Rate.Lower)}"
                : $"Any rate from {Short(Rate.Lower)} to {Short(Rate.Upper)}";
            var shortest = Short(Lives.Shortest) + (double.IsInfinity(Rate.Upper) && Lives.Shortest < Lives.Longest / 5 ? " or less" : "");
            var range = $"{rates} fits about as well, and the estimate of life then runs from {shortest} to {(Lives.Longest < 1e4 * Lives.Shortest ? Short(Lives.Longest) : "no end")}."
                + (Rate.Value * search.MeanInterval > 1e6 ? " The rate's estimate is in effect infinite." : "");
            return Rate.Value == 0 ? $"The data cannot tell whether there were replacements: the rate's estimate is 0, on its bound, which is the ordinary model. {range}"
                : PValue >= 0.05 ? $"The data cannot tell whether there were replacements: the test against none gives p = {Short(PValue)}. {range}"
                : Rate.Upper > WidestFactor * Rate.Lower ? $"The data do not determine the replacement rate. {range}"
                : null;

            static string Short(double value) => Format.Significant(value, 2);
        }
    }

    /// <summary>Finds the maximum and walks away from it on each side, starting again if the walk finds a higher one.</summary>
    /// <param name="search">A search in which the rate is a parameter.</param>
    /// <param name="level">The level of the interval.</param>
    /// <param name="fine">Whether to take enough points for a chart.</param>
    public static RateProfile Of(ReplacementSearch search, double level = 0.95, bool fine = false)
    {
        var profile = new RateProfile(search, search.Best(), level, fine);
        for (var round = 0; round < 3 && profile.Points.MaxBy(point => point.Value) is { } highest && highest.Value > profile.Best.Value + 1e-3; round++)
        {
            profile = new RateProfile(search, search.Settle(highest.Point), level, fine);
        }

        return profile;
    }

    private double LogRate(double[] point) => search.Layout.LogRate(search.Layout.Worst, point, search.MeanTerms);

    private double Distance(ProfilePoint point) => Math.Sqrt(2 * Math.Max(0, Best.Value - point.Value));
}
