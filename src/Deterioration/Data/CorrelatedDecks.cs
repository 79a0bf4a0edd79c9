using Deterioration.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Data;

/// <summary>
/// Redraws the ratings of the New York stand-in so that a bridge's rows move together, as the real ones do. The rows share
/// normal scores, which become ratings through their quantiles, so each row alone still follows Table 4 exactly.
/// </summary>
internal static class CorrelatedDecks
{
    // The share of a score's variance that a bridge's rows have in common, for the first rating and for the change.
    private const double SharedCondition = 0.75;
    private const double SharedChange = 0.3;

    // In the real file few decks larger than this are new or nearly worn out, which is why those ratings say so little of area.
    private const double LargeArea = 0.15;

    /// <param name="decks">The independent stand-in, whose bridges, intervals, covariates and counts of first ratings are kept.</param>
    /// <returns>The columns "from" and "to".</returns>
    public static Column[] Draw(Inspections decks)
    {
        var (rows, random) = (decks.ToRows("traffic", "area"), new RandomStream(1));
        var first = FirstRatings(rows, random);
        var scores = Scores(rows, SharedChange, random);
        var table = Datasets.KaitoKobayashiTable(4);
        var second = rows.Select((row, i) => Worsened(first[i], Hazards(table, row), row.Interval, Normal.CDF(0, 1, scores[i])));
        return [Column.Of("from", [.. first.Select(rating => rating + 1.0)]), Column.Of("to", [.. second.Select(rating => rating + 1.0)])];
    }

    private static int[] FirstRatings(IReadOnlyList<InspectionPair> rows, RandomStream random)
    {
        var scores = Scores(rows, SharedCondition, random);
        var order = Enumerable.Range(0, rows.Count).OrderBy(i => rows[i].Covariates[1] > LargeArea ? 0.55 * scores[i] : scores[i]);
        var ratings = new int[rows.Count];
        foreach (var (row, rating) in order.Zip(rows.Select(row => row.From).Order()))
        {
            ratings[row] = rating;
        }

        return ratings;
    }

    // Standard normal, with this correlation between the rows of one bridge.
    private static double[] Scores(IReadOnlyList<InspectionPair> rows, double shared, RandomStream random)
    {
        var common = rows.Select(row => row.Asset).Distinct().ToDictionary(bridge => bridge, _ => random.Normal());
        return [.. rows.Select(row => (Math.Sqrt(shared) * common[row.Asset]) + (Math.Sqrt(1 - shared) * random.Normal()))];
    }

    private static double[] Hazards(PrintedTable table, InspectionPair row)
    {
        var (logs, estimates) = (new double[6], table["estimate"]);
        foreach (var (i, label) in table.Labels.Index())
        {
            var factor = label[2..] switch { "traffic" => row.Covariates[0], "area" => row.Covariates[1], _ => 1 };
            logs[label[0] - '1'] += estimates[i] * factor;
        }

        return Array.ConvertAll(logs, Math.Exp);
    }

    private static int Worsened(int from, double[] hazards, double interval, double quantile)
    {
        var to = from;
        while (to < hazards.Length && (quantile -= TransitionProbabilities.Between(from, to, hazards, interval)) > 0)
        {
            to++;
        }

        return to;
    }
}
