using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Assets with the same chances, of which only one need be computed.</summary>
/// <param name="Asset">The first of them.</param>
/// <param name="Sizes">Their sizes.</param>
/// <param name="Chances">Their ratings' probabilities at the last time, at the central parameters.</param>
internal sealed record AssetKind(int Asset, Sizes Sizes, double[] Chances);

/// <summary>
/// A stock sorted into groups of similar assets. Each is followed through the parameters' draws by one member, so that a million
/// assets cost little more than a thousand. While there are few enough kinds each is a group of its own, and nothing is approximated.
/// </summary>
/// <param name="Kinds">The distinct assets.</param>
/// <param name="KindOf">Each asset's place among those.</param>
/// <param name="Members">Each group's kinds, by their places.</param>
internal sealed record Strata(AssetKind[] Kinds, int[] KindOf, int[][] Members)
{
    /// <param name="stock">The assets.</param>
    /// <param name="chances">The forecaster.</param>
    /// <param name="most">About the most groups to make.</param>
    public static Strata Of(StockQuestion stock, Chances chances, int most)
    {
        var last = stock.Times - 1;
        var central = chances.ForAll(Chances.Central, stock.Count, asset => asset, last);
        double[][] keys = [Array.ConvertAll(central, Digest), Array.ConvertAll(stock.Ratings, rating => (double)rating)];
        var alike = Groups.Find(stock.Count, keys);

        // Assets that differ only in what the centre leaves at 0 differ in any draw. That matters only while kinds are followed singly.
        if (chances.Draws > 0 && alike.Count <= most)
        {
            alike = Groups.Find(stock.Count, [.. keys, Array.ConvertAll(chances.ForAll(0, stock.Count, asset => asset, last), Digest)]);
        }

        var sizes = new Sizes[alike.Count];
        for (var asset = 0; asset < stock.Count; asset++)
        {
            sizes[alike.Of[asset]] += Sizes.Of(stock.Sizes?[asset] ?? 1);
        }

        AssetKind[] kinds = [.. alike.First.Select((asset, kind) => new AssetKind(asset, sizes[kind], central[asset]))];
        var byRating = Enumerable.Range(0, kinds.Length).GroupBy(kind => stock.Ratings[kinds[kind].Asset]);
        var members = byRating.SelectMany(same => same.OrderBy(kind => MeanRating(kinds[kind].Chances)).Chunk(GroupSize(same.Count())));
        return new(kinds, alike.Of, [.. members]);

        // A rare rating still gets several groups.
        int GroupSize(int count) => (int)Math.Ceiling(Math.Min((double)kinds.Length / most, count / 10.0));
    }

    private static double MeanRating(double[] chances) => chances.Select((chance, rating) => chance * rating).Sum();

    // Two different lists of chances all but never have the same sum under irrational weights.
    private static double Digest(double[] chances)
    {
        var sum = 0.0;
        for (var rating = 0; rating < chances.Length; rating++)
        {
            sum += chances[rating] * Math.Sqrt(rating + Math.PI);
        }

        return sum;
    }
}
