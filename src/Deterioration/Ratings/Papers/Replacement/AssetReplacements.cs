using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>What its ratings say of one asset's replacements, since its site was last known to be new or else was first inspected.</summary>
public sealed record AssetReplacement
{
    internal AssetReplacement(string asset) => Asset = asset;

    /// <summary>The asset's name.</summary>
    public string Asset { get; }

    /// <summary>The probability of at least one unrecorded replacement. Null with one inspection and no build date.</summary>
    public Estimate? Replaced { get; internal init; }

    /// <summary>Their expected number. Null where <see cref="Replaced"/> is.</summary>
    public Estimate? Replacements { get; internal init; }

    /// <summary>
    /// The expected time of the last, if there was any, and the range in which it lies. A date is a decimal year. Null where there can have been none.
    /// </summary>
    public Estimate? LastReplaced { get; internal init; }

    /// <summary>The expected age of what stood there at the latest inspection, and the range in which it lies. Null if that may be older than the first record.</summary>
    public Estimate? Age { get; internal init; }

    /// <summary>The probability of reaching the worst rating in the time asked about; 1 if it is there already.</summary>
    public Estimate Risk { get; internal init; }
}

/// <summary>Each asset's unrecorded past and its risk, exactly: summed over every number and time of replacements.</summary>
public sealed class AssetReplacements : Result
{
    private const int MostShown = 10, Steps = 128, CasesAtOnce = 2000;

    private readonly ReplacementFit fit;
    private readonly Sites sites;
    private readonly string when;
    private readonly AssetReplacement[] rows;

    internal AssetReplacements(ReplacementFit fit, Sites sites, string when, Func<Site, double> horizon)
    {
        (this.fit, this.sites, this.when) = (fit, sites, when);

        // Sites with one history share its sums, and many different ones get fewer draws.
        var cases = sites.All.Index().GroupBy(each => (string.Join(' ', each.Item.Stretches.Select(Key)), each.Item.Rating, each.Item.Kind, horizon(each.Item))).ToList();
        var stretches = cases.Sum(same => Math.Max(1, same.First().Item.Stretches.Length));
        var draws = Math.Clamp(1_000_000 / (stretches + (10 * sites.Kinds.Length)), 100, 1000);
        var points = stretches <= 750 ? fit.Thinned(Math.Min(50, 7500 / stretches)) : [fit.Estimation.Point];
        var values = cases.Select(same => same.First().Item).Chunk(CasesAtOnce).SelectMany(some => Summarise(some, horizon, draws) is var means
            ? Workers.Map(some.Length, i => WithRanges(means[i], some[i], points))
            : []);
        rows = new AssetReplacement[sites.All.Length];
        foreach (var (same, own) in cases.Zip(values))
        {
            foreach (var (index, site) in same)
            {
                var known = site.StartsNew || site.Stretches.Length > 0;
                rows[index] = new(site.Name)
                {
                    Replaced = known ? own[0] : null,
                    Replacements = known ? own[1] : null,
                    LastReplaced = own[0].Value > 0 ? new(site.End - own[2].Value, site.End - own[2].Upper, site.End - own[2].Lower) : null,
                    Age = site.StartsNew || own[0].Value > 1 - 1e-9 ? own[3] : null,
                    Risk = own[4],
                };
            }
        }

        static string Key(Stretch each) => $"{each.From},{each.To},{BitConverter.DoubleToInt64Bits(each.Length)},{each.Kind}";
    }

    /// <summary>The assets, in the data's order.</summary>
    public IReadOnlyList<AssetReplacement> Rows => rows;

    /// <summary>One asset.</summary>
    public AssetReplacement this[string asset] => rows[sites.IndexOf(asset)];

    /// <summary>Every asset, in the data's order.</summary>
    public override Microsoft.Data.Analysis.DataFrame ToDataFrame() => TableOf(rows.Length).ToDataFrame();

    internal override Report Describe() => new("Unrecorded replacements, asset by asset", [
        new Paragraph($"Of {Format.Count(rows.Length, "asset")}, about {Total(row => row.Replaced)} have been replaced without a record, {Total(row => row.Replacements)} times in all."),
        TableOf(MostShown) with { Caption = rows.Length > MostShown ? $"The first {MostShown}. ToDataFrame() has all." : null },
        new Note($"Replaced is the chance of any replacement since the time shown, and risk the chance of reaching rating {fit.Scale.Labels[^1]} {when}. " +
            $"The last replacement, if there was any, and the age at the inspection are expected values, with the range that holds each with probability {Format.Percent(fit.Level)}."),
        .. Tally.Describe(sites.LeftOut),
        .. fit.Footnotes(average: true)]);

