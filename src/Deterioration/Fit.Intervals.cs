using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration;

// How a derived quantity gets its interval.
public abstract partial class Fit
{
    // Enough that a 95% limit has a Monte Carlo error of about 0.04 standard deviations.
    internal const int IntervalDraws = 4000;

    // A profile takes some hundreds of evaluations, which a quantity that can afford fewer draws than this cannot.
    private const int DrawsLikeProfile = 1000;

    private double[][]? points;
    private Lazy<LikelihoodRegion?>? region;

    /// <summary>The data's typical covariates and ages, for each coefficient that has some.</summary>
    internal virtual IReadOnlyList<Anchor> Anchors => [];

    /// <summary>The coordinates in which the estimate is taken as normal.</summary>
    internal virtual Chart Chart => new AnchorChart(Anchors, Definitions);

    /// <summary>Whether the sample is small enough for the profile likelihood to be worth its cost.</summary>
    internal virtual bool IsSmallSample => ObservationCount <= 2000;

    /// <summary>The covariance that intervals rest on. Null for stated parameters.</summary>
    internal double[][]? Covariance => Estimation.Chains is { } chains ? Samples.Covariance(chains.Pooled())
        : UsesClusteredErrors ? Estimation.Clustered!.Covariance : Estimation.Covariance;

    /// <summary>Points that stand for the uncertainty: all the draws, or draws from the normal approximation, or else the one point.</summary>
    internal double[][] Points => points ??= IsPlugIn ? [Estimation.Point] : Estimation.Chains?.Pooled() ?? Approximation();

    /// <summary>Whether those were given to <see cref="Over"/>, so that no one point gives a quantity's value.</summary>
    internal bool HasOwnPoints { get; private set; }

    /// <summary>Where limits come from the profile likelihood, the region that gives them.</summary>
    internal LikelihoodRegion? Region => LazyInitializer.EnsureInitialized(ref region, () => new(FindRegion)).Value;

    /// <summary>The log-likelihood of the fit's own data. Without it, limits come from the normal approximation.</summary>
    internal virtual ILogDensity? Likelihood() => null;

    /// <summary>At most this many of <see cref="Points"/>, evenly spread.</summary>
    internal double[][] Thinned(int most) =>
        Points.Length <= most ? Points : [.. Enumerable.Range(0, most).Select(i => Points[(long)i * Points.Length / most])];

    /// <summary>Gives quantities their intervals.</summary>
    /// <param name="quantities">The quantities at one point. Called from several threads, and at points that are no draws.</param>
    /// <param name="average">Whether to report the mean of the draws, as for probabilities, rather than the median.</param>
    /// <param name="mostDraws">Fewer draws, for a costly quantity.</param>
    internal Estimate[] Map(Func<double[], double[]> quantities, bool average = false, int mostDraws = IntervalDraws)
    {
        using var supervision = new Supervision("Forecasting", 0, null, default);
        var estimates = mostDraws >= DrawsLikeProfile && Region is { } likely
            ? ProfileLimits.Of(likely, quantities, quantities(Estimation.Point), supervision.Token)
            : OverDraws(quantities, Thinned(mostDraws), average, supervision.Token);
        return Array.Exists(estimates, estimate => double.IsNaN(estimate.Value) || double.IsNaN(estimate.Lower))
            ? throw new DeteriorationException("This quantity cannot be computed for some plausible values of the parameters. Check the fit's warnings.")
            : estimates;
    }

    private Estimate[] OverDraws(Func<double[], double[]> quantities, double[][] draws, bool average, CancellationToken token)
    {
        var values = Workers.Map(draws.Length, i =>
        {
            token.ThrowIfCancellationRequested();
            return quantities(draws[i]);
        });
        var centre = Method == FitMethod.MaximumLikelihood && draws.Length > 1 && !HasOwnPoints ? quantities(Estimation.Point) : null;
        return Workers.Map(values[0].Length, k =>
        {
            var column = Array.ConvertAll(values, row => row[k]);
            var interval = Samples.Interval(column, Level);

            // Sorting puts NaN first.
            return double.IsNaN(column[0]) ? Estimate.Exact(double.NaN)
                : interval with { Value = centre?[k] ?? (average ? Math.Clamp(Samples.Mean(column), column[0], column[^1]) : interval.Value) };
        });
    }

    private Mode? Normal() => Covariance is { } covariance ? new Mode(Estimation.Point, LogLikelihood ?? 0, covariance, Converged: true) : null;

    private double[][] Approximation()
    {
        if (Normal() is not { } normal)
        {
            return [Estimation.Point];
        }

        var chart = Chart;
        var inner = chart.ToInner(normal);
        return Array.ConvertAll(NormalDraws.Of(inner.Point, inner.Covariance, IntervalDraws), draw => chart.ToPoint(draw));
    }

    // Clustered errors say that the likelihood is wrong about its own width.
    private LikelihoodRegion? FindRegion()
    {
        var applies = Method == FitMethod.MaximumLikelihood && !IsPlugIn && !UsesClusteredErrors && IsSmallSample;
        return applies && Normal() is { } maximum && Likelihood() is { } likelihood ? LikelihoodRegion.Of(likelihood, Chart, maximum, Level) : null;
    }
}
