using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>A NUTS chain in coordinates that make the target round: at first by the mode's curvature, then by what warm-up sees.</summary>
internal sealed class NutsChain : IChain
{
    private const int LargestDenseMetric = 50;

    private readonly ILogDensity density;
    private readonly NutsTransition transition;
    private readonly SamplerOptions options;
    private readonly List<double[]> points = [], gradients = [];
    private readonly int[] windowEnds;
    private AffineDensity round;
    private StepSizeTuner tuner;
    private int iteration;

    private NutsChain(ILogDensity density, double[] centre, double[][] root, SamplerOptions options, RandomStream random)
    {
        (this.density, this.options) = (density, options);
        transition = new NutsTransition(density.Dimension, random);
        round = Recentre(Chains.DispersedStart(density, centre, root, random), root);
        tuner = new StepSizeTuner(Math.Pow(density.Dimension, -0.25), options.TargetAcceptance);

        // The first twentieth finds the bulk, and the last three tenths tune the step for the final metric.
        windowEnds = options.Warmup < 100 ? [] : [options.Warmup * 3 / 20, options.Warmup * 7 / 20, options.Warmup * 14 / 20];
    }

    public int Divergences { get; private set; }

    /// <summary>Samples from around a centre, with a first guess at the covariance: as a rule a <see cref="Mode"/>'s.</summary>
    public static Chains Sample(ILogDensity density, double[] centre, double[][] covariance, SamplerOptions options, CancellationToken token)
    {
        var root = Matrices.Cholesky(covariance) ?? Matrices.ScaledEigenvectors(covariance, value => Math.Sqrt(Math.Max(value, 1e-12)));
        return Chains.Run("NUTS", density.Dimension, options, random => new NutsChain(density.Fork(), centre, root, options, random), token);
    }

    public ReadOnlySpan<double> Advance(bool warmingUp)
    {
        transition.Advance(round, warmingUp ? tuner.Trial : tuner.Final);
        if (warmingUp)
        {
            Tune();
        }
        else if (transition.Diverged)
        {
            Divergences++;
        }

        return round.ToPoint(transition.Current.Point);
    }

    private void Tune()
    {
        tuner.Observe(transition.Acceptance);
        if (++iteration > options.Warmup / 20 && windowEnds is [.., var last] && iteration <= last)
        {
            points.Add([.. transition.Current.Point]);
            gradients.Add([.. transition.Current.Gradient]);
        }

        if (Array.IndexOf(windowEnds, iteration) >= 0)
        {
            if (Correction() is { } correction)
            {
                round = Recentre(round.ToPoint(transition.Current.Point), Matrices.Times(round.Scale, correction));
                tuner = new StepSizeTuner(tuner.Final, options.TargetAcceptance);
            }

            points.Clear();
            gradients.Clear();
        }
    }

    private AffineDensity Recentre(double[] point, double[][] scale)
    {
        var recentred = new AffineDensity(density, point, scale);
        transition.MoveTo(recentred, new double[point.Length]);
        return recentred;
    }

    // A factor of the geometric mean of the draws' covariance and the inverse of the gradients'. For a normal target the
    // two have the same sampling errors, which cancel: so a short window does not spoil a good start.
    private double[][]? Correction()
    {
        var (size, spread, force) = (density.Dimension, Spread(points), Spread(gradients));
        if (Enumerable.Range(0, size).Any(i => !(spread[i][i] > 0 && force[i][i] > 0)))
        {
            return null;
        }

        if (size > LargestDenseMetric || Matrices.Cholesky(Shrunk(force)) is not { } lower)
        {
            return Matrices.Create(size, size, (i, j) => i == j ? Math.Pow(spread[i][i] / force[i][i], 0.25) : 0);
        }

        var middle = Matrices.Sandwich(Matrices.Transpose(lower), Shrunk(spread));
        return Matrices.Times(Matrices.InverseTransposed(lower), Matrices.ScaledEigenvectors(middle, value => Math.Pow(Math.Max(value, 1e-12), 0.25)));

        double[][] Shrunk(double[][] covariance) =>
            Matrices.Create(size, size, (i, j) => covariance[i][j] * (i == j ? 1 : points.Count / (points.Count + (2.0 * size))));
    }

    // A diagonal metric needs only the variances.
    private double[][] Spread(List<double[]> window) => density.Dimension <= LargestDenseMetric
        ? Samples.Covariance(window)
        : Matrices.Create(density.Dimension, density.Dimension, (i, j) => i == j ? Samples.Variance([.. window.Select(values => values[i])]) : 0);

    // Dual averaging, as in Hoffman and Gelman. It is drawn to the given size, not to ten times that, as the start is
    // already good, and it is damped more, so that the average step achieves the target and does not overshoot it.
    private sealed class StepSizeTuner(double start, double target)
    {
        private readonly double anchor = Math.Log(start);
        private double shortfall, logFinal = Math.Log(start);
        private int count;

        public double Trial { get; private set; } = start;

        public double Final => Math.Exp(logFinal);

        public void Observe(double acceptance)
        {
            count++;
            shortfall += (target - acceptance - shortfall) / (count + 10);
            var logTrial = anchor - (Math.Sqrt(count) / 0.1 * shortfall);
            logFinal += (logTrial - logFinal) * Math.Pow(count, -0.75);
            Trial = Math.Exp(logTrial);
        }
    }
}
