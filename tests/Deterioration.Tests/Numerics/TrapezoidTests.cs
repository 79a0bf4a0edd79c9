using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Tests.Numerics;

public class TrapezoidTests
{
    // The second is narrow and midway between two nodes, where every second node gives the same sum.
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.3, 0.1)]
    [InlineData(-40, 0.02)]
    [InlineData(25, 9)]
    public void LogIntegral_OfAMisplacedNormal_FindsAndResolvesIt(double mean, double deviation)
    {
        var means = new double[1];
        var log = new Trapezoid(1).LogIntegral((z, values) => 5000 - (Math.Pow(((values[0] = z) - mean) / deviation, 2) / 2), means);
        Assert.Equal(5000 + Math.Log(deviation * Math.Sqrt(2 * Math.PI)), log, 1e-7);
        Assert.Equal(mean, means[0], 1e-6);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.4)]
    [InlineData(1300)]
    public void LogIntegral_OfASkewedKernel_IsTheGammaFunction(double shape)
    {
        var spread = Math.Min(LogGammaMap.WidestSpread, 1 / Math.Sqrt(shape));
        var log = new Trapezoid(0).LogIntegral(
            (z, _) =>
            {
                var map = LogGammaMap.At(z * spread);
                return (shape * (map.Value - Math.Exp(map.Value))) + Math.Log(map.Slope * spread);
            },
            []);
        Assert.Equal(SpecialFunctions.GammaLn(shape) - (shape * Math.Log(shape)), log, 1e-5);
    }

    [Fact]
    public void Quantile_OfANormal_IsCloseToTheTrueOne()
    {
        var rule = new Trapezoid(0);
        rule.LogIntegral((z, _) => -(z - 3) * (z - 3) / 2, []);
        Assert.Equal([3 - 1.96, 3, 3 + 1.96], new[] { 0.025, 0.5, 0.975 }.Select(rule.Quantile), (x, y) => Math.Abs(x - y) < 0.005);
    }

    [Fact]
    public void LogIntegral_OfADivergentIntegral_IsNotANumber() => Assert.Equal(double.NaN, new Trapezoid(0).LogIntegral((z, _) => z, []));
}
