using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>How well one observation would be predicted from the others (Vehtari, Gelman and Gabry 2017).</summary>
/// <param name="Within">The log of its posterior mean likelihood.</param>
/// <param name="Waic">That, less the posterior variance of its log-likelihood.</param>
/// <param name="Loo">Its log predictive density when left out, by Pareto-smoothed importance sampling.</param>
/// <param name="ParetoShape">The shape k of the weights' tail. Above 0.7 the estimate is unreliable.</param>
internal readonly record struct LeaveOneOut(double Within, double Waic, double Loo, double ParetoShape)
{
    /// <summary>How many observations are like this one.</summary>
    public int Count { get; init; } = 1;

    /// <summary>For every observation of a posterior, or null if its model cannot give their likelihoods.</summary>
    public static LeaveOneOut[]? Of(Fit fit, CancellationToken token)
    {
        if (fit.Estimation.Chains is null || fit.Pointwise() is not { } pointwise)
        {
            return null;
        }

        using var supervision = new Supervision("Cross-validating", pointwise.Blocks.Count, null, token);
        var (points, units) = (fit.With<Fit>(plugIn: false).Thinned(Fit.IntervalDraws), new LeaveOneOut[pointwise.Blocks.Sum(block => block.Units.Length)]);
        Workers.For(pointwise.Blocks.Count, number =>
        {
            var block = pointwise.Blocks[number];
            var (evaluate, values, byUnit) = (block.NewEvaluator(), new double[block.Units.Length], Matrices.Zero(block.Units.Length, points.Length));
            for (var draw = 0; draw < points.Length; draw++)
            {
                evaluate(points[draw], values);
                for (var i = 0; i < values.Length; i++)
                {
                    byUnit[i][draw] = values[i];
                }
            }

            for (var i = 0; i < values.Length; i++)
            {
                units[block.Units[i]] = Of(byUnit[i]);
            }

            supervision.Step();
        });
        return [.. pointwise.UnitOf.Select((unit, i) => units[unit] with { Count = pointwise.Counts?[i] ?? 1 })];
    }

    /// <summary>From the observation's log-likelihood at each draw, which this reorders.</summary>
    public static LeaveOneOut Of(double[] logLikelihoods)
    {
        var count = logLikelihoods.Length;
        var within = Vectors.LogSumExp(logLikelihoods) - Math.Log(count);
        var waic = within - Samples.Variance(logLikelihoods);

        // A weight is the inverse of a likelihood, here over the largest. So the tail is the lowest likelihoods.
        Array.Sort(logLikelihoods);
        var lowest = logLikelihoods[0];
        var weights = Array.ConvertAll(logLikelihoods, value => Math.Exp(lowest - value));
        var tail = (int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count)));
        var excesses = weights[..tail].Select(weight => weight - weights[tail]).Reverse().ToArray();
        var (shape, scale) = excesses switch
        {
            [.., < 1e-12] => (0, 0),
            { Length: < 5 } => (double.PositiveInfinity, 0),
            _ => FitPareto(excesses),
        };

        // An unsmoothed draw has weight × likelihood equal to the lowest likelihood.
        var products = (double)count;
        for (var i = 0; i < tail && scale > 0; i++)
        {
            var smoothed = Math.Min(1, weights[tail] + (scale * (Math.Pow((i + 0.5) / tail, -shape) - 1) / shape));
            products += (smoothed / weights[i]) - 1;
            weights[i] = smoothed;
        }

        return new LeaveOneOut(within, waic, lowest + Math.Log(products / Vectors.Sum(weights)), shape);
    }

    // Zhang and Stephens (2009): average -k/σ over a grid, by its profile likelihood. Then k is shrunk a little towards 0.5.
    private static (double Shape, double Scale) FitPareto(double[] sorted)
    {
        var (count, quartile) = (sorted.Length, sorted[(int)((sorted.Length / 4.0) + 0.5) - 1]);
        var size = 30 + (int)Math.Sqrt(count);
        var grid = Enumerable.Range(0, size).Select(j => (1 / sorted[^1]) + ((1 - Math.Sqrt(size / (j + 0.5))) / (3 * quartile))).ToArray();
        var profile = Array.ConvertAll(grid, ratio => Shape(ratio) is var k ? count * (Math.Log(-ratio / k) - k - 1) : 0);
        var total = Vectors.LogSumExp(profile);
        var mean = grid.Select((ratio, j) => ratio * Math.Exp(profile[j] - total)).Sum();
        var shape = Shape(mean);
        return double.IsFinite(shape) ? (((count * shape) + 5) / (count + 10), -shape / mean) : (double.PositiveInfinity, 0);

        double Shape(double ratio)
        {
            var sum = 0.0;
            foreach (var value in sorted)
            {
                sum += Math.Log(1 - (ratio * value));
            }

            return sum / count;
        }
    }
}
