using Deterioration.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Tests.Numerics;

public class RenewalSolverTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(40)]
    [InlineData(400)]
    public void Value_Gamma_MatchesTheSumOfConvolutionsWithinItsOwnEstimate(double shape)
    {
        var solver = new RenewalSolver(x => GammaProbability(shape, x));
        foreach (var x in Generate.LogSpaced(60, -9, 2).Select(means => means * shape))
        {
            var terms = Enumerable.Range(1, 4000).Select(n => GammaProbability(n * shape, x)).TakeWhile(term => term > 0).ToList();
            var (mean, square) = (terms.Sum(), terms.Select((term, i) => ((2 * i) + 1) * term).Sum());
            Assert.Equal(mean, solver.Value(x), solver.RelativeError * mean);
            Assert.Equal(square - (mean * mean), solver.Variance(x), 1e-5 * (square - (mean * mean) + (0.1 * Math.Min(1, mean))));
        }

        Assert.InRange(solver.RelativeError, 0, 1e-6);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.76)]
    [InlineData(3)]
    public void Value_Weibull_MatchesThePowerSeries(double shape)
    {
        // M = Σ (-1)^(n-1) aₙ x^(nk) / Γ(nk + 1), from expanding the Laplace transform.
        var moments = Enumerable.Range(0, 41).Select(n => SpecialFunctions.Gamma((n * shape) + 1) / SpecialFunctions.Factorial(n)).ToArray();
        var a = new double[moments.Length];
        for (var n = 1; n < a.Length; n++)
        {
            a[n] = moments[n] - Enumerable.Range(1, n - 1).Sum(j => moments[j] * a[n - j]);
        }

        var solver = new RenewalSolver(x => -Precise.ExpMinusOne(-Math.Pow(x, shape)));
        foreach (var x in new[] { 1e-12, 1e-4, 0.1, 0.7, 1.5 })
        {
            var expected = -Enumerable.Range(1, 40).Sum(n => a[n] * Math.Pow(-Math.Pow(x, shape), n) / SpecialFunctions.Gamma((n * shape) + 1));
            Assert.Equal(expected, solver.Value(x), solver.RelativeError * expected);
        }
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    [InlineData(2)]
    public void Value_LognormalFarOut_ReachesTheAsymptote(double sigma)
    {
        var gap = new LogNormal(3, sigma);
        var x = 1e7 * gap.Mean;
        var expected = (x / gap.Mean) + (((gap.Variance / (gap.Mean * gap.Mean)) - 1) / 2);
        Assert.Equal(expected, new RenewalSolver(gap.CumulativeDistribution).Value(x), 2e-7 * expected);
    }

    [Fact]
    public void Value_DistributionsWithCorners_MatchTheirClosedForms()
    {
        var uniform = new RenewalSolver(x => Math.Clamp(x, 0, 1));
        Assert.Equal(Math.Exp(0.6) - 1, uniform.Value(0.6), 2e-7);
        Assert.Equal(Math.Exp(1.7) - 1 - (0.7 * Math.Exp(0.7)), uniform.Value(1.7), 6e-7);

        var delayed = new RenewalSolver(x => x < 2 ? 0 : 1 - Math.Exp(2 - x));
        Assert.Equal(0, delayed.Value(1.9));
        Assert.Equal(Enumerable.Range(1, 4).Sum(n => SpecialFunctions.GammaLowerRegularized(n, 9 - (2 * n))), delayed.Value(9), 5e-7);
    }

    [Fact]
    public void Value_AskedInAnotherOrder_IsTheSame()
    {
        var (first, second) = (new RenewalSolver(x => Weibull.CDF(2, 5, x)), new RenewalSolver(x => Weibull.CDF(2, 5, x)));
        second.Value(1000);
        Assert.Equal(first.Value(7), second.Value(7));
    }

    [Fact]
    public void Value_UnusableDistribution_Throws()
    {
        Assert.Contains("positive gaps", Assert.Throws<DeteriorationException>(() => new RenewalSolver(x => Normal.CDF(1, 1, x))).Message);
        Assert.Contains("jumps", Assert.Throws<DeteriorationException>(() => new RenewalSolver(x => x < 1 ? x / 2 : 1).Value(3)).Message);
        Assert.Contains("undefined", Assert.Throws<DeteriorationException>(() => new RenewalSolver(x => x < 2 ? x / 4 : double.NaN).Value(3)).Message);
    }

    // Math.NET takes any x below 1e-15 for 0.
    private static double GammaProbability(double shape, double x) =>
        x < 1e-14 ? Math.Pow(x, shape) / SpecialFunctions.Gamma(shape + 1) : SpecialFunctions.GammaLowerRegularized(shape, x);
}
