using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The factors of a simulation. Each is drawn anew from the model when it is first needed, and then kept.</summary>
internal sealed class FactorDraws(RatingFit fit, RandomStream random)
{
    private readonly Dictionary<(string? Group, int Asset), double> logs = [];

    /// <summary>The point at which an asset moves, given the row that names its group.</summary>
    public double[] Point(Records records, int row, int asset) =>
        fit.Layout.Rates.Factor?.Given(fit.Estimation.Point, Log(records, row, asset)) ?? fit.Estimation.Point;

    /// <summary>The column "true factor", for a table whose assets are rows of another. Null if the model has no factors.</summary>
    public Column? Truth(Records assets, int[] rows) =>
        fit.Design.Factors is null ? null : Column.Of("true factor", Array.ConvertAll(rows, asset => Math.Exp(Log(assets, asset, asset))));

    private double Log(Records records, int row, int asset)
    {
        var factor = fit.Layout.Rates.Factor!;
        var column = factor.Choice.Column is { } name ? records[name] : null;
        var key = column?.IsMissing(row) == false ? (CellText.Plain(column.Text(row)), 0) : ((string?)null, asset);
        if (!logs.TryGetValue(key, out var log))
        {
            var spread = factor.Spread(fit.Estimation.Point);
            logs[key] = log = FactorLayout.Centre(spread) + (spread * random.Normal());
        }

        return log;
    }
}
