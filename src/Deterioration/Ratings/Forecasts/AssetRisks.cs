using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Each asset's chance of reaching a rating in time, the likeliest first.</summary>
public sealed class AssetRisks : Result
{
    private const int MostShown = 15;

    private readonly StockForecast stock;
    private readonly int target;
    private readonly string when;
    private readonly (StockAsset Asset, Estimate Chance)[] rows;

    internal AssetRisks(StockForecast stock, int target, string when, Func<StockAsset, double> horizon, int mostDraws)
    {
        (this.stock, this.target, this.when) = (stock, target, when);
        var (fit, assets, states) = (stock.Fit, stock.Assets.Assets, stock.Fit.Layout.States);

        // One case's draws are summarised before the next is begun, so memory does not grow with assets × draws.
        var unsure = Enumerable.Range(0, assets.Any(asset => asset.Chances is not null) ? states.Count : 0)
            .Select(state => Array.ConvertAll(assets, asset => asset.Chances?[state] ?? 0));
        double[] kinds = [.. assets.Select((asset, i) => stock.Factors?.CellOf[i] ?? asset.Kind)];
        var cases = Groups.Find(
            assets.Length, [kinds, [.. assets.Select(asset => (double)asset.Rating)], [.. assets.Select(horizon)], .. unsure]);
        var draws = Math.Min(mostDraws, Math.Max(200, 2_000_000 / cases.Count));
        var withFactor = stock.Factors?.OneByOne(draws);
        var chances = Workers.Map(cases.Count, i => assets[cases.First[i]] is var asset && asset.Possible(states).All(each => each.State >= states.First(target)) ? Estimate.Exact(1) : fit.Map(
            point => [withFactor is null ? Chance(fit.Chain(point, stock.Assets.Kinds[asset.Kind]), asset) : ChanceAs(withFactor(cases.First[i], point), asset)],
            average: true,
            draws)[0]);
        rows = [.. assets.Select((asset, i) => (Asset: asset, Chance: chances[cases.Of[i]])).OrderBy(row => row.Asset.Rating >= target).ThenByDescending(row => row.Chance.Value)];

        double ChanceAs(StockKind kind, StockAsset asset) => Chance(fit.Chain(kind.Point, kind.Terms), asset with { Chances = kind.Start });

        double Chance(RatingChain chain, StockAsset asset) => asset.Chances is null
            ? chain.Reached(states.First(asset.Rating), target, horizon(asset))
            : Math.Min(1, asset.Possible(states).Sum(each => each.Chance * chain.Reached(each.State, target, horizon(asset))));
    }

    /// <summary>The number of assets expected to reach the rating that have not yet.</summary>
    public double ExpectedCount => rows.Where(row => row.Asset.Rating < target).Sum(row => row.Chance.Value);

    /// <summary>One asset's chance.</summary>
    public Estimate this[string asset] => Array.FindIndex(rows, row => row.Asset.Name == asset) is >= 0 and var index
        ? rows[index].Chance
        : throw new DeteriorationException($"The stock has no asset '{asset}'. Its assets include {Format.List(rows.Select(row => row.Asset.Name), 5)}.");

    /// <summary>Every asset, with those that have already reached the rating last.</summary>
    public override Microsoft.Data.Analysis.DataFrame ToDataFrame() => TableOf(rows.Length).ToDataFrame();

    internal override Report Describe() => new($"Chance of reaching rating {stock.Fit.Scale.Labels[target]} {when}", [
        new Paragraph($"Of {Format.Count(rows.Length, "asset")}, {Format.Count(rows.Count(row => row.Asset.Rating >= target))} have reached it, " +
            $"and {Format.Fixed(ExpectedCount, 1)} more are expected to."),
        TableOf(MostShown) with { Caption = rows.Length > MostShown ? $"The {MostShown} likeliest. ToDataFrame() has all." : null },
        .. Tally.Describe(stock.Assets.LeftOut),
        .. stock.Fit.Footnotes(average: true)]);

    private Table TableOf(int count)
    {
        var dated = rows[0].Asset.Time is not null;
        return new(["asset", .. dated ? ["inspected"] : Array.Empty<string>(), "rating", "chance"], [.. rows.Take(count).Select(row => (Cell[])[
            row.Asset.Name,
            .. dated ? [Times.Show(row.Asset.Time!.Value, stock.Assets.AreDates)] : Array.Empty<Cell>(),
            stock.Fit.Scale.Labels[row.Asset.Rating],
            Cell.Of(row.Chance, 3)])]);
    }
}
