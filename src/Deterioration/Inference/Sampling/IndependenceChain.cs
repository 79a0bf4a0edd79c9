using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// Metropolis-Hastings with proposals that ignore the current point: a Student t around the mode, mixed with a much wider
/// one that guards the tails. A draw costs one evaluation and no gradient, but it mixes only if the target is nearly normal.
/// </summary>
internal sealed class IndependenceChain : IChain
{
    private const int TrialDraws = 1000;

    // Two such chains with the same random numbers are one from the first proposal that both accept, so earlier warm-up leaves no trace.
    private const int WarmupThatCounts = 50;

    private const double WideShare = 0.05, WideScale = 1.5, WideFreedom = 4, CloseFreedom = 60;

    private readonly AffineDensity round;
    private readonly RandomStream random;
    private readonly double closeConstant, wideConstant;
    private double[] point;
    private double logWeight;
    private int idle;

    private IndependenceChain(ILogDensity density, double[] centre, double[][] root, RandomStream random)
    {
        (round, this.random, point) = (new AffineDensity(density, centre, root), random, centre);
        closeConstant = Math.Log(1 - WideShare) + LogConstant(CloseFreedom);
        wideConstant = Math.Log(WideShare) + LogConstant(WideFreedom) - (centre.Length * Math.Log(WideScale));
        logWeight = LogWeight(new double[centre.Length]);
    }

    /// <summary>Samples, or returns null if a trial run or the chains themselves show that the proposal fits badly.</summary>
    public static Chains? TrySample(ILogDensity density, Mode mode, SamplerOptions options, CancellationToken token)
    {
        options.Validate(density.Dimension);
        if (!mode.Converged || Matrices.Cholesky(mode.Covariance) is not { } root)
        {
            return null;
        }

        using var supervision = new Supervision("Sampling", 0, null, token);
        var trial = new IndependenceChain(density.Fork(), mode.Point, root, new RandomStream(options.Seed, -1));
        var (points, weights) = (new double[TrialDraws][], new double[TrialDraws]);
        for (var i = 0; i < TrialDraws; i++)
        {
            supervision.Token.ThrowIfCancellationRequested();
            (points[i], var logWeight) = trial.Propose();
            weights[i] = Math.Exp(logWeight - trial.logWeight);
        }

        // The weights must be even: an effective sample of at least 60%, and none above ten times the mean.
        var total = Vectors.Sum(weights);
        var effective = total * total / Vectors.Dot(weights, weights);
        var areEven = effective > 0.6 * TrialDraws && weights.Max() < 10 * total / TrialDraws;
        if (!areEven)
        {
            return null;
        }

        // A skewed target is covered better from its mean than from its mode.
        var centre = Vectors.Step(new double[density.Dimension], 1 / total, Matrices.Times(weights, points));
        var chains = Chains.Run("independence Metropolis", centre.Length, options, Start, token);
        return chains.Draws.Any(Sticks) ? null : chains;

        IChain Start(RandomStream random) => new IndependenceChain(density.Fork(), centre, root, random) { idle = options.Warmup - WarmupThatCounts };
    }

    public ReadOnlySpan<double> Advance(bool warmingUp)
    {
        if (idle > 0)
        {
            // Only the random numbers are used up, so that a seed gives the draws of a full warm-up.
            idle--;
            DrawCoordinates();
            random.Exponential();
            return point;
        }

        var proposal = Propose();
        if (-random.Exponential() < proposal.LogWeight - logWeight)
        {
            (point, logWeight) = proposal;
        }

        return point;
    }

    // A long stay means a region that the trial run missed and the proposal hardly reaches.
    private static bool Sticks(double[][] chain)
    {
        var (stay, tooLong) = (0, 20 + (chain.Length / 200));
        for (var i = 1; i < chain.Length && stay < tooLong; i++)
        {
            stay = chain[i][0] == chain[i - 1][0] ? stay + 1 : 0;
        }

        return stay >= tooLong;
    }

    private (double[] Point, double LogWeight) Propose()
    {
        var coordinates = DrawCoordinates();
        return (round.ToPoint(coordinates), LogWeight(coordinates));
    }

    private double[] DrawCoordinates()
    {
        var (freedom, scale) = random.Uniform() < WideShare ? (WideFreedom, WideScale) : (CloseFreedom, 1);
        return Vectors.Step(new double[point.Length], scale * Math.Sqrt(freedom / 2 / random.Gamma(freedom / 2)), random.Normals(point.Length));
    }

    private double LogWeight(double[] coordinates)
    {
        var square = Vectors.Dot(coordinates, coordinates);
        return round.Value(coordinates) - Vectors.LogSumExp(
            closeConstant + LogKernel(square, CloseFreedom), wideConstant + LogKernel(square / (WideScale * WideScale), WideFreedom));
    }

    private double LogKernel(double square, double freedom) => -(freedom + round.Dimension) / 2 * Math.Log(1 + (square / freedom));

    private double LogConstant(double freedom) => MathNet.Numerics.SpecialFunctions.GammaLn((freedom + round.Dimension) / 2)
        - MathNet.Numerics.SpecialFunctions.GammaLn(freedom / 2) - (round.Dimension / 2.0 * Math.Log(freedom));
}
