using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>What is known of the replacements between two inspections, given both ratings.</summary>
/// <param name="Chance">The probability of at least one.</param>
/// <param name="Count">Their expected number.</param>
/// <param name="TimeSince">The expected time from the last of them to the second inspection, counting 0 where there is none.</param>
internal readonly record struct HiddenReplacements(double Chance, double Count, double TimeSince);

/// <summary>What the replacement model's chain says of the replacements themselves.</summary>
internal sealed class ReplacementChain(RateLayout layout, double[] point, double[] terms) : RatingChain(layout, point, terms)
{
    // A mark is a move into a copy of the chain, so rare that it changes nothing. The chance of ending in the copy, over this,
    // is then the expected number of opportunities for it. Generator keeps the digits of so small a probability.
    private const double Mark = 1e-30;

    /// <summary>ν.</summary>
    public double Rate => Rates[Worst];

    /// <summary>The replacements in a unit of time, in the long run.</summary>
    public double LongRunRate => Rate == 0 ? 0
        : Rate / (1 + Layout.Moves.Index().Where(move => move.Item.From == Worst).Sum(move => Rates[move.Index] * MeanTime(move.Item.To, Worst)));

    private int Worst => Layout.Worst;

    private int Size => Worst + 1;

    /// <param name="fastest">Rates above this are lowered to it.</param>
    public Generator Generator(double fastest = double.PositiveInfinity) => new(Size, Layout.Moves, Array.ConvertAll(Rates, rate => Math.Min(rate, fastest)));

    /// <summary>The probability of each rating after a time, with no replacement on the way.</summary>
    public double[] RowUnreplaced(int from, double time) => new Copies(this, [null]).Build().Row(from, time)[..Size];

    /// <summary>The expected number of replacements within a time, from each rating.</summary>
    public double[] Replacements(double time) => Array.ConvertAll(
        new Copies(this, 0, 1).MarkReplacement(0, 1).Build().Transition(time)[..Size], row => Vectors.Sum(row.AsSpan(Size, Size)) / Mark);

    /// <summary>For stretches from one rating, which share the work.</summary>
    public HiddenReplacements[] Between(int from, (int To, double Time)[] ends)
    {
        // Copy 1 marks any replacement. Copy 2 marks the last, since another would end it, and copy 3 a moment after that.
        var longest = ends.Max(end => end.Time);
        var generator = new Copies(this, 0, 1, null, null).MarkReplacement(0, 1).MarkReplacement(0, 2).MarkTime(2, 3, longest).Build();
        var rows = Array.ConvertAll(ends, end => generator.IsShort(end.Time) ? null : generator.Row(from, end.Time));
        generator.Series.Begin(from, ends.Max(end => generator.IsShort(end.Time) ? end.Time : 0));
        return [.. ends.Zip(rows, (end, row) =>
        {
            generator.Series.Weigh(row is null ? end.Time : 0);
            var unit = Mark * In(0);
            return new HiddenReplacements(Math.Min(1, In(2) / unit), In(1) / unit, longest * In(3) / Mark / unit);

            double In(int copy) => row?[(copy * Size) + end.To] ?? generator.Series.Probability((copy * Size) + end.To);
        })];
    }

    /// <summary>Between two ratings, the probability of a replacement within the last 0, 1, … of so many equal steps.</summary>
    public double[] ReplacedWithin(int from, int to, double time, int steps)
    {
        // Copy 1 is where a replacement has been. Its corner of the matrix is the chain's own.
        var step = new Copies(this, 1, 1).Build().Transition(time / steps);
        var (own, before) = (Matrices.Create(Size, Size, (i, j) => step[Size + i][Size + j]), new double[steps + 1][]);
        before[0] = Matrices.Identity(Size)[from];
        for (var k = 1; k <= steps; k++)
        {
            before[k] = Matrices.Times(before[k - 1], own);
        }

        var (chances, after) = (new double[steps + 1], Matrices.Identity(step.Length)[Size + to]);
        for (var k = 1; k <= steps; k++)
        {
            after = Matrices.Times(step, after);
            chances[k] = Vectors.Dot(before[steps - k], after.AsSpan(0, Size)) / before[steps][to];
        }

        return chances;
    }

    /// <summary>The probability of 0, 1, 2, … replacements between two ratings. The last is that of the most, or more.</summary>
    public double[] Counts(int from, int to, double time, int most)
    {
        var row = new Copies(this, [.. Enumerable.Range(0, most + 1).Select(count => (int?)Math.Min(count + 1, most))]).Build().Row(from, time);
        var joint = Enumerable.Range(0, most + 1).Select(count => row[(count * Size) + to]).ToArray();
        var total = Vectors.Sum(joint);
        return Array.ConvertAll(joint, each => each / total);
    }

    // Copies of the chain side by side, and one more state that nothing leaves.
    private sealed class Copies
    {
        private readonly ReplacementChain chain;
        private readonly List<Move> moves;
        private readonly List<double> rates;
        private readonly int size, end;

        // For each copy, the copy that its replacement leads to, or null for the last state.
        public Copies(ReplacementChain chain, params int?[] onward)
        {
            (this.chain, size, end) = (chain, chain.Size, onward.Length * chain.Size);
            var (own, ownRates) = (chain.Layout.Moves, chain.Rates);
            (moves, rates) = (new((onward.Length + 2) * own.Length), new((onward.Length + 2) * own.Length));
            for (var copy = 0; copy < onward.Length; copy++)
            {
                for (var move = 0; move < own.Length; move++)
                {
                    Add((copy * size) + own[move].From, move == size - 1 ? onward[copy] * size ?? end : (copy * size) + own[move].To, ownRates[move]);
                }
            }
        }

        public Copies MarkReplacement(int from, int to) => Add((from * size) + size - 1, to * size, Mark * chain.Rate);

        public Copies MarkTime(int from, int to, double unit)
        {
            for (var rating = 0; rating < size; rating++)
            {
                Add((from * size) + rating, (to * size) + rating, Mark / unit);
            }

            return this;
        }

        public Generator Build() => new(end + 1, [.. moves], [.. rates]);

        private Copies Add(int from, int to, double rate)
        {
            moves.Add(new(from, to));
            rates.Add(rate);
            return this;
        }
    }
}
