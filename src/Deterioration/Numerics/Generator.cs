using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>
/// exp(tQ) for any generator and any time: by <see cref="Uniformization"/>, and where Λt is too large for that, by squaring the
/// matrix of a short time. Nothing is subtracted in either. It is scratch space, for one thread.
/// </summary>
internal sealed class Generator(int size, Move[] moves)
{
    public Generator(int size, Move[] moves, ReadOnlySpan<double> rates)
        : this(size, moves) => Series.SetRates(rates);

    public Uniformization Series { get; } = new(size, moves);

    /// <summary>Whether a time is within reach of the series alone.</summary>
    public bool IsShort(double time) => Series.Pace * time <= Uniformization.MostEvents;

    /// <summary>The probability of each state after a time.</summary>
    public double[] Row(int from, double time)
    {
        Span<double> start = stackalloc double[size];
        start[from] = 1;
        return Carry(start, time);
    }

    /// <summary>The probability of each state after a time, from that of each now.</summary>
    public double[] Carry(ReadOnlySpan<double> start, double time)
    {
        if (!IsShort(time))
        {
            return Matrices.Times(start, Transition(time));
        }

        Series.Begin(start, time);
        Series.Weigh(time);
        var row = new double[size];
        for (var to = 0; to < size; to++)
        {
            row[to] = Math.Min(1, Series.Probability(to));
        }

        return row;
    }

    public double[][] Transition(double time) => Ladder(time).Matrices[^1];

    /// <summary>
    /// Adds the expected number of each move and time in each state, over paths that are weighted by their first state and by their last.
    /// Returns each first state's expected weight at the end.
    /// </summary>
    public double[] Expect(double[] firsts, double[] lasts, double time, Span<double> counts, Span<double> times)
    {
        // Back through each squaring: the derivative G by P² gives G Pᵀ + Pᵀ G by P.
        var (ladder, shortest) = Ladder(time);
        var slope = Matrices.Create(size, size, (from, to) => firsts[from] * lasts[to]);
        for (var level = ladder.Count - 2; level >= 0; level--)
        {
            var (transposed, next) = (Matrices.Transpose(ladder[level]), Matrices.Zero(size, size));
            AddProduct(next, slope, transposed);
            AddProduct(next, transposed, slope);
            slope = next;
        }

        for (var start = 0; start < size; start++)
        {
            Series.Begin(start, shortest);
            Series.Weigh(shortest);
            for (var end = 0; end < size; end++)
            {
                Series.Observe(end, slope[start][end]);
            }

            Series.AddExpected(counts, times);
        }

        return Matrices.Times(ladder[^1], lasts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(double[][] target, double[][] a, double[][] b)
    {
        for (var i = 0; i < a.Length; i++)
        {
            var row = target[i];
            for (var k = 0; k < a.Length; k++)
            {
                var (factor, other) = (a[i][k], b[k]);
                for (var j = 0; j < row.Length && factor != 0; j++)
                {
                    row[j] += factor * other[j];
                }
            }
        }
    }

    // The matrices of a short time, of twice that, and so on up to the whole time.
    private (List<double[][]> Matrices, double Shortest) Ladder(double time)
    {
        var events = Series.Pace * time;
        if (!double.IsFinite(events))
        {
            return ([Matrices.Create(size, size, (_, _) => double.NaN)], 0);
        }

        var squarings = events <= 16 ? 0 : Math.ILogB(events) - 3;
        var (shortest, first) = (Math.ScaleB(time, -squarings), new double[size][]);
        for (var from = 0; from < size; from++)
        {
            first[from] = Row(from, shortest);
        }

        List<double[][]> ladder = [first];
        while (ladder.Count <= squarings)
        {
            var square = Matrices.Zero(size, size);
            AddProduct(square, ladder[^1], ladder[^1]);

            // Each squaring would double the rounding error in a row's sum.
            foreach (var row in square)
            {
                var sum = Vectors.Sum(row);
                for (var to = 0; to < size; to++)
                {
                    row[to] /= sum;
                }
            }

            ladder.Add(square);
        }

        return (ladder, shortest);
    }
}
