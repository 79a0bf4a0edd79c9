using System.Collections.Concurrent;

namespace Deterioration.Policies;

/// <summary>Something costly, computed once at each of a fit's draws. Policies are compared draw by draw, as their costs rise and fall together.</summary>
internal sealed class DrawnCosts<T>
{
    private readonly ConcurrentDictionary<double[], T> known = new(ReferenceEqualityComparer.Instance);
    private readonly Fit fit;
    private readonly Func<double[], T> compute;
    private readonly int mostDraws;

    public DrawnCosts(Fit fit, Func<double[], T> compute, int mostDraws = Fit.IntervalDraws)
    {
        (this.fit, this.compute, this.mostDraws) = (fit, compute, mostDraws);

        // Through the fit, which spreads the work over threads and lets it be cancelled.
        Map(_ => []);
        Draws = Array.ConvertAll(fit.Thinned(mostDraws), At);
    }

    public T[] Draws { get; }

    /// <summary>Quantities with their intervals. From a posterior the value is the mean, which is what a decision rests on.</summary>
    public Estimate[] Map(Func<T, double[]> quantities) => fit.Map(point => quantities(At(point)), average: true, mostDraws);

    public double Probability(Func<T, bool> holds) => (double)Draws.Count(holds) / Draws.Length;

    /// <summary>The probability that each of several values is the least. Equal ones share it, and an infinite one is never the least.</summary>
    public double[] ProbabilityLeast(Func<T, double[]> values)
    {
        double[]? wins = null;
        foreach (var draw in Draws.Select(values))
        {
            wins ??= new double[draw.Length];
            var least = draw.Min();
            var winners = Enumerable.Range(0, draw.Length).Where(i => draw[i] - least <= 1e-10 * Math.Abs(least)).ToList();
            winners.ForEach(i => wins[i] += 1.0 / winners.Count);
        }

        return Array.ConvertAll(wins!, count => count / Draws.Length);
    }

    private T At(double[] point) => known.GetOrAdd(point, compute);
}
