using Deterioration.Inference;

namespace Deterioration.Ratings;

/// <summary>
/// A share's maximum is often at 0, where its logit is infinite. So the shares' prior serves as a barrier that is lowered, and each
/// share whose error grew without limit is then held on its bound.
/// </summary>
internal sealed class ShareBarrier(RatingSearch search, RatingEvidence evidence)
{
    // Variances of a logit: one so small that no bound is near, and one so large that only the last barrier holds it.
    private const double Inside = 0.1, Endless = 1e4;

    private static readonly double[] Barriers = [1e-2, 1e-4, 1e-6];

    private ShareLayout Shares => search.Layout.Shares;

    /// <summary>The mode under the lowest barrier that is needed, with the likelihood's own value.</summary>
    /// <param name="start">The start.</param>
    /// <param name="stopsAtFaults">Whether a hazard that runs away makes the rest pointless.</param>
    public Mode Climb(double[] start, bool stopsAtFaults)
    {
        var mode = search.Settle(start, null, Under(1));
        foreach (var barrier in Barriers)
        {
            if (Shares.Coordinates.All(i => mode.Covariance[i][i] < Inside) || (stopsAtFaults && evidence.Faults(mode).Count > 0))
            {
                break;
            }

            mode = search.ClimbFrom(mode, Under(barrier));
        }

        return mode with { Value = search.Likelihood.Value(mode.Point) };
    }

    /// <summary>Puts on its bound, or else holds, each share that only the barrier held. Returns those that lie on a ridge, with no bound as good.</summary>
    public (double[] Point, List<int> Ridge) Bind(Mode peak)
    {
        double[] point = [.. peak.Point];
        var ridge = new List<int>();
        foreach (var i in Shares.Coordinates.Where(i => !(peak.Covariance[i][i] < Endless)))
        {
            var (low, high) = (IsAsGood(i, -ShareLayout.Bound), IsAsGood(i, ShareLayout.Bound));
            point[i] = low == high ? peak.Point[i] : low ? -ShareLayout.Bound : ShareLayout.Bound;
            search.Held.Add(i);
            if (!low && !high)
            {
                ridge.Add(i);
            }
        }

        return (point, ridge);

        bool IsAsGood(int coordinate, double logit)
        {
            point[coordinate] = logit;
            return search.Likelihood.Value(point) > peak.Value - 1e-3;
        }
    }

    private WithSharePrior Under(double barrier) => new(search.Likelihood, Shares, barrier);
}
