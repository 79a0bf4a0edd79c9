using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// All that the likelihood needs of one type's devices. With shape k, t = log(time / reference time) and covariates x measured from
/// the type's mean, its log-likelihood is d (η + log k) + Σ over failures (x·β + k t - log time) - exp(η) A, where η is the log rate at
/// that mean, d the number of failures, and the exposure A = Σ exp(x·β) (exp(k t at exit) - exp(k t at entry)).
/// </summary>
internal sealed class TypeSums
{
    // A Gauss rule of 24 points sums exp(k t) to 1e-12 of its largest term while k times the range of t is below 80.
    private const int RuleSize = 24;
    private const double RuleReach = 80;

    private readonly Terms all;
    private readonly Terms compressed;
    private readonly double latest;
    private readonly double largestCompressedShape;
    private readonly double logTimes;

    public TypeSums(IReadOnlyList<Device> devices, int covariates, double referenceTime)
    {
        var failed = devices.Where(device => device.Failed).ToList();
        Failures = failed.Count;
        logTimes = failed.Sum(device => Math.Log(device.Time));
        FailureTimes = logTimes - (Failures * Math.Log(referenceTime));
        Centre = [.. Enumerable.Range(0, covariates).Select(j => devices.Average(device => device.Covariates[j]))];
        FailureCovariates = [.. Centre.Select((centre, j) => failed.Sum(device => device.Covariates[j] - centre))];

        // Times are measured back from the latest, so that no power overflows.
        var last = devices.Max(device => device.Time);
        latest = Math.Log(last / referenceTime);
        var (exact, few, range) = (new List<Term>(), new List<Term>(), 0.0);
        foreach (var alike in devices.GroupBy(device => device.Covariates, SameValues.Instance))
        {
            double[] x = [.. Centre.Select((centre, j) => alike.Key[j] - centre)];
            Add(alike.Select(device => device.Time), 1, x);
            Add(alike.Select(device => device.Entry).Where(entry => entry > 0), -1, x);
        }

        all = new Terms(exact, covariates);
        compressed = range > 0 ? new Terms(few, covariates) : all;
        largestCompressedShape = RuleReach / range;

        void Add(IEnumerable<double> times, int sign, double[] x)
        {
            (double Point, double Weight)[] measure = [.. times.CountBy(time => time).Select(pair => (Math.Log(pair.Key / last), (double)pair.Value))];
            exact.AddRange(measure.Select(atom => new Term(atom.Point, sign * atom.Weight, x)));
            if (measure.Length > RuleSize + 8)
            {
                range = Math.Max(range, measure.Max(atom => atom.Point) - measure.Min(atom => atom.Point));
                measure = GaussRule.Compress(measure, RuleSize);
            }

            few.AddRange(measure.Select(atom => new Term(atom.Point, sign * atom.Weight, x)));
        }
    }

    public int Failures { get; }

    /// <summary>The sum of t over failures.</summary>
    public double FailureTimes { get; }

    /// <summary>The mean of each covariate.</summary>
    public double[] Centre { get; }

    /// <summary>The sum of each centred covariate over failures.</summary>
    public double[] FailureCovariates { get; }

    /// <summary>The log rate at the type's mean covariates, with ε = 1. The intercept comes first.</summary>
    public double Offset(ReadOnlySpan<double> coefficients) => coefficients[0] + Dot(Centre, coefficients[1..]);

    /// <summary>The part of the log-likelihood that involves neither the type's rate nor its shape.</summary>
    public double Constant(ReadOnlySpan<double> slopes) => Dot(FailureCovariates, slopes) - logTimes;

    /// <summary>log A.</summary>
    /// <param name="shape">k.</param>
    /// <param name="slopes">The covariates' coefficients.</param>
    /// <param name="byShape">The derivative in k.</param>
    /// <param name="bySlopes">Receives the derivatives in the coefficients. Empty if they are not wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogExposure(double shape, ReadOnlySpan<double> slopes, out double byShape, Span<double> bySlopes)
    {
        var terms = shape <= largestCompressedShape ? compressed : all;
        var (total, moment) = (Vector512<double>.Zero, Vector512<double>.Zero);
        Span<Vector512<double>> moments = bySlopes.IsEmpty ? default : stackalloc Vector512<double>[bySlopes.Length];
        var count = slopes.Length;
        for (var block = 0; block < terms.Times.Length; block++)
        {
            var exponent = terms.Times[block] * shape;
            var covariates = terms.Covariates.AsSpan(block * count, count);
            for (var j = 0; j < covariates.Length; j++)
            {
                exponent += covariates[j] * slopes[j];
            }

            // Exp leaves its fast path near underflow.
            var term = Vector512.Exp(Vector512.MaxNative(exponent, Vector512.Create(-600.0))) * terms.Weights[block];
            total += term;
            moment += term * terms.Times[block];
            for (var j = 0; j < moments.Length; j++)
            {
                moments[j] += term * covariates[j];
            }
        }

        // With delayed entry and a shape near 0, exits and entries cancel to rounding error.
        var sum = Math.Max(Vector512.Sum(total), 1e-280);
        byShape = latest + (Vector512.Sum(moment) / sum);
        for (var j = 0; j < moments.Length; j++)
        {
            bySlopes[j] = Vector512.Sum(moments[j]) / sum;
        }

        return (shape * latest) + Math.Log(sum);
    }

    private static double Dot(double[] values, ReadOnlySpan<double> slopes)
    {
        var sum = 0.0;
        for (var j = 0; j < values.Length; j++)
        {
            sum += values[j] * slopes[j];
        }

        return sum;
    }

    private readonly record struct Term(double Time, double Weight, double[] Covariates);

    // Terms in blocks of one vector, padded with weights of 0.
    private sealed class Terms
    {
        public Terms(List<Term> terms, int covariates)
        {
            var blocks = terms.Chunk(Vector512<double>.Count).ToList();
            Times = [.. blocks.Select(block => Pack(block, term => term.Time))];
            Weights = [.. blocks.Select(block => Pack(block, term => term.Weight))];
            Covariates = [.. blocks.SelectMany(block => Enumerable.Range(0, covariates).Select(j => Pack(block, term => term.Covariates[j])))];
        }

        public Vector512<double>[] Times { get; }

        public Vector512<double>[] Weights { get; }

        public Vector512<double>[] Covariates { get; }

        private static Vector512<double> Pack(Term[] block, Func<Term, double> part)
        {
            Span<double> lanes = stackalloc double[Vector512<double>.Count];
            for (var j = 0; j < block.Length; j++)
            {
                lanes[j] = part(block[j]);
            }

            return Vector512.Create<double>(lanes);
        }
    }

    private sealed class SameValues : IEqualityComparer<double[]>
    {
        public static SameValues Instance { get; } = new();

        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] values) => values.Aggregate(0, HashCode.Combine);
    }
}
