using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A draw in the coordinates of a <see cref="YearLikelihood"/>, with the logs of its <see cref="YearSizes"/>.</summary>
internal sealed record YearDraw(double[] Coordinates, double[] LogSizes);

/// <summary>
/// Laplace's approximation to the posterior of a model whose years differ. Few years say little of the sizes of their effects, so
/// it averages over the sizes by their marginal likelihood, and never takes one as 0.
/// </summary>
internal sealed class YearApproximation(YearLikelihood likelihood, YearBasis basis, PriorDensity sizePrior, RandomStream random, CancellationToken token)
{
    private const int SizesInRound = 240;

    // Squared distances from the mode, in standard errors, at which a climb stops. The expansion's own Newton step covers the rest.
    private const double RoughlyThere = 5, NearlyThere = 1;

    private const int MostNewtonSteps = 8;

    // Sizes are sought as their square roots, whose posterior has no long tail towards 0. Below this root a size is as good as none.
    private const double LeastRoot = 1e-3;

    /// <summary>Independent draws, in no order.</summary>
    public YearDraw[] Draws(int count)
    {
        using var supervision = new Supervision("Weighing the years", 0, null, token);
        double[] roots = [.. Enumerable.Repeat(Math.Sqrt(YearLayout.UsualSize), YearSizes.Count)];
        var alike = Expand(new double[likelihood.Rough.Dimension], exactly: false, supervision);
        var rough = Expand(Climb(likelihood.Rough, alike, roots, RoughlyThere), exactly: false, supervision);
        var guess = Sizes(rough, roots, Matrices.Create(roots.Length, roots.Length, (i, j) => i == j ? 0.04 : 0), SizesInRound / 3);
        var final = Refined(rough, guess.Mean, supervision);
        var sizes = Sizes(final, guess.Mean, guess.Covariance, SizesInRound);

        var (counts, seed) = (sizes.Multiplicities(count, random), random.Next());
        YearDraw[] draws = [.. Workers.Map(counts.Length, i => DrawsAt(final, Logs(sizes.Points[i]), counts[i], new RandomStream(seed, i))).SelectMany(some => some)];
        random.Shuffle(draws);
        return draws;
    }

    private static double[] Logs(double[] roots) => Array.ConvertAll(roots, root => 2 * Math.Log(root));

    private static YearDraw[] DrawsAt(YearQuadratic quadratic, double[] logs, int count, RandomStream random)
    {
        var given = count == 0 ? null : quadratic.AtMean(quadratic.Given(YearSizes.FromLogs(logs)), random);
        return [.. Enumerable.Range(0, count).Select(_ => new YearDraw(given!.Draw(random), logs))];
    }

    private YearQuadratic Expand(double[] at, bool exactly, Supervision supervision)
    {
        supervision.Token.ThrowIfCancellationRequested();
        return likelihood.Expand(at, exactly, supervision.Token);
    }

    // On large data a few Newton steps do the work of some dozens of the optimiser's, which takes over if they do not settle.
    private YearQuadratic Refined(YearQuadratic near, double[] roots, Supervision supervision)
    {
        var sizes = YearSizes.FromLogs(Logs(roots));
        var (latest, given) = (near, near.Given(sizes));
        for (var step = 0; likelihood.IsLarge && step < MostNewtonSteps; step++)
        {
            latest = Expand(given.Mean, exactly: true, supervision);
            given = latest.Given(sizes);

            // After a step of one standard error in each coordinate, curvature that is right to a twentieth leaves a twentieth of one.
            var errors = Matrices.Times(Vectors.Step(given.Mean, -1, latest.Centre), given.Lower);
            if (Vectors.Dot(errors, errors) < errors.Length)
            {
                return latest;
            }
        }

        return Expand(Climb(likelihood.Exact, latest, roots, NearlyThere), exactly: true, supervision);
    }

    private double[] Climb(ILogDensity density, YearQuadratic near, double[] roots, double tolerance)
    {
        var sizes = YearSizes.FromLogs(Logs(roots));
        var scale = Matrices.InverseTransposed(near.Given(sizes).Lower);
        return Optimizer.Approach(new GivenSizes(density, basis, sizes), near.Centre, scale, tolerance, token);
    }

    private ImportanceSample Sizes(YearQuadratic quadratic, double[] mean, double[][] covariance, int count) => ImportanceSample.Of(
        roots =>
        {
            token.ThrowIfCancellationRequested();
            if (roots.Min() < LeastRoot)
            {
                return double.NegativeInfinity;
            }

            var logs = Logs(roots);
            return quadratic.Given(YearSizes.FromLogs(logs)).LogEvidence + sizePrior.Add(logs, []) - (Vectors.Sum(logs) / 2);
        },
        mean,
        covariance,
        count,
        random);

    private sealed class GivenSizes(ILogDensity likelihood, YearBasis basis, YearSizes sizes) : ILogDensity
    {
        public int Dimension => likelihood.Dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var (value, first) = (likelihood.Evaluate(point, gradient), Dimension - basis.Count);
            for (var i = first; i < Dimension; i++)
            {
                var pull = point[i] / basis.Variance(i - first, sizes);
                value -= pull * point[i] / 2;
                gradient[i] -= pull;
            }

            return value;
        }

        public ILogDensity Fork() => new GivenSizes(likelihood.Fork(), basis, sizes);
    }
}
