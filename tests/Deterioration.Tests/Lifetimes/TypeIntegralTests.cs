using Deterioration.Lifetimes;
using Deterioration.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Tests.Lifetimes;

public class TypeIntegralTests
{
    private const double Step = 0.03;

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
        Assert.Equal(Math.Log(plain), new TypeSums(devices, 1, 2).Exposure.Log(shape, [0.7], out _, []), 1e-10);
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
        var (devices, copula) = (Few(failures), new Copula(family, a));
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

    // One type has only failures found at a first inspection, and so no exposure. In another, failure in the intervals is all but certain.
    [Theory]
    [InlineData(true, false, CopulaFamily.Independent, 0, 1, -2)]
    [InlineData(false, true, CopulaFamily.Independent, 0, 1, -2)]
    [InlineData(true, true, CopulaFamily.Independent, 0, 1, -2)]
    [InlineData(true, true, CopulaFamily.Frank, -8, 1, -2)]
    [InlineData(true, true, CopulaFamily.Gumbel, 2, 0, -2)]
    [InlineData(true, true, CopulaFamily.Clayton270, 2, 1, 1)]
    public void LogLikelihood_WithIntervalsAndCounts_IsTheDoubleIntegral(bool rate, bool shape, CopulaFamily family, double a, int others, double intercept)
    {
        Device[] devices =
        [
            new(0, 0, 1, true, [0]) { Survived = 0, Count = 3 }, new(0, 0.5, 2, true, [1]) { Survived = 0.5 },
            .. others == 0 ? [] : new Device[]
            {
                new(0, 0.3, 3, true, [2]) { Survived = 2, Count = 2 }, new(0, 0, 1.5, true, [1]) { Count = 2 }, new(0, 1, 2.5, false, [0]) { Count = 4 },
            },
        ];
        var (copula, sum) = (new Copula(family, a), 0.0);
        var speeds = rate ? Grid(1.2, -13, 3.8) : [(1, 1, 0.5)];
        foreach (var (rho, speed) in (shape ? Grid(4, -5, 2.2) : [(1, 1, 0.5)]).SelectMany(_ => speeds, (rho, speed) => (rho, speed)))
        {
            var (k, product) = (1.8 * rho.Value, speed.Mass * rho.Mass * copula.Density(speed.Below, rho.Below));
            foreach (var device in devices)
            {
                var gamma = speed.Value * Math.Exp(intercept + (0.4 * device.Covariates[0]));
                double Survival(double age) => Math.Exp(-gamma * (Math.Pow(age, k) - Math.Pow(device.Entry, k)));
                var chance = device.IsInterval ? Survival(device.Survived) - Survival(device.Time)
                    : Survival(device.Time) * (device.Failed ? gamma * k * Math.Pow(device.Time, k - 1) : 1);
                product *= Math.Pow(chance, device.Count);
            }

            sum += product;
        }

        var population = new Population([intercept, 0.4], 1.8, rate ? 1.2 : null, shape ? 4 : null, family, a);
        Assert.Equal(Math.Log(sum), new TypeIntegral(1).LogLikelihood(new TypeSums(devices, 1, 1), population), 2e-5);
    }

    private static (double Value, double Mass, double Below)[] Grid(double precision, double from, double to) =>
        [.. MathNet.Numerics.Generate.LinearRange(from, Step, to).Select(Math.Exp)
            .Select(x => (x, Gamma.PDF(precision, precision, x) * x * Step, Math.Clamp(Gamma.CDF(precision, precision, x), 1e-15, 1 - 1e-15)))];

    private static Device[] Few(int failures) => [.. Enumerable.Range(0, 6).Select(i => new Device(0, i % 2 * 0.3, 0.6 + (0.5 * i), i < failures, [i % 3]))];
}