    private string Total(Func<AssetReplacement, Estimate?> quantity) => Format.Count((long)Math.Round(rows.Sum(row => quantity(row)?.Value ?? 0)));

    // For each site: the chance of any replacement, their number, the time since the last if there was one, the age, and the risk.
    private Estimate[][] Summarise(Site[] some, Func<Site, double> horizon, int draws)
    {
        var batches = some.SelectMany(site => site.Stretches).Distinct().GroupBy(stretch => (stretch.Kind, stretch.From)).ToList();
        var ends = batches.ConvertAll(batch => batch.Select(stretch => (stretch.To, stretch.Length)).ToArray());
        var placeOf = batches.SelectMany(batch => batch).Index().ToDictionary(each => each.Item, each => each.Index);
        var places = Array.ConvertAll(some, site => Array.ConvertAll(site.Stretches, stretch => placeOf[stretch]));
        return [.. fit.Map(At, average: true, draws).Chunk(5)];

        double[] At(double[] point)
        {
            var all = batches.SelectMany((batch, i) => fit.Cycle(point, sites.Kinds[batch.Key.Kind]).Between(batch.Key.From, ends[i])).ToArray();
            var values = new List<double>(5 * some.Length);
            foreach (var (site, own) in some.Zip(places))
            {
                // Going back in time: a stretch holds the last replacement only if no later one has any.
                var (none, any, count, since, later) = (1.0, 0.0, 0.0, 0.0, 0.0);
                for (var i = own.Length - 1; i >= 0; i--)
                {
                    var hidden = all[own[i]];
                    since += none * (hidden.TimeSince + (hidden.Chance * later));
                    (none, any, count, later) =
                        (none * (1 - hidden.Chance), any + (none * hidden.Chance), count + hidden.Count, later + site.Stretches[i].Length);
                }

                var risk = fit.Chain(point, sites.Kinds[site.Kind]).Reached(site.Rating, fit.Worst, horizon(site));
                values.AddRange([Math.Min(1, any), count, any > 0 ? since / any : 0, since + (none * later), risk]);
            }

            return [.. values];
        }
    }

    // When the last replacement was is far less certain than its expected time, so the times get the quantiles of their own distribution.
    private Estimate[] WithRanges(Estimate[] values, Site site, double[][] points)
    {
        var (ago, chances) = (new double[(site.Stretches.Length * Steps) + 1], new double[(site.Stretches.Length * Steps) + 1]);
        foreach (var point in points)
        {
            var (any, at) = (0.0, 0);
            foreach (var (from, to, length, kind) in Enumerable.Reverse(site.Stretches))
            {
                var within = fit.Cycle(point, sites.Kinds[kind]).ReplacedWithin(from, to, length, Steps);
                for (var step = 1; step <= Steps; step++)
                {
                    ago[at + step] = ago[at] + (length * step / Steps);
                    chances[at + step] += (any + ((1 - any) * within[step])) / points.Length;
                }

                (any, at) = (any + ((1 - any) * within[Steps]), at + Steps);
            }
        }

        return [values[0], values[1], Range(values[2].Value, chances[^1]), Range(values[3].Value, 1), values[4]];

        Estimate Range(double mean, double total) =>
            new(mean, Math.Min(mean, Quantile(total * (1 - fit.Level) / 2)), Math.Max(mean, Quantile(total * (1 + fit.Level) / 2)));

        // Beyond the chance of any replacement lies the site's whole age.
        double Quantile(double chance) => Array.FindIndex(chances, each => each > chance) is > 0 and var i
            ? double.Lerp(ago[i - 1], ago[i], (chance - chances[i - 1]) / (chances[i] - chances[i - 1]))
            : ago[^1];
    }

    private Table TableOf(int count) => new(
        ["asset", "since", "inspected", "rating", "replaced", "replacements", "last replaced", "age", "risk"],
        [.. rows.Zip(sites.All).Take(count).Select(each => new Cell[]
        {
            each.First.Asset,
            sites.Show(each.Second.Start),
            sites.Show(each.Second.End),
            fit.Scale.Labels[each.Second.Rating],
            Rounded(each.First.Replaced, 2),
            Rounded(each.First.Replacements, 2),
            Rounded(each.First.LastReplaced, each.Second.End - each.Second.Start > 5 ? 0 : 1),
            Rounded(each.First.Age, each.Second.End - each.Second.Start > 5 ? 0 : 1),
            Rounded(each.First.Risk, 2),
        })]);

    private static Cell Rounded(Estimate? estimate, int decimals) => estimate is not { } known ? Cell.Empty
        : Format.Fixed(known.Lower, decimals) == Format.Fixed(known.Upper, decimals) ? Cell.Of(known, decimals) with { Interval = null } : Cell.Of(known, decimals);
}
