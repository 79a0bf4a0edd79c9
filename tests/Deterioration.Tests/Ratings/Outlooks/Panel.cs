using System.Globalization;
using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Tests.Data;

namespace Deterioration.Tests.Ratings.Outlooks;

/// <summary>
/// A simulated stock on three ratings, from the year 2000, whose years differ as the model says. It owes nothing to the library's
/// simulator or to its basis for the years. The moves are 1 to 2, 2 to 3, and the repair of 3 to 1.
/// </summary>
internal sealed class Panel
{
    public const int First = 2000;

    private static readonly double[] Usual = [0.15, 0.12, 0.2];

    private readonly RandomStream random;
    private readonly double[][] rates;

    /// <param name="seed">The seed.</param>
    /// <param name="years">The number of years.</param>
    /// <param name="sizes">The standard deviations of the shared shock and drift, and of each move's own. Default: drawn from the default prior.</param>
    public Panel(int seed, int years, double[]? sizes = null)
    {
        random = new RandomStream(seed, 77);
        sizes ??= [.. Enumerable.Range(0, 4).Select(_ => 0.25 * random.Exponential())];
        var (down, up) = (Series(years, sizes[0], sizes[1]), Series(years, sizes[0], sizes[1]));
        rates = [.. Usual.Select((usual, move) => Series(years, sizes[2], sizes[3]).Zip(move < 2 ? down : up, (own, shared) => usual * Math.Exp(own + shared)).ToArray())];
    }

    public static Inspections Read(IEnumerable<(int Asset, double Time, int Rating)> rows) => Sample.Histories(
        "asset,time,rating,load\n" + string.Concat(rows.Select(row => string.Create(
            CultureInfo.InvariantCulture, $"a{row.Asset},{row.Time},{row.Rating + 1},{row.Asset * 0.618 % 1}\n"))),
        scale: "1,2,3");

    /// <summary>Inspections at the times that each asset is given, counted from the first year.</summary>
    public List<(int Asset, double Time, int Rating)> Rows(int assets, Func<int, IEnumerable<double>> times)
    {
        var rows = new List<(int, double, int)>();
        for (var asset = 0; asset < assets; asset++)
        {
            var (rating, now) = (asset % 3, 0.0);
            foreach (var time in times(asset))
            {
                (rating, now) = (Advance(rating, now, time), time);
                rows.Add((asset, First + time, rating));
            }
        }

        return rows;
    }

    public List<(int Asset, double Time, int Rating)> Yearly(int assets) => Rows(assets, _ => Enumerable.Range(0, rates[0].Length + 1).Select(year => (double)year));

    private double[] Series(int years, double shock, double drift)
    {
        var lasting = drift * random.Normal();
        return [.. Enumerable.Range(0, years).Select(_ => (lasting = (0.9 * lasting) + (drift * Math.Sqrt(0.19) * random.Normal())) + (shock * random.Normal()))];
    }

    private int Advance(int rating, double now, double until)
    {
        while (now < until)
        {
            var (end, next) = (Math.Min(until, Math.Floor(now) + 1), now + (random.Exponential() / rates[rating][(int)now]));
            (rating, now) = next < end ? ((rating + 1) % 3, next) : (rating, end);
        }

        return rating;
    }
}
