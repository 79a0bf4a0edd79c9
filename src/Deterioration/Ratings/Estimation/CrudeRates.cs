using System.Numerics;
using System.Runtime.CompilerServices;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// What pairs of ratings say of each move at a glance, taking a pair to spend equal times in the ratings that it passes.
/// That gives starting values and a scale, in any units.
/// </summary>
internal sealed class CrudeRates
{
    private readonly RateLayout layout;
    private readonly double[][] changes;
    private readonly double[] timeFrom;

    /// <param name="layout">The moves.</param>
    /// <param name="pairs">Pairs of true ratings.</param>
    /// <param name="values">Each term's values over them.</param>
    public CrudeRates(RateLayout layout, Pair[] pairs, double[][] values)
    {
        (this.layout, Pairs, Values) = (layout, pairs, values);
        (changes, timeFrom) = (Matrices.Zero(layout.Worst + 1, layout.Worst + 1), new double[layout.Worst + 1]);
        In = new Moments[layout.Worst + 1];
        for (var rating = 0; rating < In.Length; rating++)
        {
            In[rating] = new Moments(TermsLeaving(rating));
        }

        AddPairs();
    }

    public Pair[] Pairs { get; }

    public double[][] Values { get; }

    /// <summary>For each rating, the time in it.</summary>
    public Moments[] In { get; }

    /// <summary>Whether any pair ends in a better rating.</summary>
    public bool ShowsImprovement { get; private set; }

    /// <summary>From a plausible true history behind the records.</summary>
    public static CrudeRates Of(RatingLayout layout, PairSet set) => new(layout.Rates, set.Paths is null ? set.Pairs : Guess(layout, set), set.Values(layout.Design));

    /// <summary>Each move's events over its time, with no effect of any term.</summary>
    public void WriteStart(double[] point, double typicalInterval)
    {
        foreach (var rate in layout.Rates.Where(rate => rate.Intercept >= 0))
        {
            var (from, to) = layout.RatingsOf(rate);
            var hazard = (In[from].Exits + 0.5) / (In[from].Time > 0 ? In[from].Time : typicalInterval);
            point[rate.Intercept] = Math.Log(rate.Kind switch
            {
                MoveKind.Step => layout.States.HasPhases(from) ? 1.6 * hazard : hazard,
                MoveKind.Phase => 1.3 * hazard,
                MoveKind.EarlyStep => 0.5 * hazard,
                MoveKind.Jump => ((changes[from][to] / 2) + 1) / (timeFrom[from] + typicalInterval),
                _ => (changes[from][to] + 1) / (timeFrom[from] + typicalInterval),
            });
        }
    }

    /// <summary>Adds the information that the rates would have if every move's time were known, in <see cref="StandardSteps"/>.</summary>
    public void AddInformation(double[][] information, Typical[] typicals)
    {
        foreach (var rate in layout.Rates.Where(rate => rate.Intercept >= 0))
        {
            var (own, events) = (In[layout.RatingsOf(rate).From], Events(rate) + 0.5);
            information[rate.Intercept][rate.Intercept] += events;
            foreach (var (row, first) in rate.Effects)
            {
                information[row][rate.Intercept] = information[rate.Intercept][row] += events * Mean(first);
                foreach (var (column, second) in rate.Effects)
                {
                    var covariance = own.Covariance(first, second) / typicals[first].Range / typicals[second].Range;
                    information[row][column] += events * (covariance + (Mean(first) * Mean(second)));
                }
            }

            double Mean(int term) => own.Time > 0 ? (own.Mean(term) - typicals[term].Mean) / typicals[term].Range : 0;
        }
    }

    private static Pair[] Guess(RatingLayout layout, PairSet set)
    {
        var (pairs, olds) = (new Pair[set.Pairs.Length], set.Archive.Olds);
        var stretch = (layout.Scale.Count - 1.0) / (olds - 1);
        for (var i = 0; i < pairs.Length; i++)
        {
            var pair = set.Pairs[i];
            var from = set.OpeningOf(i) == Opening.Continued ? pairs[i - 1].To : Nearest(set.Before(i), pair.From, 0);
            pairs[i] = pair with { From = from, To = Nearest(set.After(i), pair.To, layout.States.First(from)) };

            // Alternate assets lean to either side, so that both parts of a split rating are used. A rating improves only if it must.
            int Nearest(ulong states, int code, int least)
            {
                var target = code < olds ? (code + (pair.Asset % 2 == 0 ? -0.4 : 0.4)) * stretch : code - olds;
                var (best, noBetter) = (-1, states >> least << least);
                for (var rest = noBetter == 0 || code >= olds ? states : noBetter; rest != 0; rest &= rest - 1)
                {
                    var rating = layout.States.RatingOf[BitOperations.TrailingZeroCount(rest)];
                    best = best < 0 || best + rating < 2 * target ? rating : best;
                }

                return best;
            }
        }

        return pairs;
    }

    private int[] TermsLeaving(int rating)
    {
        Effect[] effects = [.. layout.Rates.Where(rate => layout.RatingsOf(rate).From == rating).SelectMany(rate => rate.Effects)];
        return [.. Array.ConvertAll(effects, effect => effect.Term).Distinct()];
    }

    private double Events(Rate rate)
    {
        var (from, to) = layout.RatingsOf(rate);
        return rate.Kind switch
        {
            MoveKind.Repair or MoveKind.Jump => changes[from][to] + 0.5,
            MoveKind.Replacement => changes.Sum(row => row[from]) + 0.5,
            _ => In[from].Exits,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs()
    {
        var onlyCycles = layout.Plan.Repairs.Count == 0 && layout.Plan.HasReplacement;
        for (var i = 0; i < Pairs.Length; i++)
        {
            var (from, to, interval) = (Pairs[i].From, Pairs[i].To, Pairs[i].Interval);
            changes[from][to]++;
            timeFrom[from] += interval;
            if (to >= from)
            {
                AddWay(i, from, to, interval);
                continue;
            }

            // An improvement counts as the simplest path that explains it.
            AddWay(i, from, onlyCycles ? layout.Worst : from, interval / 2);
            AddWay(i, onlyCycles ? 0 : to, to, interval / 2);
            ShowsImprovement = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddWay(int pair, int from, int to, double time)
    {
        for (var rating = from; rating <= to; rating++)
        {
            In[rating].Add(Values, pair, time / (to - from + 1), rating < to);
        }
    }
}
