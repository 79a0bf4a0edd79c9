using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>Ages through which some devices were at risk.</summary>
internal readonly record struct Stretch(double From, double To, double Weight, double[] Covariates);

/// <summary>
/// The failures expected at a rate of 1: A = Σ weight exp(x·β) (exp(k t at the end) - exp(k t at the start)), with shape k,
/// t = log(age / reference time) and covariates x measured from a centre.
/// </summary>
internal sealed class Exposure
{
    // A Gauss rule of 24 points sums exp(k t) to 1e-12 of its largest term while k times the range of t is below 80.
    private const int RuleSize = 24;
    private const double RuleReach = 80;

    private readonly TermBlocks all;
    private readonly TermBlocks compressed;
    private readonly double latest;
    private readonly double largestCompressedShape;

    public Exposure(IEnumerable<Stretch> stretches, double[] centre, double referenceTime)
    {
        // Times are measured back from the latest, so that no power overflows.
        var (groups, last) = Gather(stretches);
        latest = groups.Count == 0 ? 0 : Math.Log(last / referenceTime);
        var (exact, few, range) = (new List<TermBlocks.Term>(), new List<TermBlocks.Term>(), 0.0);
        foreach (var (covariates, ages) in groups)
        {
            var x = Vectors.Step(covariates, -1, centre);
            Add(ages.Ends, 1, x);
            Add(ages.Starts, -1, x);
        }

        all = new TermBlocks(exact, centre.Length);
        compressed = range > 0 ? new TermBlocks(few, centre.Length) : all;
        largestCompressedShape = RuleReach / range;

        void Add(Dictionary<double, double> weights, int sign, double[] x)
        {
            (double Point, double Weight)[] measure = [.. weights.Select(pair => (Math.Log(pair.Key / last), pair.Value))];
            exact.AddRange(measure.Select(atom => new TermBlocks.Term(atom.Point, sign * atom.Weight, x)));
            if (measure.Length > RuleSize + 8)
            {
                range = Math.Max(range, measure.Max(atom => atom.Point) - measure.Min(atom => atom.Point));
                measure = GaussRule.Compress(measure, RuleSize);
            }

            few.AddRange(measure.Select(atom => new TermBlocks.Term(atom.Point, sign * atom.Weight, x)));
        }
    }

    /// <summary>log A.</summary>
    /// <param name="shape">k.</param>
    /// <param name="slopes">The covariates' coefficients.</param>
    /// <param name="byShape">The derivative in k.</param>
    /// <param name="bySlopes">Receives the derivatives in the coefficients. Empty if they are not wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Log(double shape, ReadOnlySpan<double> slopes, out double byShape, Span<double> bySlopes)
    {
        var terms = shape <= largestCompressedShape ? compressed : all;
        var (total, moment) = (Vector512<double>.Zero, Vector512<double>.Zero);
        Span<Vector512<double>> moments = bySlopes.IsEmpty ? default : stackalloc Vector512<double>[bySlopes.Length];
        for (var block = 0; block < terms.Count; block++)
        {
            var covariates = terms.Covariates(block);
            var term = terms.Power(block, shape, slopes) * terms.Weights[block];
            total += term;
            moment += term * terms.Times[block];
            for (var j = 0; j < moments.Length; j++)
            {
                moments[j] += term * covariates[j];
            }
        }

        // With delayed entry and a shape near 0, exits and entries cancel to rounding error. A type may also have no exposure at all.
        var sum = Math.Max(Vector512.Sum(total), 1e-280);
        byShape = latest + (Vector512.Sum(moment) / sum);
        for (var j = 0; j < moments.Length; j++)
        {
            bySlopes[j] = Vector512.Sum(moments[j]) / sum;
        }

        return (shape * latest) + Math.Log(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Dictionary<double[], Ages> Groups, double Last) Gather(IEnumerable<Stretch> stretches)
    {
        var (groups, last) = (new Dictionary<double[], Ages>(SameValues.Instance), 0.0);
        foreach (var stretch in stretches)
        {
            if (stretch.To <= stretch.From || stretch.Weight <= 0)
            {
                continue;
            }

            var ages = CollectionsMarshal.GetValueRefOrAddDefault(groups, stretch.Covariates, out _) ??= new([], []);
            CollectionsMarshal.GetValueRefOrAddDefault(ages.Ends, stretch.To, out _) += stretch.Weight;
            if (stretch.From > 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(ages.Starts, stretch.From, out _) += stretch.Weight;
            }

            last = Math.Max(last, stretch.To);
        }

        return (groups, last);
    }

    // The weight at each age, among devices with the same covariates.
    private sealed record Ages(Dictionary<double, double> Starts, Dictionary<double, double> Ends);
}
