using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Finds the highest likelihood, which may lie where some replacement or repair rates are exactly 0.</summary>
internal sealed class ReplacementSearch
{
    /// <summary>A difference in log-likelihood that the optimiser's tolerance could cause.</summary>
    public const double Negligible = 1e-6;

    private readonly PairSet set;
    private readonly CancellationToken token;
    private readonly double[][] steps;

    public ReplacementSearch(RateLayout layout, PairSet set, CancellationToken token)
    {
        (Layout, this.set, this.token, Likelihood) = (layout, set, token, new ReplacementLikelihood(layout, set));
        (MeanInterval, MeanTerms) = (set.Pairs.Average(pair => pair.Interval), Array.ConvertAll(set.Columns, column => Samples.Mean(column)));
        Evidence = new RatingEvidence(layout.Hazards, Array.Exists(set.Pairs, pair => pair.To < pair.From) ? set.Rewrite(Unrolled) : set);
        var rateTerms = layout.TermsOf[layout.Worst];
        Design.CheckIdentified(
            Array.ConvertAll(rateTerms, term => layout.Hazards.Terms[term]), Array.ConvertAll(rateTerms, term => set.Columns[term]), "the pairs, for the replacement rate");
        steps = Steps();

        // An improvement as the simplest path that explains it.
        Pair[] Unrolled(Pair pair) => pair.To >= pair.From ? [pair] : pair with { Interval = pair.Interval / 2 } is var half && layout.Repairs.Count > 0
            ? [half with { To = pair.From }, half with { From = pair.To }]
            : [half with { To = layout.Worst }, half with { From = 0 }];
    }

    public RateLayout Layout { get; }

    public ReplacementLikelihood Likelihood { get; }

    public RatingEvidence Evidence { get; }

    public double MeanInterval { get; }

    public double[] MeanTerms { get; }

    /// <summary>The log of a rate at which the data would hold about one event.</summary>
    public double LogSlowest => -Math.Log(MeanInterval * set.Pairs.Length);

    /// <summary>The best fit with no replacement. Null if the rate is fixed, or if some improvement is impossible without it.</summary>
    public Mode? Without { get; private set; }

    public bool IsZero(double[] point, int move) => point[Layout.Offsets[move]] == RateLayout.Zero;

    /// <summary>Crude rates from the counts. Unseen cycles make the true ones faster, by a factor that the caller guesses.</summary>
    public double[] Start(double faster)
    {
        double[] start = [.. Evidence.Start(), .. new double[Layout.Dimension - Layout.Hazards.Dimension]];
        foreach (var move in Layout.Recoveries)
        {
            var (from, to) = Layout.Moves[move];
            var seen = set.Pairs.Count(pair => pair.From == from && pair.To == to);
            var time = set.Pairs.Sum(pair => pair.From == from ? pair.Interval : 0);
            start[Layout.Offsets[move]] = Math.Log((seen + 1) / (time + MeanInterval));
        }

        return Faster(start, faster);
    }

    /// <summary>A point with every rate that is a parameter multiplied by one factor.</summary>
    public double[] Faster(double[] point, double factor) =>
        [.. point.Select((value, i) => Layout.Offsets.Contains(i) && value != RateLayout.Zero ? value + Math.Log(factor) : value)];

    /// <summary>The highest of the maxima reached from a slow start, from a fast one, and with no replacement.</summary>
    public Mode Best()
    {
        var best = Settle(Start(1));
        if (Layout.FixedRate == 0 && Layout.Repairs.Count == 0)
        {
            return best;
        }

        // A survey can have a second maximum, with more cycles. A rating seen to improve rules that out, as it shows the pace.
        if (set.Pairs.All(pair => pair.To >= pair.From) && Start(4) is var fast && double.IsFinite(Likelihood.Value(fast))
            && Settle(fast) is var second && second.Value > best.Value + Negligible)
        {
            best = second;
        }

        if (Layout.FixedRate is null && Zeroed(Start(1), Layout.Worst) is var start && double.IsFinite(Likelihood.Value(start)))
        {
            Without = Settle(start, keepZero: Layout.Worst);
        }

        return Without?.Value > best.Value - Negligible ? Without : best;
    }

    /// <summary>Climbs, moving rates to 0 and back until neither gains anything.</summary>
    public Mode Settle(double[] start, int keepZero = -1)
    {
        var mode = Climb(start);
        for (var round = 0; round < 5; round++)
        {
            var (point, value) = (mode.Point, mode.Value);
            foreach (var move in Layout.Recoveries.Where(move => move != keepZero))
            {
                var (wasZero, trial) = (IsZero(point, move), Zeroed(point, move));
                trial[Layout.Offsets[move]] = wasZero ? LogSlowest : RateLayout.Zero;
                if (Likelihood.Value(trial) is var there && there > value + (wasZero ? 100 * Negligible : -Negligible))
                {
                    (point, value) = (trial, there);
                }
            }

            if (point == mode.Point)
            {
                break;
            }

            mode = Climb(point);
        }

        return mode;
    }

    /// <summary>Maximises over all but the rates that are 0 and the coordinates held. Holding an intercept holds its rate at the mean covariates.</summary>
    public Mode Climb(double[] start, IEnumerable<int>? held = null, ILogDensity? density = null)
    {
        var free = Enumerable.Range(0, Layout.Dimension).Except(held ?? [])
            .Except(Layout.Recoveries.Where(move => IsZero(start, move)).SelectMany(Layout.Coordinates)).ToArray();
        return Optimizer.Maximize(density ?? Likelihood, start, Matrices.Create(Layout.Dimension, free.Length, (i, j) => steps[i][free[j]]), token);
    }

    /// <summary>The error of a log rate at the mean covariates.</summary>
    public double Error(Mode mode, int move)
    {
        var slope = new double[Layout.Dimension];
        Layout.AddScore(slope, move, 1, MeanTerms);
        return Math.Sqrt(Vectors.Dot(slope, Matrices.Times(mode.Covariance, slope)));
    }

    /// <summary>The expected life without repairs, at the mean covariates.</summary>
    public double Life(double[] point) => Layout.Hazards.Hazards(point, MeanTerms).Sum(hazard => 1 / hazard);

    private double[] Zeroed(double[] point, int move)
    {
        double[] zeroed = [.. point];
        Array.Clear(zeroed, Layout.Offsets[move], Layout.TermsOf[move].Length + 1);
        zeroed[Layout.Offsets[move]] = RateLayout.Zero;
        return zeroed;
    }

    // Column j is a natural step in coordinate j. That of a term leaves the rate at the mean covariates as it is.
    private double[][] Steps()
    {
        var (hazards, size) = (Evidence.Scale(), Layout.Hazards.Dimension);
        var all = Matrices.Create(Layout.Dimension, Layout.Dimension, (i, j) => i < size && j < size ? hazards[i][j] : 0);
        foreach (var move in Layout.Recoveries)
        {
            var (offset, (from, to)) = (Layout.Offsets[move], Layout.Moves[move]);
            var events = set.Pairs.Count(pair => move == Layout.Worst ? pair.To == from : pair.From == from && pair.To == to);
            var step = all[offset][offset] = 1 / Math.Sqrt(1 + events);
            foreach (var (i, term) in Layout.TermsOf[move].Index())
            {
                all[offset + 1 + i][offset + 1 + i] = step / Math.Sqrt(Samples.Variance(set.Columns[term]));
                all[offset][offset + 1 + i] = -MeanTerms[term] * all[offset + 1 + i][offset + 1 + i];
            }
        }

        return all;
    }
}
