using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// One transition of the No-U-Turn sampler (Hoffman and Gelman 2014) with a unit metric, choosing among a trajectory's
/// points by their weights and testing for U-turns on summed momenta (Betancourt 2017). It allocates nothing.
/// </summary>
internal sealed class NutsTransition(int dimension, RandomStream random)
{
    private const int MostDoublings = 10;
    private const double DivergentEnergy = 1000;

    private readonly Phase backward = new(dimension), forward = new(dimension);
    private readonly Stretch whole = new(dimension), added = new(dimension);
    private readonly Stretch[] secondHalves = [.. Enumerable.Range(0, MostDoublings).Select(_ => new Stretch(dimension))];
    private double startEnergy, acceptanceSum;
    private int steps;

    /// <summary>The chain's position, with its density and gradient.</summary>
    public Phase Current => whole.Chosen;

    public bool Diverged { get; private set; }

    /// <summary>The mean Metropolis acceptance over the last trajectory, which tuning steers.</summary>
    public double Acceptance => acceptanceSum / steps;

    public void MoveTo(ILogDensity density, ReadOnlySpan<double> point)
    {
        point.CopyTo(Current.Point);
        Current.LogDensity = density.Evaluate(Current.Point, Current.Gradient);
    }

    public void Advance(ILogDensity density, double stepSize)
    {
        for (var i = 0; i < dimension; i++)
        {
            Current.Momentum[i] = random.Normal();
        }

        (startEnergy, acceptanceSum, steps, Diverged) = (Current.Energy, 0, 0, false);
        backward.CopyFrom(Current);
        forward.CopyFrom(Current);
        whole.Begin(Current, 0);
        var wasForward = true;
        for (var depth = 0; depth < MostDoublings; depth++)
        {
            var isForward = random.Uniform() < 0.5;
            if (!Grow(density, isForward ? forward : backward, isForward ? stepSize : -stepSize, depth, added))
            {
                return;
            }

            // Favouring the new half, rather than choosing by weight alone, moves further and is still exact.
            if (-random.Exponential() < added.LogWeight - whole.LogWeight)
            {
                Current.CopyFrom(added.Chosen);
            }

            if (isForward != wasForward)
            {
                whole.Reverse();
            }

            wasForward = isForward;
            if (!whole.Join(added))
            {
                return;
            }
        }
    }

    // Fills the stretch with 2^depth steps from the tip. False where it diverged or turned within itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Grow(ILogDensity density, Phase tip, double stepSize, int depth, Stretch stretch)
    {
        if (depth == 0)
        {
            Vectors.AddScaled(tip.Momentum, stepSize / 2, tip.Gradient);
            Vectors.AddScaled(tip.Point, stepSize, tip.Momentum);
            tip.LogDensity = density.Evaluate(tip.Point, tip.Gradient);
            Vectors.AddScaled(tip.Momentum, stepSize / 2, tip.Gradient);
            var logWeight = startEnergy - tip.Energy;
            Diverged = !(logWeight > -DivergentEnergy);
            acceptanceSum += Diverged ? 0 : Math.Exp(Math.Min(0, logWeight));
            steps++;
            stretch.Begin(tip, logWeight);
            return !Diverged;
        }

        var second = secondHalves[depth];
        if (!Grow(density, tip, stepSize, depth - 1, stretch) || !Grow(density, tip, stepSize, depth - 1, second))
        {
            return false;
        }

        var continues = stretch.Join(second);
        if (-random.Exponential() < second.LogWeight - stretch.LogWeight)
        {
            stretch.Chosen.CopyFrom(second.Chosen);
        }

        return continues;
    }

    /// <summary>A point of phase space.</summary>
    internal sealed class Phase(int dimension)
    {
        public double[] Point { get; } = new double[dimension];

        public double[] Momentum { get; } = new double[dimension];

        public double[] Gradient { get; } = new double[dimension];

        public double LogDensity { get; set; }

        public double Energy => (Vectors.Dot(Momentum, Momentum) / 2) - LogDensity;

        public void CopyFrom(Phase other)
        {
            other.Point.AsSpan().CopyTo(Point);
            other.Momentum.AsSpan().CopyTo(Momentum);
            other.Gradient.AsSpan().CopyTo(Gradient);
            LogDensity = other.LogDensity;
        }
    }

    // A run of consecutive steps: the momenta at its ends and their sum over it, its weight, and one point chosen from it.
    private sealed class Stretch(int dimension)
    {
        private readonly double[] sum = new double[dimension];
        private double[] first = new double[dimension], last = new double[dimension];

        public Phase Chosen { get; } = new(dimension);

        public double LogWeight { get; private set; }

        public void Begin(Phase only, double logWeight)
        {
            Chosen.CopyFrom(only);
            only.Momentum.AsSpan().CopyTo(first);
            only.Momentum.AsSpan().CopyTo(last);
            only.Momentum.AsSpan().CopyTo(sum);
            LogWeight = logWeight;
        }

        public void Reverse() => (first, last) = (last, first);

        // Also tests each part extended by the other's nearest step: on a round target the whole can turn unseen.
        public bool Join(Stretch next)
        {
            var straight = Continues(first, next.last, sum, next.sum)
                && Continues(first, next.first, sum, next.first)
                && Continues(last, next.last, last, next.sum);
            Vectors.AddScaled(sum, 1, next.sum);
            next.last.AsSpan().CopyTo(last);
            LogWeight = Vectors.LogSumExp(LogWeight, next.LogWeight);
            return straight;
        }

        private static bool Continues(double[] oneEnd, double[] otherEnd, double[] part, double[] rest) =>
            Vectors.Dot(oneEnd, part) + Vectors.Dot(oneEnd, rest) > 0 && Vectors.Dot(otherEnd, part) + Vectors.Dot(otherEnd, rest) > 0;
    }
}
