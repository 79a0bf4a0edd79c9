using System.Collections.Concurrent;
using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The factors of a stock's assets. Each is learnt from the stock's inspections or from those that were fitted, whichever hold more pairs of
/// its group. One of which neither holds any is like a new group's.
/// </summary>
internal sealed class FactorsOfAssets
{
    private const int New = -1;

    private readonly RatingFit fit;
    private readonly FactorEvidence[] sources;

    // A large stock is forecast in parts, which all ask for one point.
    private volatile FactorWorld? latest;

    private FactorsOfAssets(RatingFit fit, FactorEvidence[] sources, int[] beliefOf, int[] groupOf) =>
        (this.fit, this.sources, BeliefOf, GroupOf) = (fit, sources, beliefOf, groupOf);

    public FactorLayout Factor => fit.Layout.Rates.Factor!;

    /// <summary>Each asset's place among a <see cref="FactorWorld"/>'s beliefs. The first is that of a new factor.</summary>
    public int[] BeliefOf { get; }

    /// <summary>The group whose factor each asset shares, or -1 if its factor is its own.</summary>
    public int[] GroupOf { get; }

    /// <summary>Roughly, the work of one <see cref="At"/>.</summary>
    public int Work => 1 + sources.Sum(source => source.Work);

    /// <summary>Null for a model without factors.</summary>
    public static FactorsOfAssets? Of(RatingFit fit, Observations? data, OutlookAsset[] assets)
    {
        if (fit.Design.Factors is not { } choice)
        {
            return null;
        }

        var set = fit.Past(data);
        PairSet[] sets = fit.Pairs is { } own && !ReferenceEquals(own, set) ? [set, own] : [set];
        var sources = Array.ConvertAll(sets, each => new FactorEvidence(fit.Layout, each));
        var column = choice.Column is null ? null : set.Archive.Records[choice.Column];
        var names = Array.ConvertAll(assets, asset => column is null ? asset.Name : column.IsMissing(asset.Row) ? null : column.Text(asset.Row));
        var groups = column is null ? new int[assets.Length].Select(_ => New).ToArray() : Column.Of(column.Name, names).Distinct().Codes;
        return new(fit, sources, Array.ConvertAll(names, name => name is null ? 0 : Place(sources, name)), groups);
    }

    /// <summary>For assets with no history, each with a factor of its own.</summary>
    public static FactorsOfAssets OfNew(RatingFit fit, int count) => new(fit, [], new int[count], [.. Enumerable.Repeat(New, count)]);

    public FactorWorld At(double[] point)
    {
        if (latest is { } known && known.Point == point)
        {
            return known;
        }

        FactorBelief[] beliefs = [FactorBelief.OfNew(Factor.Spread(point)), .. sources.SelectMany(source => source.At(point))];
        return latest = new(this, point, beliefs, IsCentral: point == fit.Estimation.Point);
    }

    private static int Place(FactorEvidence[] sources, string name)
    {
        var (place, most, first) = (0, 0, 1);
        foreach (var source in sources)
        {
            if (source.Groups.Find(name) is >= 0 and var group && source.Groups.Pairs[group].Length > most)
            {
                (place, most) = (first + source.KindOf[group], source.Groups.Pairs[group].Length);
            }

            first += source.KindCount;
        }

        return place;
    }
}

/// <summary>A stock's factors at one point. A factor that assets share moves them together, so it is drawn, with the point as the seed.</summary>
/// <param name="Assets">The assets.</param>
/// <param name="Point">The point.</param>
/// <param name="Beliefs">What is known of the factors there.</param>
/// <param name="IsCentral">Whether the point is the fit's estimates, which stand for all the draws, so that nothing is drawn.</param>
internal sealed record FactorWorld(FactorsOfAssets Assets, double[] Point, FactorBelief[] Beliefs, bool IsCentral)
{
    // Enough that a 95% limit is right to about a tenth of its distance from the middle.
    private const int Copies = 400;

    private readonly long seed = Point.Aggregate(0L, (sum, value) => (sum * 1_000_003) + BitConverter.DoubleToInt64Bits(value));

    /// <summary>A fit's draws as worlds. Where it has just one point, copies that differ in the last digits of σ give the factors their seeds.</summary>
    public static double[][] Points(RatingFit fit, int most)
    {
        if (fit.Layout.Rates.Factor is not { } factor || fit.Points is not [var only] || factor.Spread(only) == 0)
        {
            return fit.Thinned(most);
        }

        return Matrices.Create(Math.Min(most, Copies), only.Length, (copy, i) => only[i] - (i == factor.Coordinate ? copy * 1e-14 : 0));
    }

    public FactorBelief BeliefOf(int asset) => Beliefs[Assets.BeliefOf[asset]];

    /// <summary>The log factors over which an asset's chances are to be averaged. Given the world, assets are then independent.</summary>
    public FactorNode[] Nodes(int asset) => Assets.GroupOf[asset] >= 0 && !IsCentral ? [new(SharedLog(asset), 1)] : BeliefOf(asset).Nodes;

    /// <summary>This world's draw of the log factor of an asset's group.</summary>
    public double SharedLog(int asset) => BeliefOf(asset).Quantile(Stream(Assets.GroupOf[asset]).Uniform());

    /// <summary>Random numbers, the same whenever this world is asked for them. The groups use those from 0 up.</summary>
    public RandomStream Stream(int number) => new(seed, number);
}

/// <summary>The hidden states of a stock's assets given a log factor, at one point. They are filtered at a few factors, and interpolated.</summary>
/// <param name="factor">The model's factor.</param>
/// <param name="point">The point.</param>
/// <param name="statesAt">Every asset's states, at a point with a given factor.</param>
internal sealed class FactorStates(FactorLayout factor, double[] point, Func<double[], double[][]> statesAt)
{
    private readonly double spacing = Math.Clamp(factor.Spread(point) / 2, 0.1, 0.25);
    private readonly ConcurrentDictionary<int, double[][]> byPlace = [];

    public double[] Of(int asset, double logFactor)
    {
        var place = (int)Math.Floor(logFactor / spacing);
        var (part, lower) = ((logFactor / spacing) - place, At(place)[asset]);
        return part == 0 ? lower : Vectors.Step(Vectors.Scaled(lower, 1 - part), part, At(place + 1)[asset]);
    }

    private double[][] At(int place) => byPlace.GetOrAdd(place, _ => statesAt(factor.Given(point, place * spacing)));
}
