using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>What the data decide about a model before it is estimated: which of the moves seen it keeps, and how finely it cuts time.</summary>
/// <param name="Search">The model as it then stands, with its data.</param>
/// <param name="Start">A start for its climb.</param>
internal sealed record Shaping(RatingSearch Search, double[] Start)
{
    // In standard errors: half of what is promised, as the information that measures it is itself an estimate.
    private const double LargestShift = 0.005;
    private const int MostRefinements = 6;

    /// <summary>The moves that the data suggested, and the likelihood did not support.</summary>
    public IReadOnlyList<Move> Dropped { get; init; } = [];

    /// <summary>The repairs that the likelihood supports, but that were not taken, since misreading can explain every improvement.</summary>
    public IReadOnlyList<Move> Suspected { get; init; } = [];

    /// <summary>False if the finest pieces tried still move an estimate.</summary>
    public bool IsMeshFine { get; init; } = true;

    public static Shaping Of(RatingParts parts, RatingLayout layout, PairSet set, CancellationToken token)
    {
        var search = new RatingSearch(layout, set, token);
        var shaping = new Shaping(search, search.Start());
        var named = parts.Plan(layout.Scale);
        var candidates = Array.FindAll(layout.Rates.Optional, rate => !named.Has(layout.Rates.RatingsOf(rate))
            && (rate.IsUp ? parts.Repairs.Seen == SeenMoves.Needed : rate.Kind == MoveKind.Jump));
        shaping = candidates.Length > 0 ? shaping.WithoutUnsupported([.. candidates]) : shaping;
        return layout.Design.HasAge ? shaping.WithFineMesh() : shaping;
    }

    // Backward elimination, the least certain move first. A move stays if it earns its place by BIC.
    private Shaping WithoutUnsupported(List<Rate> untested)
    {
        if (Scoring.Climb(Search, Start)?.Mode is not { } best)
        {
            return this;
        }

        var (price, dropped, repairs) = (Math.Log(Search.Set.Pairs.Length) / 2, new List<Rate>(), untested.FindAll(rate => rate.IsUp));
        var weakest = Weakest(best, untested, price);
        if (weakest.Count > 1 && Without(best, weakest, price) is { } withoutAll)
        {
            best = withoutAll;
            dropped.AddRange(weakest);
            untested.RemoveAll(weakest.Contains);
        }

        while (untested.MaxBy(rate => Search.Error(best, rate)) is { } rate && !IsClear(Search.Error(best, rate)))
        {
            untested.Remove(rate);
            if (Without(best, [rate], price) is { } smaller)
            {
                best = smaller;
                dropped.Add(rate);
            }
        }

        repairs.RemoveAll(dropped.Contains);
        var misreads = Search.Layout.Readings.Misreading.Length > 0;
        if (misreads && repairs.Count > 0 && double.IsFinite(Search.Likelihood.Value(repairs.Concat(dropped).Aggregate(Start, Search.Zeroed))))
        {
            return Reduced(best.Point, [.. dropped, .. repairs]) with { Dropped = MovesOf(dropped), Suspected = MovesOf(repairs) };
        }

        return dropped.Count == 0 ? this with { Start = best.Point } : Reduced(best.Point, dropped);

        // Wald's statistic understates the evidence for a rare move, so twice the price by it leaves no doubt.
        bool IsClear(double error) => 0.5 / (error * error) > 2 * price;
    }

    // The moves that by Wald's statistic are not worth one price together. If that holds, each would be dropped in its turn, so one climb serves all.
    private List<Rate> Weakest(Mode best, List<Rate> rates, double price)
    {
        var (weakest, loss) = (new List<Rate>(), 0.0);
        foreach (var rate in rates.OrderByDescending(rate => Search.Error(best, rate)))
        {
            loss += 0.5 / Math.Pow(Search.Error(best, rate), 2);
            if (!(loss < 0.75 * price))
            {
                break;
            }

            weakest.Add(rate);
        }

        return weakest;
    }

    private Mode? Without(Mode best, List<Rate> rates, double price)
    {
        var point = rates.Aggregate(best.Point, Search.Zeroed);
        var value = Search.Likelihood.Value(point);
        if (value > best.Value - 0.05)
        {
            return best with { Point = point, Value = value };
        }

        var goal = best.Value - price;
        return double.IsFinite(value) && Scoring.Climb(Search, point, goal)?.Mode is { } smaller && smaller.Value > goal ? smaller : null;
    }

    private List<Move> MovesOf(List<Rate> rates) => [.. rates.Select(Search.Rates.RatingsOf).OrderBy(move => (move.From, move.To))];

    private Shaping Reduced(double[] point, List<Rate> dropped)
    {
        var (layout, set, moves) = (Search.Layout, Search.Set, MovesOf(dropped));
        var plan = layout.Rates.Plan.Without(moves);
        set = set.Paths is null ? set : set with { Paths = HiddenPaths.Of(set, plan, layout.Readings) with { Forbidden = set.Paths.Forbidden } };
        var search = new RatingSearch(RatingLayout.Of(layout.Design, plan, layout.Readings, set), set, Search.Token);
        return new(search, [.. point.Where((_, i) => !dropped.Exists(rate => rate.Intercept == i))]) { Dropped = moves };
    }

    private Shaping WithFineMesh()
    {
        var shaping = this;
        for (var round = 0; Scoring.Climb(shaping.Search, shaping.Start)?.Mode is { } near; round++)
        {
            var shift = shaping.ShiftByHalving(near);
            if (shift < LargestShift || round == MostRefinements)
            {
                return shaping with { Start = near.Point, IsMeshFine = shift < 2 * LargestShift };
            }

            // The error falls with the fourth power of the width, once the pieces are shorter than the intervals.
            var layout = shaping.Search.Layout;
            var finer = layout with { Mesh = layout.Mesh.Finer(Math.Clamp(1.2 * Math.Pow(shift / LargestShift, 0.25), 1.5, 6)) };
            shaping = shaping with { Search = new RatingSearch(finer, Search.Set, Search.Token), Start = near.Point };
        }

        return shaping;
    }

    // The most, in standard errors, that halving every piece moves any estimate or combination of them.
    private double ShiftByHalving(Mode near)
    {
        var layout = Search.Layout;
        var (gradient, halved) = (new double[layout.Dimension], new double[layout.Dimension]);
        Search.Likelihood.Evaluate(near.Point, gradient);
        RatingLikelihood.Of(layout with { Mesh = layout.Mesh with { IsHalved = true } }, Search.Set).Evaluate(near.Point, halved);
        var change = Vectors.Step(halved, -1, gradient);
        var shift = Math.Sqrt(Math.Abs(Vectors.Dot(change, Matrices.Times(near.Covariance, change))));
        return double.IsFinite(shift) ? shift : 0;
    }
}
