using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The number of assets that will be seen in each rating, with limits, and each asset's chances at the last time.</summary>
internal sealed class StockPrediction
{
    // The assets and times computed in each world, and the members that give a group's level before the last time.
    private const int CasesInWorld = 1500, MostMembersTraced = 100;
    private const int CountsDrawn = 6000;

    // Keeps a chance near 0 from being multiplied by the huge ratio of two others.
    private const double Cushion = 1e-3;

    private readonly StockQuestion stock;
    private readonly Strata strata;
    private readonly Group[] groups;
    private readonly int ratings;

    public StockPrediction(StockQuestion stock, Chances chances, double level)
    {
        this.stock = stock;
        strata = Strata.Of(stock, chances, Math.Max(150, CasesInWorld / stock.Times));
        ratings = strata.Kinds[0].Chances.Length;
        groups = Workers.Map(strata.Members.Length, group => Summarise(strata.Members[group], chances.In(Chances.Central)));

        var count = Math.Max(1, chances.Draws);
        using var supervision = new Supervision("Forecasting", count, null, default);
        var worlds = Workers.Map(count, draw =>
        {
            supervision.Step();
            return Follow(chances.In(chances.Draws == 0 ? Chances.Central : draw));
        });
        Counts = Workers.Map(stock.Times, time => Enumerable.Range(0, ratings).Select(rating => Count(worlds, time, rating, level)).ToArray());
        AssetChances = Average(worlds);
    }

    /// <summary>For each time and rating: the mean, and the limits of what will be seen.</summary>
    public Estimate[][] Counts { get; }

    /// <summary>For each asset, over all worlds.</summary>
    public double[][] AssetChances { get; }

    // Chances moved as a group's leader's moved, from the central world to another.
    private static double[] Moved(double[] chances, double[] from, double[] to)
    {
        var moved = new double[chances.Length];
        for (var rating = 0; rating < moved.Length; rating++)
        {
            // The difference keeps the digits of a tiny chance where the chances are the leader's own.
            var excess = (chances[rating] - from[rating]) * (to[rating] + Cushion) / (from[rating] + Cushion);
            moved[rating] = Math.Max(to[rating] + excess, Cushion * to[rating]);
        }

        return Vectors.Scaled(moved, 1 / Vectors.Sum(moved));
    }

    private Group Summarise(int[] members, RatingChances central)
    {
        var kinds = Array.ConvertAll(members, kind => strata.Kinds[kind]);
        var traced = kinds.Where((_, i) => i % (1 + (kinds.Length / MostMembersTraced)) == 0).ToArray();
        var leader = kinds[kinds.Length / 2].Asset;
        var (own, means) = (new double[stock.Times][], new double[stock.Times][]);
        for (var time = 0; time < stock.Times; time++)
        {
            own[time] = central(leader, time);
            means[time] = time == stock.Times - 1 ? Mean(kinds, kind => kind.Chances) : Mean(traced, kind => central(kind.Asset, time));
        }

        return new(leader, kinds.Aggregate(default(Sizes), (sum, kind) => sum + kind.Sizes), own, means);
    }

    private double[] Mean(AssetKind[] kinds, Func<AssetKind, double[]> chancesOf)
    {
        var (mean, total) = (new double[ratings], kinds.Sum(kind => kind.Sizes.Sum));
        foreach (var kind in kinds)
        {
            Vectors.AddScaled(mean, kind.Sizes.Sum / total, chancesOf(kind));
        }

        return mean;
    }

    private World Follow(RatingChances chances)
    {
        var world = new World(new CountMoments[stock.Times, ratings], new double[groups.Length][]);
        foreach (var (place, group) in groups.Index())
        {
            for (var time = 0; time < stock.Times; time++)
            {
                world.Leaders[place] = chances(group.Leader, time);
                var moved = Moved(group.Means[time], group.Own[time], world.Leaders[place]);
                for (var rating = 0; rating < ratings; rating++)
                {
                    world.Moments[time, rating] = world.Moments[time, rating].Plus(group.Sizes, moved[rating]);
                }
            }
        }

        return world;
    }

    private Estimate Count(World[] worlds, int time, int rating, double level)
    {
        var all = groups.Aggregate(default(Sizes), (sum, group) => sum + group.Sizes);
        var (unit, random, seen) = (all.Squares / all.Sum, new RandomStream(time, rating), new double[CountsDrawn]);
        for (var i = 0; i < seen.Length; i++)
        {
            seen[i] = Math.Clamp(unit * worlds[i % worlds.Length].Moments[time, rating].In(unit).Draw(random), 0, all.Sum);
        }

        Array.Sort(seen);
        var mean = worlds.Average(world => world.Moments[time, rating].Mean);
        if (double.IsNaN(mean))
        {
            throw new DeteriorationException("The forecast cannot be computed for some plausible values of the parameters. Check the fit's warnings.");
        }

        // Limits are counts that can be seen, but a mean such as 0.02 must not lie outside them.
        var tail = (int)((1 - level) / 2 * seen.Length);
        return new(mean, Math.Min(mean, seen[tail]), Math.Max(mean, seen[^(tail + 1)]));
    }

    private double[][] Average(World[] worlds)
    {
        var byKind = new double[strata.Kinds.Length][];
        foreach (var (place, group) in groups.Index())
        {
            var mean = Samples.Mean(Array.ConvertAll(worlds, world => world.Leaders[place]));
            foreach (var kind in strata.Members[place])
            {
                byKind[kind] = Moved(strata.Kinds[kind].Chances, group.Own[^1], mean);
            }
        }

        return Array.ConvertAll(strata.KindOf, kind => byKind[kind]);
    }

    /// <summary>A group, with its leader's chances and its members' mean chances at each time, in the central world.</summary>
    private sealed record Group(int Leader, Sizes Sizes, double[][] Own, double[][] Means);

    /// <summary>The moments of each count in one world, and the leaders' chances at the last time.</summary>
    private sealed record World(CountMoments[,] Moments, double[][] Leaders);
}
