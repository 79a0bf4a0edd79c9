using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Tests.Numerics;

/// <summary>The vector functions, against the runtime's scalar ones.</summary>
public sealed class ElementwiseTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(700)]
    public void LogAndExp_AtEveryScale_AreRightToTheLastDigits(double reach)
    {
        var random = new RandomStream(1);
        for (var i = 0; i < 20_000; i++)
        {
            var power = reach * ((2 * random.Uniform()) - 1);
            var x = Math.Exp(power);
            Assert.Equal(x, Elementwise.Exp(Vector512.Create(power))[i % 8], 5e-16 * x);
            Assert.Equal(Math.Log(x), Elementwise.Log(Vector512.Create(x))[i % 8], 5e-16 * Math.Abs(Math.Log(x)));
        }
    }

    [Fact]
    public void Log_OfExtremes_IsTheRuntimes()
    {
        double[] values = [0, -1, double.NaN, double.PositiveInfinity, double.Epsilon, 3e-310, double.MaxValue, 1];

        var logs = Elementwise.Log(Vector512.Create(values));

        Assert.All(values.Index(), value => Assert.Equal(Math.Log(value.Item), logs[value.Index], 12));
    }
}
