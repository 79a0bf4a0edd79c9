using Deterioration.Inference;

namespace Deterioration.Tests.Inference;

/// <summary>A log density written as a formula, with its gradient by differences.</summary>
internal sealed class Target(int dimension, Func<double[], double> logDensity) : ILogDensity
{
    public int Dimension => dimension;

    public double Value(ReadOnlySpan<double> point) => logDensity(point.ToArray());

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var moved = point.ToArray();
        for (var i = 0; i < dimension; i++)
        {
            moved[i] = point[i] + 1e-5;
            var above = logDensity(moved);
            moved[i] = point[i] - 1e-5;
            gradient[i] = (above - logDensity(moved)) / 2e-5;
            moved[i] = point[i];
        }

        return logDensity(moved);
    }

    public ILogDensity Fork() => this;
}

/// <summary>Assertions on draws.</summary>
internal static class MonteCarlo
{
    /// <summary>Asserts an expectation to four Monte Carlo errors, which must rest on enough effective draws to mean something.</summary>
    public static void Expect(double expected, Chains chains, Func<double[], double> quantity)
    {
        var values = chains.Select(quantity);
        var convergence = Convergence.Of(values)!;
        Assert.InRange(convergence.EssBulk, 400, double.MaxValue);
        Assert.Equal(expected, values.SelectMany(chain => chain).Average(), 4 * convergence.MonteCarloError);
    }
}
