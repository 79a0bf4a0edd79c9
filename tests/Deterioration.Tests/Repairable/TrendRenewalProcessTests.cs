using Deterioration.Numerics;
using Deterioration.Repairable;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Tests.Repairable;

public class TrendRenewalProcessTests
{
    private static readonly RenewalDistribution[] Distributions =
    [
        RenewalDistribution.Exponential, RenewalDistribution.Gamma(0.3), RenewalDistribution.Gamma(5), RenewalDistribution.Hyperexponential(0.3, 2),
        RenewalDistribution.Weibull(0.6), RenewalDistribution.Weibull(4), RenewalDistribution.Lognormal(1.2),
        RenewalDistribution.From(new ContinuousUniform(0.5, 2)), RenewalDistribution.From(new Gamma(0.2, 0.5)), RenewalDistribution.From(new Pareto(0.5, 3)),
    ];

    public static TheoryData<int> Each => [.. Enumerable.Range(0, Distributions.Length)];

    [Theory]
    [MemberData(nameof(Each))]
    public void Simulate_EveryDistribution_HasTheComputedMeanAndVariance(int index)
    {
        const int Systems = 4000;
        var process = new TrendRenewalProcess(index % 2 == 0 ? Trend.PowerLaw(0.5, 2) : Trend.CoxLewis(-0.2, 1), Distributions[index]);
        double[] counts = [.. process.Simulate(Systems, until: 4).Systems.Select(system => (double)system.Failures.Count)];
        var mean = process.ExpectedFailures(4);
        var squares = Array.ConvertAll(counts, count => (count - mean) * (count - mean));
        Assert.Equal(mean, counts.Average(), 4 * Math.Sqrt(Samples.Variance(counts) / Systems));
        Assert.Equal(process.FailureVariance(4), squares.Average(), 4 * Math.Sqrt(Samples.Variance(squares) / Systems));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    public void RenewalFunction_ClosedForm_AgreesWithTheSolver(int index)
    {
        var (closed, solved) = (Distributions[index].RenewalFunction(), Distributions[index].RenewalFunction(RenewalMethod.Numerical));
        foreach (var x in Generate.LogSpaced(50, -8, 4))
        {
            Assert.Equal(closed.At(x), solved.At(x), solved.RelativeError(x) * closed.At(x));
            Assert.InRange(solved.RelativeError(x), 1e-9, 1e-6);
        }
    }

    [Theory]
    [InlineData(RenewalMethod.Bartholomew)]
    [InlineData(RenewalMethod.Ozbaykal)]
    [InlineData(RenewalMethod.Deligonul)]
    [InlineData(RenewalMethod.DeligonulAsTabulated)]
    public void RenewalFunction_Approximation_IsItsFormulaByQuadrature(RenewalMethod method)
    {
        // Weibull gaps of shape 1/2 have an unbounded density, μ = 2, and Fₑ in closed form. The integrals are taken in √u.
        const double X = 3;
        var expected = method switch
        {
            RenewalMethod.Bartholomew => F(X) + Integral(u => F(u) * F(u) / (2 * Fe(u))),
            RenewalMethod.Ozbaykal => (X / 2) - Fe(X) + (Integral(u => 1 - Fe(u)) / 2),
            RenewalMethod.Deligonul => (X / 2) - Fe(X) + Integral(u => (1 - Fe(X - u)) * G(u)),
            _ => (X / 2) - Fe(X) + (G(X) * Integral(u => 1 - Fe(u))),
        };
        Assert.Equal(expected, RenewalDistribution.Weibull(0.5).RenewalFunction(method).At(X), 1e-8);
        Assert.InRange(RenewalDistribution.Exponential.RenewalFunction(method).RelativeError(X), 0, 1e-9);

        // Far out, each is wrong by a constant at most, so the relative error vanishes.
        Assert.All(Distributions, each => Assert.InRange(each.RenewalFunction(method).RelativeError(1e7 * each.Mean), 0, 1e-6));

        static double F(double u) => 1 - Math.Exp(-Math.Sqrt(u));
        static double Fe(double u) => SpecialFunctions.GammaLowerRegularized(2, Math.Sqrt(u));
        static double G(double u) => Weibull.PDF(0.5, 1, u) + (F(u) * F(u) / (2 * Fe(u)));
        static double Integral(Func<double, double> f) => Integrate.GaussLegendre(root => 2 * root * f(root * root), 0, Math.Sqrt(X), 128);
    }

    [Fact]
    public void RenewalFunction_TailBeyondRounding_StillReachesTheAsymptote()
    {
        // Most of this mean comes from gaps so rare that F rounds to 1.
        var gaps = RenewalDistribution.Lognormal(9);
        Assert.Equal(1, gaps.RenewalFunction().At(1e80) * gaps.Mean / 1e80, 1e-6);
    }

    [Fact]
    public void ConditionalIntensity_SpecialCases_AreTheTrendAndTheHazard()
    {
        Assert.Equal(2 * 3 * 16, new TrendRenewalProcess(Trend.PowerLaw(2, 3), RenewalDistribution.Exponential).ConditionalIntensity(4, lastFailure: 4), 1e-9);
        Assert.Equal(3 * 1.5 * 1.5, new TrendRenewalProcess(Trend.Constant(), RenewalDistribution.Weibull(3)).ConditionalIntensity(4, lastFailure: 2.5), 1e-12);

        // The gamma hazard of shape 2 is x / (1 + x), and here x = 9 - 4.
        Assert.Equal(5.0 / 6 * 6, new TrendRenewalProcess(Trend.PowerLaw(1, 2), RenewalDistribution.Gamma(2)).ConditionalIntensity(3, lastFailure: 2), 1e-12);
    }

    [Fact]
    public void Hazard_FarInTheLognormalTail_IsContinuous()
    {
        var gaps = RenewalDistribution.Lognormal(0.1);
        Assert.Equal(gaps.Hazard(Math.Exp(3.5 - 1e-12)), gaps.Hazard(Math.Exp(3.5 + 1e-12)), 1e-8);
    }

    [Fact]
    public void Factories_UnusableInput_Throw()
    {
        var process = new TrendRenewalProcess(Trend.CoxLewis(1, 0), RenewalDistribution.Exponential);
        Assert.Throws<DeteriorationException>(() => Trend.PowerLaw(1, 0));
        Assert.Throws<DeteriorationException>(() => RenewalDistribution.Hyperexponential(1.2, 2));
        Assert.Throws<DeteriorationException>(() => RenewalDistribution.From(new Normal(5, 1)));
        Assert.Throws<DeteriorationException>(() => RenewalDistribution.From(new Pareto(1, 0.9)));
        Assert.Throws<DeteriorationException>(() => process.ExpectedFailures(-1));
        Assert.Throws<DeteriorationException>(() => process.ConditionalIntensity(1, lastFailure: 2));
        Assert.Throws<DeteriorationException>(() => process.Simulate(1, until: 100));
    }
}
