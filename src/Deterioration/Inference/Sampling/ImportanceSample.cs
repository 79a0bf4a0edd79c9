using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>Weighted points that stand for a costly density of a few coordinates, from a Student t that is fitted to it in rounds.</summary>
/// <param name="Points">The points.</param>
/// <param name="Weights">Their weights, which add up to 1.</param>
internal sealed record ImportanceSample(double[][] Points, double[] Weights)
{
    private const double Freedom = 6;
    private const int MostRounds = 12;

    // A round adapts to flattened weights if need be, so that this share of its points count.
    private const double LeastShare = 0.25;

    /// <summary>The number of equally weighted points that these are worth.</summary>
    public double Worth => 1 / Vectors.Dot(Weights, Weights);

    public double[] Mean => Matrices.Times(Weights, Points);

    public double[][] Covariance
    {
        get
        {
            var (mean, covariance) = (Mean, Matrices.Zero(Points[0].Length, Points[0].Length));
            foreach (var (point, weight) in Points.Zip(Weights))
            {
                Matrices.AddOuter(covariance, weight, Vectors.Step(point, -1, mean));
            }

            return covariance;
        }
    }

    /// <summary>Draws in rounds until the weights are even enough.</summary>
    /// <param name="logDensity">The target, up to a constant. Called from several threads.</param>
    /// <param name="mean">A first guess at its mean.</param>
    /// <param name="covariance">And at its covariance.</param>
    /// <param name="count">The points in a round.</param>
    /// <param name="random">The random numbers.</param>
    public static ImportanceSample Of(Func<double[], double> logDensity, double[] mean, double[][] covariance, int count, RandomStream random)
    {
        for (var round = 1; ; round++)
        {
            var root = Matrices.Root(covariance);
            double[][] steps = [.. Enumerable.Range(0, count).Select(_ => Vectors.Scaled(random.Normals(mean.Length), Math.Sqrt(Freedom / 2 / random.Gamma(Freedom / 2))))];
            var points = Array.ConvertAll(steps, step => Vectors.Step(mean, 1, Matrices.Times(root, step)));
            var logWeights = Workers.Map(count, i => logDensity(points[i]) + ((Freedom + steps[i].Length) / 2 * Math.Log(1 + (Vectors.Dot(steps[i], steps[i]) / Freedom))));
            var sample = Weighted(points, logWeights, 1);
            if (sample.Worth >= LeastShare * count || round == MostRounds)
            {
                return sample;
            }

            for (var power = 0.7; sample.Worth < LeastShare * count && power > 1e-6; power *= 0.7)
            {
                sample = Weighted(points, logWeights, power);
            }

            (mean, covariance) = (sample.Mean, sample.Covariance);
        }
    }

    /// <summary>How many times each point is to be taken, by systematic resampling.</summary>
    public int[] Multiplicities(int total, RandomStream random)
    {
        var (counts, reached) = (new int[Weights.Length], random.Uniform());
        for (var i = 0; i < counts.Length; i++)
        {
            var before = (int)reached;
            reached += total * Weights[i];
            counts[i] = (i == counts.Length - 1 ? total : Math.Min(total, (int)reached)) - before;
        }

        return counts;
    }

    private static ImportanceSample Weighted(double[][] points, double[] logWeights, double power)
    {
        var highest = logWeights.Max();
        var weights = Array.ConvertAll(logWeights, log => Math.Exp(power * (log - highest)));
        return new(points, Vectors.Scaled(weights, 1 / Vectors.Sum(weights)));
    }
}
