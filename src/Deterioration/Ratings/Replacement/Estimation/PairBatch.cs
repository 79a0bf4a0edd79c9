using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Identical pairs of a <see cref="PairBatch"/>.</summary>
/// <param name="To">Their second rating.</param>
/// <param name="Interval">Their interval.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Group">Their place among the distinct pairs.</param>
internal readonly record struct BatchRow(int To, double Interval, double Count, int Group);

/// <summary>Pairs with one first rating and the same covariates, which share the powers of the chain. The rows are in order of interval.</summary>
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

/// <summary>The log-likelihood of a batch and its gradient. It is scratch space, for one thread.</summary>
internal sealed class BatchEvaluator(RateLayout layout)
{
    // A chain that makes even its slowest move this often is stationary, so only the ratios of its rates matter. Slowing it to
    // this pace changes nothing, and keeps the digits of the gradient, which is a difference of expected counts.
    private const double Stationary = 1e4;

    private readonly Generator generator = new(layout.Worst + 1, layout.Moves);
    private readonly double[] rates = new double[layout.Moves.Length], counts = new double[layout.Moves.Length], times = new double[layout.Worst + 1];

    /// <summary>Returns the log-likelihood, adds to the gradient, and writes each row's log probability. Either span may be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(PairBatch batch, ReadOnlySpan<double> point, Span<double> gradient, Span<double> each = default)
    {
        var (series, rows) = (generator.Series, batch.Rows);
        layout.Fill(rates, point, batch.Terms);
        var slowest = double.PositiveInfinity;
        foreach (var rate in rates)
        {
            slowest = rate == 0 ? slowest : Math.Min(slowest, rate * rows[0].Interval);
        }

        for (var move = 0; move < rates.Length && slowest > Stationary; move++)
        {
            rates[move] *= Stationary / slowest;
        }

        series.SetRates(rates);
        if (!double.IsFinite(series.Pace * rows[^1].Interval))
        {
            each.Fill(double.NegativeInfinity);
            return double.NegativeInfinity;
        }

        Array.Clear(counts);
        Array.Clear(times);
        var (value, shortRows) = (0.0, rows.Length);
        for (; shortRows > 0 && !generator.IsShort(rows[shortRows - 1].Interval); shortRows--)
        {
            var row = rows[shortRows - 1];
            var probability = gradient.IsEmpty
                ? generator.Row(batch.From, row.Interval)[row.To]
                : generator.Expect(batch.From, row.To, row.Interval, row.Count, counts, times);
            value += row.Count * Record(each, shortRows - 1, probability);
        }

        series.Begin(batch.From, shortRows == 0 ? 0 : rows[shortRows - 1].Interval);
        for (var i = 0; i < shortRows; i++)
        {
            if (i == 0 || rows[i].Interval != rows[i - 1].Interval)
            {
                series.Weigh(rows[i].Interval);
            }

            var probability = series.Probability(rows[i].To);
            value += rows[i].Count * Record(each, i, probability);
            if (!gradient.IsEmpty)
            {
                series.Observe(rows[i].To, rows[i].Count / probability);
            }
        }

        if (!gradient.IsEmpty)
        {
            series.AddExpected(counts, times);
            for (var move = 0; move < rates.Length; move++)
            {
                layout.AddScore(gradient, move, counts[move] - (rates[move] * times[layout.Moves[move].From]), batch.Terms);
            }
        }

        return value;
    }

    private static double Record(Span<double> each, int row, double probability) => each.IsEmpty ? Math.Log(probability) : each[row] = Math.Log(probability);
}
