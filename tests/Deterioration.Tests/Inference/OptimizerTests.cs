using Deterioration.Inference;

namespace Deterioration.Tests.Inference;

public class OptimizerTests
{
    [Fact]
    public void Maximize_RosenbrocksValley_FindsTheTopAndItsCurvature()
    {
        var mode = Optimizer.Maximize(new Target(2, x => -Math.Pow(1 - x[0], 2) - (100 * Math.Pow(x[1] - (x[0] * x[0]), 2))), [-1.2, 1]);

        // The Hessian there is -[802, -400; -400, 200].
        Assert.True(mode.Converged);
        Assert.All(mode.Point, value => Assert.Equal(1, value, 1e-4));
        Assert.All((double[])[0.5, 1, 1, 2.005], (expected, k) => Assert.Equal(expected, mode.Covariance[k / 2][k % 2], 2e-3));
    }

    [Fact]
    public void Maximize_StartBesideACliff_StepsBack()
    {
        var mode = Optimizer.Maximize(new Target(1, x => 1000 * (Math.Log(x[0]) - (10 * x[0]))), [2]);
        Assert.Equal(0.1, mode.Point[0], 1e-6);
    }

    [Fact]
    public void Maximize_FewerColumns_HoldsTheRestFixed()
    {
        var mode = Optimizer.Maximize(new Target(2, x => -Math.Pow(x[0] - x[1], 2) / 2), [0, 3], [[1], [0]]);
        Assert.Equal(3, mode.Point[0], 1e-6);
        Assert.Equal((3, 0), (mode.Point[1], mode.Covariance[1][1]));
    }

    [Fact]
    public void Maximum_AtASaddle_IsNoAnswer()
    {
        var mode = Optimizer.Maximize(new Target(2, x => (x[1] * x[1]) - (x[0] * x[0])), [0, 0]);
        Assert.Contains("no clear maximum", Assert.Throws<DeteriorationException>(() => Estimation.Maximum(mode)).Message);
    }
}
