using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Climbs one model's likelihood, whose highest point may lie where some rates or shares are exactly 0.</summary>
internal sealed class RatingSearch
{
    /// <summary>A difference in log-likelihood that the optimiser's tolerance could cause.</summary>
    public const double Negligible = 1e-6;

    // A log rate that is known this well is far from its bound.
    private const double SharpError = 0.25;

    private const double ShareInformation = 25, FirstMisreading = 0.05, SpreadInformation = 10, FirstSpread = 0.5;

    // An estimate of the information, in standard steps, from which each climb takes its scale.
    private double[][] guide;

    public RatingSearch(RatingLayout layout, PairSet set, CancellationToken token)
    {
        (Layout, Set, Token) = (layout, set, token);
        (Likelihood, Crude, MeanInterval) = (RatingLikelihood.Of(layout, set), CrudeRates.Of(layout, set), set.MeanInterval());
        Typicals = Array.ConvertAll(Crude.Values, column => Typical.Of(column));
        (MeanTerms, Steps) = (Array.ConvertAll(Typicals, typical => typical.Mean), new StandardSteps(layout, Typicals));
        guide = Matrices.Create(layout.Dimension, layout.Dimension, (i, j) => i == j && i >= layout.Shares.First ? ShareInformation : 0);
        Crude.AddInformation(guide, Typicals);
        foreach (var spread in Spreads)
        {
            guide[spread][spread] = SpreadInformation;
        }
    }

    public RatingLayout Layout { get; }

    public RateLayout Rates => Layout.Rates;

    public PairSet Set { get; }

    public CancellationToken Token { get; }

    public RatingLikelihood Likelihood { get; }

    public CrudeRates Crude { get; }

    public StandardSteps Steps { get; }

    public double MeanInterval { get; }

    public Typical[] Typicals { get; }

    public double[] MeanTerms { get; }

    /// <summary>The coordinates that the data were found not to determine. Every later climb leaves them where they are.</summary>
    public HashSet<int> Held { get; } = [];

    /// <summary>The log of a rate at which the data would hold about one event.</summary>
    public double LogSlowest => -Math.Log(MeanInterval * Set.Pairs.Length);

    // The coordinate of the factors' spread, if the model has one.
    private int[] Spreads => Rates.Factor is { } factor ? [factor.Coordinate] : [];

    /// <summary>Crude rates from the counts, even shares, and a little misreading.</summary>
    public double[] Start()
    {
        var start = new double[Layout.Dimension];
        Crude.WriteStart(start, MeanInterval);
        Array.ForEach(Spreads, spread => start[spread] = Math.Log(FirstSpread));
        foreach (var coordinate in Layout.Shares.Coordinates.Where(Layout.Shares.IsMisreading))
        {
            start[coordinate] = Math.Log(FirstMisreading);
        }

        return start;
    }

    /// <summary>A point with every rate that is a parameter multiplied by one factor.</summary>
    public double[] Faster(double[] point, double factor) => [.. point.Select((value, i) =>
        value != Rate.Zero && Array.Exists(Rates.Rates, rate => rate.Intercept == i) ? value + Math.Log(factor) : value)];

    /// <summary>A point with one rate at a value, at the typical terms.</summary>
    public double[] WithRate(double[] point, Rate rate, double log)
    {
        double[] moved = [.. point];
        moved[rate.Intercept] = 0;
        moved[rate.Intercept] = log - rate.Log(moved, MeanTerms);
        return moved;
    }

    /// <summary>A point with one rate at 0, and with no effect on it that no other rate feels.</summary>
    public double[] Zeroed(double[] point, Rate rate)
    {
        double[] zeroed = [.. point];
        foreach (var coordinate in OwnCoordinates(rate))
        {
            zeroed[coordinate] = coordinate == rate.Intercept ? Rate.Zero : 0;
        }

        return zeroed;
    }

    /// <summary>A rate's intercept, and the coefficients that no other rate has.</summary>
    public IEnumerable<int> OwnCoordinates(Rate rate) =>
        rate.Coordinates.Except(Rates.Rates.Where(other => other.Intercept != rate.Intercept).SelectMany(other => other.Coordinates));

    /// <summary>The coordinates that are not held, not on a bound, and felt by some rate that is not 0.</summary>
    public int[] Free(double[] point, IEnumerable<int>? held = null)
    {
        HashSet<int> free = [];
        Array.ForEach(Rates.Rates, rate => free.UnionWith(rate.IsZero(point) ? [] : rate.Coordinates));
        free.UnionWith(Layout.Shares.Coordinates.Where(coordinate => Math.Abs(point[coordinate]) < ShareLayout.Bound));
        free.UnionWith(Spreads.Where(spread => point[spread] != Rate.Zero));
        free.ExceptWith(Held);
        free.ExceptWith(held ?? []);
        return [.. Enumerable.Range(0, point.Length).Where(free.Contains)];
    }

