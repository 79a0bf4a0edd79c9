using Deterioration.Numerics;

namespace Deterioration.Tests.Numerics;

public class GeneratorTests
{
    private static readonly Move[] Moves = [new(0, 1), new(1, 2), new(2, 0), new(1, 0)];

    [Fact]
    public void RowAndExpect_EqualComplexAndStiffRates_MatchHighPrecision()
    {
        foreach (var each in Fixture.Read("generator.json").EnumerateArray())
        {
            var (size, rates, time) = (each.Get<int>("size"), each.Get<double[]>("rates"), each.Number("time"));
            var moves = Array.ConvertAll(each.Get<int[][]>("moves"), move => new Move(move[0], move[1]));
            var (generator, logs, scores) = (new Generator(size, moves, rates), each.Get<double[][]>("logs"), each.Get<double[][][]>("scores"));
            foreach (var (from, to) in Enumerable.Range(0, 2 * size).Select(cell => Math.DivRem(cell, size)))
            {
                var (counts, times) = (new double[moves.Length], new double[size]);
                Assert.Equal(logs[from][to], Math.Log(generator.Row(from, time)[to]), 1e-11);
                Assert.Equal(logs[from][to], Math.Log(Expect(generator, from, to, time, counts, times)), 1e-11);
                Assert.Equal(1, times.Sum() / time, 1e-10);
                for (var move = 0; move < moves.Length; move++)
                {
                    Assert.Equal(scores[from][to][move], counts[move] - (rates[move] * times[moves[move].From]), 1e-11 * (1 + counts[move]));
                }
            }
        }
    }

    [Fact]
    public void Transition_NoMoveBack_IsThePureBirthMatrix()
    {
        var expected = PureBirth.Transition([0.3, 0.3], 7);

        var actual = new Generator(3, Moves, [0.3, 0.3, 0, 0]).Transition(7);

        Assert.All(expected.SelectMany(row => row).Zip(actual.SelectMany(row => row)), cell => Assert.Equal(cell.First, cell.Second, 1e-14));
    }

    // The second case is beyond the series, so its paths are drawn in halves.
    [Theory]
    [InlineData(0.25, 20_000)]
    [InlineData(20, 1500)]
    public void Draw_BetweenTwoStates_GivesTheExpectedMovesAndTimes(double rate, int count)
    {
        var generator = new Generator(3, Moves, [0.2, 0.1, rate, 0.05]);
        var (counts, times, drawn) = (new double[4], new double[3], new List<double[]>());
        Expect(generator, 1, 0, 40, counts, times);

        new PathSampler(generator, new RandomStream(1)).Draw(1, 0, 40, count, path =>
        {
            var (values, state, until) = (new double[7], 0, 40.0);
            foreach (var (time, move) in path)
            {
                Assert.True(time <= until && Moves[move].To == state);
                values[move]++;
                values[4 + state] += until - time;
                (state, until) = (Moves[move].From, time);
            }

            Assert.Equal(1, state);
            values[4 + state] += until;
            drawn.Add(values);
        });

        foreach (var (i, expected) in counts.Concat(times).Index())
        {
            var column = drawn.Select(values => values[i]).ToArray();
            Assert.Equal(expected, column.Average(), 4 * Math.Sqrt(Samples.Variance(column) / count));
        }
    }

    // Returns the probability of one transition, and adds what is expected given that transition.
    private static double Expect(Generator generator, int from, int to, double time, double[] counts, double[] times)
    {
        var (unit, weight) = (Matrices.Identity(times.Length), 1 / generator.Row(from, time)[to]);
        return generator.Expect(Vectors.Scaled(unit[from], weight), unit[to], time, counts, times)[from];
    }
}
