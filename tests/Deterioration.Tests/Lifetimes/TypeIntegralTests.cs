using Deterioration.Lifetimes;
using Deterioration.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Tests.Lifetimes;

public class TypeIntegralTests
{
    [Theory]
    [InlineData(0.05)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(40)]
    public void LogExposure_OfThousandsOfDevices_IsThePlainSum(double shape)
    {
        var random = new Random(1);
        Device[] devices = [.. Enumerable.Range(0, 3000).Select(i =>
        {
            var time = 3 * Math.Exp(-7 * random.NextDouble());
            return new Device(0, i % 3 == 0 ? time * random.NextDouble() : 0, time, i % 5 == 0, [i % 2]);
        })];
        var plain = devices.Sum(device => Math.Exp(0.7 * (device.Covariates[0] - 0.5)) * (Math.Pow(device.Time / 2, shape) - Math.Pow(device.Entry / 2, shape)));
        Assert.Equal(Math.Log(plain), new TypeSums(devices, 1, 2).LogExposure(shape, [0.7], out _, []), 1e-10);
    }

    // The paper's integrand, written out with Math.NET's gamma distribution, on a fine fixed grid.
    [Theory]
    [InlineData(CopulaFamily.Independent, 0, 0)]
    [InlineData(CopulaFamily.Frank, -8, 0)]
    [InlineData(CopulaFamily.Clayton, 4, 0)]
    [InlineData(CopulaFamily.Clayton90, 2, 1)]
    [InlineData(CopulaFamily.Gumbel, 3, 4)]
    [InlineData(CopulaFamily.Gumbel270, 2, 6)]
    public void LogLikelihood_IsTheDoubleIntegral(CopulaFamily family, double a, int failures)
    {
        const double Step = 0.03;
        var (devices, copula) = (Few(failures), new Copula(family, a));
        (double Value, double Mass, double Below)[] Grid(double precision, double from, double to) =>
            [.. MathNet.Numerics.Generate.LinearRange(from, Step, to).Select(Math.Exp)
                .Select(x => (x, Gamma.PDF(precision, precision, x) * x * Step, Math.Clamp(Gamma.CDF(precision, precision, x), 1e-15, 1 - 1e-15)))];
        var (speeds, sum) = (Grid(1.2, -13, 3.2), 0.0);
        foreach (var rho in Grid(4, -5, 2.2))
        {
            var k = 1.8 * rho.Value;
            var hazards = devices.Where(d => d.Failed).Aggregate(1.0, (product, d) => product * Math.Exp(-2 + (0.4 * d.Covariates[0])) * k * Math.Pow(d.Time, k - 1));
            var exposure = devices.Sum(d => Math.Exp(-2 + (0.4 * d.Covariates[0])) * (Math.Pow(d.Time, k) - Math.Pow(d.Entry, k)));
            sum += speeds.Sum(e => hazards * Math.Pow(e.Value, failures) * Math.Exp(-e.Value * exposure) * e.Mass * rho.Mass * copula.Density(e.Below, rho.Below));
        }

        Assert.Equal(Math.Log(sum), new TypeIntegral(1).LogLikelihood(new TypeSums(devices, 1, 1), new Population([-2, 0.4], 1.8, 1.2, 4, family, a)), 2e-5);
    }

    private static Device[] Few(int failures) => [.. Enumerable.Range(0, 6).Select(i => new Device(0, i % 2 * 0.3, 0.6 + (0.5 * i), i < failures, [i % 3]))];
}
