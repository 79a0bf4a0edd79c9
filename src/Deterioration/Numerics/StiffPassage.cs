using System.Runtime.Intrinsics;

namespace Deterioration.Numerics;

/// <summary>What <see cref="GeneratorVectors"/> computes, row by row, for rates too fast for its series.</summary>
internal static class StiffPassage
{
    // A chain that makes even its slowest move this often is stationary, so only the ratios of its rates matter. Slowing it to
    // this pace changes nothing, and keeps the digits of the derivatives, which are differences of expected counts.
    private const double Stationary = 1e4;

    public static Vector512<double> Evaluate(GeneratorVectors vectors, Passage passage, int pieces, bool withScores)
    {
        var (generator, logs) = (new Generator(passage.States + 1, passage.Moves), Vector512<double>.Zero);
        var exposures = Matrices.Zero(pieces, passage.Moves.Length);
        for (var lane = 0; lane < Vector512<double>.Count; lane++)
        {
            for (var piece = 0; piece < pieces; piece++)
            {
                for (var move = 0; move < passage.Moves.Length; move++)
                {
                    exposures[piece][move] = vectors.Exposures(piece)[move][lane];
                }
            }

            logs = logs.WithElement(lane, Row(generator, passage, exposures, withScores));
            for (var piece = 0; piece < pieces; piece++)
            {
                for (var move = 0; move < passage.Moves.Length; move++)
                {
                    ref var score = ref vectors.Exposures(piece)[move];
                    score = score.WithElement(lane, exposures[piece][move]);
                }
            }
        }

        return logs;
    }

    // Leaves the scores in place of the exposures.
    private static double Row(Generator generator, Passage passage, double[][] exposures, bool withScores)
    {
        List<double[]> chances = [Unit(passage.From, 1)];
        foreach (var own in exposures)
        {
            Slow(own);
            generator.Series.SetRates(own);
            chances.Add(generator.Carry(chances[^1], 1));
        }

        var probability = chances[^1][passage.To];
        var pull = Unit(passage.To, probability > 1e-300 ? 1 / probability : 0);
        for (var piece = exposures.Length - 1; piece >= 0 && withScores; piece--)
        {
            var (own, counts, times) = (exposures[piece], new double[passage.Moves.Length], new double[passage.States + 1]);
            generator.Series.SetRates(own);
            pull = double.IsNaN(probability) ? pull : generator.Expect(chances[piece], pull, 1, counts, times);
            for (var move = 0; move < own.Length; move++)
            {
                own[move] = counts[move] - (own[move] * times[passage.Moves[move].From]);
            }
        }

        return Math.Log(probability);

        double[] Unit(int state, double value)
        {
            var vector = new double[passage.States + 1];
            vector[state] = value;
            return vector;
        }
    }

    private static void Slow(double[] exposures)
    {
        var slowest = exposures.Where(exposure => exposure > 0).DefaultIfEmpty().Min();
        for (var move = 0; move < exposures.Length && slowest > Stationary; move++)
        {
            exposures[move] *= Stationary / slowest;
        }
    }
}
