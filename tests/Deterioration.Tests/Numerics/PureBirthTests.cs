using System.Runtime.Intrinsics;
using Deterioration.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Tests.Numerics;

public class PureBirthTests
{
    [Fact]
    public void LogProbability_AgreesWithHighPrecision()
    {
        foreach (var (logs, value, gradient) in Cases())
        {
            var ours = new double[logs.Length];
            Close(value, PureBirth.LogProbability(logs, ours), logs);
            Assert.All(gradient, (expected, k) => Close(expected, ours[k], logs));
        }
    }

    [Fact]
    public void Vectors_AgreeWithHighPrecision_AloneAndBesideOtherRows()
    {
        var kernel = new PureBirthVectors(20, 1);
        foreach (var (logs, value, gradient) in Cases())
        {
            foreach (var neighbour in (double[])[0, -3, 2])
            {
                for (var k = 0; k < logs.Length; k++)
                {
                    kernel.LogExposures[k][0] = Vector512.Create(logs[k] + neighbour).WithElement(1, logs[k]);
                }

                kernel.Evaluate(logs.Length, 1, withScores: true);
                Close(value, kernel.LogProbabilities[0][1], logs);
                Assert.All(gradient, (expected, k) => Close(expected, kernel.Scores[k][0][1], logs));
            }
        }
    }

    [Fact]
    public void Transition_IsTheMatrixExponential()
    {
        var random = new RandomStream(1);
        for (var trial = 0; trial < 120; trial++)
        {
            var hazards = Enumerable.Range(0, 1 + random.Next(19)).Select(_ => random.Uniform() < 0.3 ? 0.25 : Math.Exp((2 * random.Normal()) - 1)).ToArray();
            var time = Math.Exp(2 * random.Normal());
            var (expected, ours) = (Exponential(hazards, time), PureBirth.Transition(hazards, time));
            Assert.All(expected.EnumerateIndexed(), entry => Assert.Equal(entry.Item3, ours[entry.Item1][entry.Item2], 1e-10));
        }
    }

    [Fact]
    public void Transition_NoTimeOrExtremeHazards_IsStillAMatrixOfProbabilities()
    {
        Assert.Equal(Matrices.Identity(3), PureBirth.Transition([double.PositiveInfinity, 1], 0));
        var row = PureBirth.Transition([double.PositiveInfinity, 1, 0], 1)[0];
        Assert.All((double[])[0, Math.Exp(-1), 1 - Math.Exp(-1), 0], (expected, j) => Assert.Equal(expected, row[j], 1e-12));
    }

    private static IEnumerable<(double[] Logs, double Value, double[] Gradient)> Cases() => Fixture.Read("pure-birth.json").EnumerateArray().Select(each => (
        each.Get<double[]>("logs").Concat(each.Get<bool>("absorbing") ? [double.NegativeInfinity] : []).ToArray(), each.Number("value"), each.Get<double[]>("gradient")));

    private static void Close(double expected, double actual, double[] logs) =>
        Assert.True(Math.Abs(actual - expected) <= 1e-10 * (1 + Math.Abs(expected)), $"{actual}, not {expected}, at exposures {string.Join(' ', logs.Select(Math.Exp))}");

    // Scaling and squaring of Taylor's series, which knows nothing of the generator's form.
    private static Matrix<double> Exponential(double[] hazards, double time)
    {
        var squarings = Math.Max(0, (int)Math.Log2(hazards.Max() * time) + 2);
        var step = Matrix<double>.Build.Dense(hazards.Length + 1, hazards.Length + 1, (i, j) => i == hazards.Length ? 0 : j == i ? -hazards[i] : j == i + 1 ? hazards[i] : 0)
            * (time / Math.Pow(2, squarings));
        var identity = Matrix<double>.Build.DenseIdentity(step.RowCount);
        var series = Enumerable.Range(1, 20).Reverse().Aggregate(identity, (sum, order) => identity + (step * sum / order));
        return Enumerable.Range(0, squarings).Aggregate(series, (power, _) => power * power);
    }
}
