using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Lifetimes;

/// <summary>
/// The log probability that devices which reached their lower ages failed by their upper ones: Σ count log(1 - exp(-rate D)), where
/// rate × D is the cumulative hazard between the two. The D are set once for a shape, and serve many rates. One instance serves one thread.
/// </summary>
internal sealed class IntervalFactor
{
    // Keeps a rate times a D finite.
    private const double LargestLogRate = 570;

    private IntervalTerms terms = null!;
    private Vector512<double>[] hazards = [];
    private Vector512<double>[] logHazardsByShape = [];
    private double logScale;

    /// <summary>Takes a type's intervals, at a shape and the covariates' coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(IntervalTerms intervals, double shape, ReadOnlySpan<double> slopes)
    {
        (terms, logScale) = (intervals, shape * intervals.Latest);
        var ends = terms.Ends;
        if (hazards.Length < ends.Count)
        {
            (hazards, logHazardsByShape) = (new Vector512<double>[ends.Count], new Vector512<double>[ends.Count]);
        }

        for (var block = 0; block < ends.Count; block++)
        {
            var (share, slope) = Failed(terms.Widths[block] * shape);
            hazards[block] = ends.Power(block, shape, slopes) * share;
            logHazardsByShape[block] = ends.Times[block] + (slope / shape);
        }
    }

    /// <summary>The log probability and its derivatives.</summary>
    /// <param name="logRate">At the type's mean covariates, with its ε.</param>
    /// <param name="bySlopes">Receives the derivatives in the covariates' coefficients at that log rate, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sloped At(double logRate, Span<double> bySlopes)
    {
        var (ends, rate) = (terms.Ends, Math.Exp(Math.Min(logRate + logScale, LargestLogRate)));
        Vector512<double> total = default, first = default, second = default, byShape = default;
        Span<Vector512<double>> moments = bySlopes.IsEmpty ? default : stackalloc Vector512<double>[bySlopes.Length];
        for (var block = 0; block < ends.Count; block++)
        {
            var hazard = hazards[block] * rate;
            var (share, slope) = Failed(hazard);
            var weighted = slope * ends.Weights[block];
            total += Vector512.Log(share) * ends.Weights[block];
            first += weighted;
            second += weighted * (Vector512<double>.One - slope - Vector512.MinNative(hazard, Vector512.Create(600.0)));
            byShape += weighted * logHazardsByShape[block];
            var covariates = ends.Covariates(block);
            for (var j = 0; j < moments.Length; j++)
            {
                moments[j] += weighted * covariates[j];
            }
        }

        for (var j = 0; j < moments.Length; j++)
        {
            bySlopes[j] = Vector512.Sum(moments[j]);
        }

        var byLogRate = Vector512.Sum(first);
        return new(Vector512.Sum(total), byLogRate, Vector512.Sum(second), Vector512.Sum(byShape) + (byLogRate * terms.Latest));
    }

    /// <summary>The peak in log ε of ε^shape exp(-rate ε) times this factor, and minus the second derivative of the log there.</summary>
    /// <param name="shape">The gamma kernel's shape.</param>
    /// <param name="rate">Its rate.</param>
    /// <param name="offset">The log rate with ε = 1.</param>
    public (double LogSpeed, double Curvature) Peak(double shape, double rate, double offset)
    {
        // The slope is convex in ε and falls, so Newton's method in ε rises to its zero from the peak of the kernel alone.
        var (speed, curvature) = (shape / rate, shape);
        for (var i = 0; i < 100; i++)
        {
            var at = At(offset + Math.Log(speed), []);
            curvature = (rate * speed) - at.Curvature;
            var step = (shape + at.ByLogRate - (rate * speed)) / curvature;
            speed *= 1 + step;
            if (!(step * step * curvature > 1e-8))
            {
                break;
            }
        }

        return (Math.Log(speed), curvature);
    }

    // 1 - exp(-x), and the derivative of its log in log x.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<double> Share, Vector512<double> Slope) Failed(Vector512<double> hazard)
    {
        var x = Vector512.MinNative(Vector512.MaxNative(hazard, Vector512.Create(1e-280)), Vector512.Create(600.0));
        var (one, survival) = (Vector512<double>.One, Vector512.Exp(-x));
        var series = x * (one - (x * 0.5 * (one - (x * (1.0 / 3) * (one - (x * 0.25 * (one - (x * 0.2))))))));
        var share = Vector512.ConditionalSelect(Vector512.LessThan(x, Vector512.Create(0.004)), series, one - survival);
        return (share, x * survival / share);
    }

    /// <summary>The log probability, its first and second derivatives in the log rate, and its derivative in the shape.</summary>
    internal readonly record struct Sloped(double Value, double ByLogRate, double Curvature, double ByShape);
}
