using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Identical pairs of a <see cref="PairBatch"/>.</summary>
/// <param name="To">Their second rating.</param>
/// <param name="Interval">Their interval.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Group">Their place among the distinct pairs.</param>
internal readonly record struct BatchRow(int To, double Interval, double Count, int Group);

/// <summary>Pairs with one first rating and the same covariates, and so the same rates. The rows are in order of interval.</summary>
internal sealed record PairBatch(int From, double[] Terms, BatchRow[] Rows)
{
    private const int MostRows = 512;

    public static PairBatch[] Of(PairSet set, Groups distinct)
    {
        var (sizes, first) = (distinct.Sizes(), distinct.First);
        var kinds = Groups.Find(first.Length, [
            Array.ConvertAll(first, pair => (double)set.Pairs[pair].From), .. set.Columns.Select(column => Array.ConvertAll(first, pair => column[pair]))]);
        var rows = Array.ConvertAll(kinds.First, _ => new List<BatchRow>(1));
        for (var group = 0; group < first.Length; group++)
        {
            rows[kinds.Of[group]].Add(new(set.Pairs[first[group]].To, set.Pairs[first[group]].Interval, sizes[group], group));
        }

        var batches = new List<PairBatch>();
        foreach (var own in rows)
        {
            own.Sort((a, b) => a.Interval == b.Interval ? a.To - b.To : a.Interval.CompareTo(b.Interval));
            for (var (start, pair) = (0, first[own[0].Group]); start < own.Count; start += MostRows)
            {
                batches.Add(new(set.Pairs[pair].From, set.TermsOf(pair), [.. own.GetRange(start, Math.Min(MostRows, own.Count - start))]));
            }
        }

        return [.. batches];
    }
}
