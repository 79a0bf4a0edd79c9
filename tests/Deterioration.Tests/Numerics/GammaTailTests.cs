using Deterioration.Numerics;

namespace Deterioration.Tests.Numerics;

public class GammaTailTests
{
    // mpmath, 60 digits: log(gammainc(a, 0, a * exp(l), regularized=True)), and the same from a * exp(l) to infinity.
    [Theory]
    [InlineData(0.05, -300, -15.12293354118, -2.705163204992e-7)]
    [InlineData(0.4, -3, -1.452576495231, -0.2665296333906)]
    [InlineData(0.4, 1.5, -0.04336978322345, -3.159598839873)]
    [InlineData(3.0, 0.2, -0.3446618535601, -1.232577636536)]
    [InlineData(3.0, 0.6, -0.09483655334087, -2.402643916202)]
    [InlineData(3.0, -20, -58.49592260786, -3.940429824939e-26)]
    [InlineData(50.0, -1, -20.82905889727, -8.996107943844e-10)]
    [InlineData(50.0, 1.5, -1.49247994545e-45, -103.2158900554)]
    [InlineData(5000.0, 0.01, -0.271708578229, -1.435805305309)]
    [InlineData(5000.0, -0.2, -97.12846288229, -6.571197714791e-43)]
    [InlineData(5000.0, 0.03, -0.01644641991486, -4.115859399598)]
    public void LogProbability_MatchesHighPrecisionAndItsOwnDifferences(double shape, double log, double lower, double upper)
    {
        foreach (var (isUpper, expected) in new[] { (false, lower), (true, upper) })
        {
            double At(double a, double l) => new GammaTail(a, isUpper).LogProbability(l, Math.Exp(l)).Value;
            var tail = new GammaTail(shape, isUpper).LogProbability(log, Math.Exp(log));
            Assert.Equal(1, tail.Value / expected, 1e-9);
            Assert.Equal(1, (At(shape, log + 1e-6) - At(shape, log - 1e-6)) / 2e-6 / tail.ByLog, 1e-5);
            Assert.Equal(1, (At(shape * Math.Exp(1e-4), log) - At(shape * Math.Exp(-1e-4), log)) / 2e-4 / tail.ByLogShape, 1e-4);
        }
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.4)]
    [InlineData(7)]
    [InlineData(3000)]
    public void LogQuantile_InvertsEitherTail(double shape)
    {
        foreach (var tail in new[] { new GammaTail(shape), new GammaTail(shape, upper: true) })
        {
            foreach (var probability in new[] { 1e-14, 0.01, 0.5, 0.97, 1 - 1e-9 })
            {
                var log = tail.LogQuantile(probability);
                Assert.Equal(1, tail.LogProbability(log, Math.Exp(log)).Value / Math.Log(probability), 1e-7);
            }
        }
    }
}
