using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A stock whose assets have factors. Each draw of the parameters gets a draw of every factor, from what is known of it.</summary>
internal sealed class FactorStock
{
    private readonly StockAssets stock, today;
    private readonly FactorsOfAssets factors;
    private readonly FactorStates? hidden;
    private readonly Groups cells;
    private readonly double[] sizes;

    /// <param name="fit">The fit.</param>
    /// <param name="stock">The assets.</param>
    /// <param name="factors">Their factors.</param>
    /// <param name="hidden">Their hidden states at the estimates, if there are any.</param>
    public FactorStock(RatingFit fit, StockAssets stock, FactorsOfAssets factors, FactorStates? hidden)
    {
        (this.stock, this.factors, this.hidden) = (stock, factors, hidden);
        today = stock.Today(fit.Design);
        double[] Key(Func<int, int> of) => [.. Enumerable.Range(0, stock.Assets.Length).Select(asset => (double)of(asset))];
        cells = Groups.Find(stock.Assets.Length, [
            Key(asset => stock.Assets[asset].Kind), Key(asset => hidden is null ? stock.Assets[asset].Rating : asset),
            Key(asset => factors.BeliefOf[asset]), Key(asset => factors.GroupOf[asset])]);
        sizes = cells.Sizes();
        var points = FactorWorld.Points(fit, Math.Clamp(10_000_000 / (factors.Work + (5 * cells.Count)), 100, 1000));
        var holds = $"what is unknown of each {factors.Factor.Choice.Owner}'s factor, which its own inspections tell of where it has any";
        Fit = fit.Viewed(fit.Estimation.Point, points, holds, null);
    }

    /// <summary>The fit, with draws that seed those of the factors.</summary>
    public RatingFit Fit { get; }

    /// <summary>The cell of each asset. Assets in one have the same forecast.</summary>
    public int[] CellOf => cells.Of;

    /// <summary>The kinds of asset in one draw, by their terms and factors.</summary>
    public StockKind[] KindsAt(double[] point)
    {
        var (world, kinds) = (factors.At(point), new Dictionary<(int Kind, double LogFactor), StockKind>());
        var random = world.Stream(-1);
        foreach (var (cell, asset) in cells.First.Index())
        {
            // Nodes, which many assets have in common, keep the kinds few.
            var kind = today.Assets[asset].Kind;
            var drawn = factors.GroupOf[asset] >= 0 ? [new(world.SharedLog(asset), sizes[cell])] : world.BeliefOf(asset).Deal((int)sizes[cell], random);
            foreach (var (log, count) in drawn)
            {
                if (!kinds.TryGetValue((kind, log), out var own))
                {
                    kinds[(kind, log)] = own = new(Fit.Layout.Rates.Ahead(point, log), today.Kinds[kind], new double[Fit.Layout.States.Count]);
                }

                Vectors.AddScaled(own.Start, count / stock.Assets.Length, States(asset, log));
            }
        }

        return [.. kinds.Values];
    }

    /// <summary>For some of the fit's draws, gives any asset as a kind of its own, with evenly spread draws of its factor.</summary>
    public Func<int, double[], StockKind> OneByOne(int mostDraws)
    {
        using var supervision = new Supervision("Forecasting", 0, null, default);
        var points = Fit.Thinned(mostDraws);
        var logs = Workers.Map(points.Length, draw =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            return Array.ConvertAll(factors.At(points[draw]).Beliefs, belief => (float)belief.Quantile((draw + 0.5) / points.Length));
        });
        var byPoint = new Dictionary<double[], float[]>(ReferenceEqualityComparer.Instance);
        foreach (var (point, own) in points.Zip(logs))
        {
            byPoint[point] = own;
        }

        return (asset, point) =>
        {
            var log = byPoint[point][factors.BeliefOf[asset]];
            return new(Fit.Layout.Rates.Ahead(point, log), stock.Kinds[stock.Assets[asset].Kind], States(asset, log));
        };
    }

    private double[] States(int asset, double logFactor) => hidden?.Of(asset, logFactor) ?? Fit.Layout.States.Entering(stock.Assets[asset].Rating);
}