    /// <summary>Comes close to a maximum by second-order steps, from which later climbs also take their scale.</summary>
    public double[] Approach(double[] start)
    {
        if (Scoring.Climb(this, start) is not { } near)
        {
            return start;
        }

        guide = near.Information;
        return WithBounds(near.Mode, null, Likelihood, release: false);
    }

    /// <summary>Maximises over the free coordinates.</summary>
    public Mode Climb(double[] start, IEnumerable<int>? held = null, ILogDensity? density = null) =>
        Maximize(density ?? Likelihood, start, Steps.Scale(guide, start, Free(start, held)));

    /// <summary>The same with the scale of a mode nearby, in which no fewer coordinates were free.</summary>
    public Mode ClimbFrom(Mode near, ILogDensity? density = null)
    {
        var free = Free(near.Point);
        var root = Matrices.Root(Matrices.Create(free.Length, free.Length, (i, j) => near.Covariance[free[i]][free[j]]));
        var scale = Matrices.Create(Layout.Dimension, free.Length, (i, j) => Array.IndexOf(free, i) is >= 0 and var row ? root[row][j] : 0);
        return Maximize(density ?? Likelihood, near.Point, scale);
    }

    /// <summary>Maximises a posterior over every coordinate.</summary>
    public Mode ClimbPosterior(ILogDensity posterior, double[] start, PriorDensity prior)
    {
        var fromPrior = Steps.ToSteps(prior.Precision(), start);
        var information = Matrices.Create(Layout.Dimension, Layout.Dimension, (i, j) => guide[i][j] + fromPrior[i][j]);
        return Maximize(posterior, start, Steps.Scale(information, start, [.. Enumerable.Range(0, Layout.Dimension)]));
    }

    /// <summary>Climbs, moving rates to 0 and back until neither gains anything.</summary>
    public Mode Settle(double[] start, Rate? keepZero = null, ILogDensity? density = null) => Settle(Climb(start, null, density), keepZero, density);

    public Mode Settle(Mode mode, Rate? keepZero = null, ILogDensity? density = null)
    {
        for (var round = 0; round < 5 && Rates.MayVanish; round++)
        {
            var point = WithBounds(mode, keepZero, density ?? Likelihood, release: true);
            if (point == mode.Point)
            {
                break;
            }

            mode = Climb(point, null, density);
        }

        return mode;
    }

    /// <summary>The error of a log rate at the mean covariates.</summary>
    public double Error(Mode mode, Rate rate) => Steps.Error(mode, rate.Intercept);

    /// <summary>The expected life without repairs, at the mean covariates.</summary>
    public double Life(double[] point) => RatingChain.Steady(Rates, point, MeanTerms, withRepairs: false).MeanTime(0, Rates.Worst);

    private Mode Maximize(ILogDensity density, double[] start, double[][] scale) =>
        Optimizer.Maximize(density, start, scale, Likelihood.Noise, hasExactGradient: Likelihood.Noise == 0, Token);

    // The mode's point, or a copy in which rates have gone to 0 or come back from it.
    private double[] WithBounds(Mode mode, Rate? keepZero, ILogDensity density, bool release)
    {
        var (point, value) = (mode.Point, mode.Value);
        foreach (var rate in Rates.Optional.Where(rate => rate != keepZero && !Held.Contains(rate.Intercept)))
        {
            var wasZero = rate.IsZero(point);
            if (wasZero ? !release : mode.Converged && Error(mode, rate) < SharpError)
            {
                continue;
            }

            Try(wasZero ? WithRate(point, rate, LogSlowest) : Zeroed(point, rate), wasZero);
        }

        foreach (var spread in Spreads.Except(Held))
        {
            var wasZero = point[spread] == Rate.Zero;
            double[] logs = !wasZero ? [Rate.Zero] : release ? [Math.Log(0.3), Math.Log(0.1), Math.Log(0.03)] : [];
            foreach (var log in logs)
            {
                Try([.. point[..spread], log, .. point[(spread + 1)..]], wasZero);
            }
        }

        return point;

        void Try(double[] trial, bool leavesBound)
        {
            if (density.Value(trial) is var there && there > value + (leavesBound ? 100 * Negligible : -Negligible))
            {
                (point, value) = (trial, there);
            }
        }
    }
}
