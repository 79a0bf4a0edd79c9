using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>A column that says how many like pairs each row stands for. The pairs are repeated, so every question counts them.</summary>
internal static class PairCounts
{
    private const int MostPairs = 30_000_000;

    /// <summary>Whether a row stands for any pair. If not, it is left out with the reason.</summary>
    public static bool Accept(Column counts, int row, Tally tally)
    {
        var count = counts.Number(row);
        if (count == 0)
        {
            tally.AddHarmless("the count is 0", row, counts);
        }
        else if (tally.Accept(count, "count", row, counts) && !(count > 0 && double.IsInteger(count)))
        {
            tally.Add("the count is not a positive whole number", row, counts);
        }

        return count > 0 && double.IsInteger(count);
    }

    /// <summary>Each row, as often as its count says.</summary>
    public static IEnumerable<int> Repeat(Records records, IEnumerable<int> rows, Column? counts)
    {
        if (counts is null)
        {
            return rows;
        }

        var total = rows.Sum(counts.Number);
        return total <= MostPairs ? rows.SelectMany(row => Enumerable.Repeat(row, (int)counts.Number(row))) : throw new DeteriorationException(
            $"{records.Source}, column {counts.Name} adds up to {Format.Plain(total)} pairs, and at most {Format.Count(MostPairs)} can be used. Is it a count?");
    }
}
