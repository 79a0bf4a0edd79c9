using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A point close to a maximum.</summary>
/// <param name="Mode">The point, with the covariance that the information gives.</param>
/// <param name="Information">The information there, in <see cref="StandardSteps"/>.</param>
internal sealed record NearMaximum(Mode Mode, double[][] Information);

/// <summary>
/// Newton steps with the outer product of the pairs' gradients in place of the curvature (Berndt, Hall, Hall and Hausman 1974).
/// One pass over the data gives it, where differences take two passes for each parameter.
/// </summary>
internal static class Scoring
{
    private const int MostSteps = 60, MostTrials = 6;

    // The gain in log-likelihood that is left to the optimiser.
    private const double SmallGain = 0.005;

    // In standard steps: the longest, and the information that a coordinate has even if the data say nothing of it.
    private const double LongestStep = 2, LeastInformation = 0.05;

    /// <summary>Null if the data are impossible at the start.</summary>
    /// <param name="search">The model and its data.</param>
    /// <param name="start">The start. What is on a bound stays there.</param>
    /// <param name="goal">A log-likelihood that is the only one of interest, so that the climb ends once it is out of reach.</param>
    public static NearMaximum? Climb(RatingSearch search, double[] start, double goal = double.NegativeInfinity)
    {
        using var supervision = new Supervision("Maximising", 0, null, search.Token);
        var (point, slope, free) = (start, search.Likelihood.SlopeAt(start), search.Free(start));
        if (!IsFinite(slope))
        {
            return null;
        }

        for (var count = 0; ; count++)
        {
            supervision.Token.ThrowIfCancellationRequested();
            var information = Damped(search, point, slope);
            var scale = search.Steps.Scale(information, point, free);
            var pull = Matrices.Times(slope.Gradient, scale);
            var gain = Vectors.Dot(pull, pull) / 2;
            var isDone = gain < SmallGain || count == MostSteps || (count > 1 && slope.Value + 1 + (10 * gain) < goal);
            if (isDone || Step(search, point, slope, Matrices.Times(scale, pull)) is not var (next, there))
            {
                return new(new Mode(point, slope.Value, Matrices.Square(scale), Converged: true), information);
            }

            (point, slope) = (next, there);
        }
    }

    private static bool IsFinite(Slope slope) => double.IsFinite(slope.Value) && Array.TrueForAll(slope.Information, row => Vectors.AreFinite(row));

    // On the way to a bound the outer product vanishes faster than the curvature, which comes to equal the gradient.
    private static double[][] Damped(RatingSearch search, double[] point, Slope slope)
    {
        var information = search.Steps.ToSteps(slope.Information, point);
        for (var i = 0; i < information.Length; i++)
        {
            var isShare = i >= search.Layout.Shares.First;
            var outward = isShare ? Math.Sign(point[i]) * slope.Gradient[i] : -slope.Gradient[i];
            var isBounded = isShare || Array.Exists(search.Rates.Optional, rate => rate.Intercept == i);
            information[i][i] += LeastInformation + (isBounded ? Math.Max(0, outward) : 0);
        }

        return information;
    }

    private static (double[] Point, Slope Slope)? Step(RatingSearch search, double[] point, Slope slope, double[] direction)
    {
        var longest = Enumerable.Range(0, point.Length).Max(i => direction[i] == 0 ? 0 : Math.Abs(Vectors.Dot(search.Steps.Weights(i), direction)));
        for (var (trial, length) = (0, Math.Min(1, LongestStep / longest)); trial < MostTrials; trial++, length /= 3)
        {
            var next = Vectors.Step(point, length, direction);
            if (search.Likelihood.SlopeAt(next) is var there && IsFinite(there) && there.Value > slope.Value)
            {
                return (next, there);
            }
        }

        return null;
    }
}
