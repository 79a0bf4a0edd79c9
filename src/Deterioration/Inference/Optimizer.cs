using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>Where the optimiser stopped.</summary>
/// <param name="Point">The highest point found.</param>
/// <param name="Value">The log density there.</param>
/// <param name="Covariance">The inverse of the curvature. Where that is not positive, the variance is made huge.</param>
/// <param name="Converged">
/// Whether this is a strict maximum. A density that levels off towards infinity can pass too, with a huge variance:
/// a model checks for that, since only it knows what is huge and what to advise.
/// </param>
internal sealed record Mode(double[] Point, double Value, double[][] Covariance, bool Converged);

/// <summary>Maximises a log density by BFGS, then by Newton steps on a Hessian from differences of the gradient.</summary>
internal static class Optimizer
{
    private const int MostIterations = 1000;
    private const int MostNewtonSteps = 30;

    // Tolerances on gᵀ H⁻¹ g, which is the squared distance to the maximum in standard errors.
    private const double Target = 1e-11;
    private const double Acceptable = 1e-6;

    /// <param name="density">What to maximise.</param>
    /// <param name="start">A point where it is finite.</param>
    /// <param name="scale">
    /// A matrix whose columns are natural steps, ideally a factor of the covariance; by default the identity. With fewer
    /// columns than rows it holds the other directions fixed, and they get no variance.
    /// </param>
    /// <param name="token">Cancels the search.</param>
    public static Mode Maximize(ILogDensity density, double[] start, double[][]? scale = null, CancellationToken token = default) =>
        Maximize(density, start, scale, noise: 0, token);

    /// <summary>The same for a density whose values can be off by <paramref name="noise"/>, as by adaptive quadrature. It seeks no gain far below that.</summary>
    public static Mode Maximize(ILogDensity density, double[] start, double[][]? scale, double noise, CancellationToken token) =>
        Maximize(density, start, scale, noise, hasExactGradient: false, token);

    /// <summary>The same for a density whose gradient may be exact to rounding, which halves the cost of its curvature.</summary>
    public static Mode Maximize(ILogDensity density, double[] start, double[][]? scale, double noise, bool hasExactGradient, CancellationToken token)
    {
        var (target, acceptable) = (Math.Max(Target, noise / 100), Math.Max(Acceptable, 100 * noise));
        using var supervision = new Supervision("Maximising", 0, null, token);
        var scaled = new AffineDensity(density, start, scale ?? Matrices.Identity(start.Length));
        var at = Position.Of(scaled, new double[scaled.Dimension]);
        if (!double.IsFinite(at.Value))
        {
            throw new DeteriorationException("The likelihood is zero or too large to compute at the starting values. Check the data for extreme values.");
        }

        (at, var inverse) = Ascend(scaled, at, target, noise, supervision.Token);
        for (var i = 0; ; i++)
        {
            var oneSided = hasExactGradient ? OneSidedCurvature(scaled, at, inverse, supervision.Token) : null;
            hasExactGradient = oneSided is not null;
            var curvature = oneSided ?? Curvature(scaled, at.Point, inverse, Math.Max(1e-3, 5 * Math.Sqrt(noise)), supervision.Token);
            var exact = Matrices.Inverse(curvature);
            inverse = exact ?? Matrices.Square(Matrices.ScaledEigenvectors(curvature, value => 1 / Math.Sqrt(Math.Max(Math.Abs(value), 1e-12))));
            var distance = Distance(at, inverse);
            var next = distance > 100 * target && i < MostNewtonSteps ? Search(scaled, at, Matrices.Times(inverse, at.Gradient), noise) : null;
            if (next is null)
            {
                return new Mode(scaled.ToPoint(at.Point), at.Value, Matrices.Sandwich(scaled.Scale, inverse), exact is not null && distance < acceptable);
            }

            at = next;
        }
    }

    /// <summary>Comes within a squared distance of the maximum, in standard errors, and spares the cost of its curvature.</summary>
    public static double[] Approach(ILogDensity density, double[] start, double[][] scale, double distance, CancellationToken token)
    {
        var scaled = new AffineDensity(density, start, scale);
        return scaled.ToPoint(Ascend(scaled, Position.Of(scaled, new double[scaled.Dimension]), distance, 0, token).At.Point);
    }

    // BFGS. It also gives its estimate of the inverse curvature.
    private static (Position At, double[][] Inverse) Ascend(AffineDensity density, Position at, double target, double noise, CancellationToken token)
    {
        var inverse = Matrices.Identity(density.Dimension);
        for (var i = 0; i < MostIterations && Distance(at, inverse) > target; i++)
        {
            token.ThrowIfCancellationRequested();
            if (Search(density, at, Matrices.Times(inverse, at.Gradient), noise) is not { } next)
            {
                break;
            }

            Update(inverse, Vectors.Step(next.Point, -1, at.Point), Vectors.Step(at.Gradient, -1, next.Gradient));
            at = next;
        }

        return (at, inverse);
    }

    private static double Distance(Position at, double[][] inverse) => Vectors.Dot(at.Gradient, Matrices.Times(inverse, at.Gradient));

    // Bisects to Wolfe's conditions. Null where no step gains anything.
    private static Position? Search(ILogDensity density, Position from, double[] direction, double noise)
    {
        var slope = Vectors.Dot(from.Gradient, direction);
        var rounding = noise + (1e-14 * Math.Abs(from.Value));

        // A huge first step can land on a plateau that is higher than the start, and never come back.
        var step = Math.Min(1, (3 + Math.Sqrt(Vectors.Dot(from.Point, from.Point))) / Math.Sqrt(Vectors.Dot(direction, direction)));
        var (low, high) = (0.0, double.PositiveInfinity);
        Position? best = null;
        for (var i = 0; i < 40 && slope > 0; i++)
        {
            var trial = Position.Of(density, Vectors.Step(from.Point, step, direction));
            var slopeThere = Vectors.Dot(trial.Gradient, direction);

            // Close to the maximum the gain drowns in rounding, and only the slope can tell.
            if (!(trial.Value > from.Value + (1e-4 * step * slope) || (trial.Value >= from.Value - rounding && Math.Abs(slopeThere) < 0.5 * slope)))
            {
                high = step;
            }
            else if (slopeThere > 0.9 * slope)
            {
                (low, best) = (step, trial);
            }
            else
            {
                return trial;
            }

            step = double.IsInfinity(high) ? 3 * step : low + ((low == 0 ? 0.3 : 0.5) * (high - low));
        }

        return best;
    }

    private static void Update(double[][] inverse, double[] move, double[] change)
    {
        var product = Vectors.Dot(move, change);
        if (!(product > 0))
        {
            return;
        }

        var image = Matrices.Times(inverse, change);
        var factor = (1 + (Vectors.Dot(change, image) / product)) / product;
        for (var i = 0; i < move.Length; i++)
        {
            Vectors.AddScaled(inverse[i], (factor * move[i]) - (image[i] / product), move);
            Vectors.AddScaled(inverse[i], -move[i] / product, image);
        }
    }

    // Minus the Hessian, by forward differences over a tiny part of a standard error. Null if its asymmetry, which shows its error,
    // is not negligible, or if its inverse would magnify that error.
    private static double[][]? OneSidedCurvature(AffineDensity density, Position at, double[][] inverse, CancellationToken token)
    {
        const double Part = 1e-5, LargestError = 3e-5, LargestInflation = 300;
        var size = at.Point.Length;
        var rows = new double[size][];
        for (var i = 0; i < size; i++)
        {
            token.ThrowIfCancellationRequested();
            double[] moved = [.. at.Point];
            moved[i] += Part * Math.Clamp(Math.Sqrt(Math.Abs(inverse[i][i])), 1e-3, 1);
            rows[i] = Vectors.Scaled(Vectors.Step(at.Gradient, -1, Position.Of(density, moved).Gradient), 1 / (moved[i] - at.Point[i]));
            for (var j = 0; j <= i; j++)
            {
                if (!(rows[i][i] > 0 && Math.Abs(rows[i][j] - rows[j][i]) < LargestError * Math.Sqrt(rows[i][i] * rows[j][j])))
                {
                    return null;
                }
            }
        }

        var curvature = Matrices.Create(size, size, (i, j) => (rows[i][j] + rows[j][i]) / 2);
        var isStable = Matrices.Inverse(curvature) is { } variances && Enumerable.Range(0, size).All(i => variances[i][i] * curvature[i][i] < LargestInflation);
        return isStable ? curvature : null;
    }

    // Minus the Hessian, by central differences over a small part of a standard error.
    private static double[][] Curvature(ILogDensity density, double[] point, double[][] inverse, double part, CancellationToken token)
    {
        var rows = Matrices.Zero(point.Length, point.Length);
        for (var i = 0; i < point.Length; i++)
        {
            token.ThrowIfCancellationRequested();
            var step = part * Math.Clamp(Math.Sqrt(Math.Abs(inverse[i][i])), 1e-3, 1);
            foreach (var sign in (ReadOnlySpan<int>)[-1, 1])
            {
                double[] moved = [.. point];
                moved[i] += sign * step;
                if (Position.Of(density, moved) is var there && double.IsFinite(there.Value))
                {
                    Vectors.AddScaled(rows[i], -sign / (2 * step), there.Gradient);
                }
            }
        }

        // Up a spike with no top the curvature overflows, and has no eigenvalues. None at all says as much: this is no maximum.
        return rows.All(row => double.IsFinite(Vectors.Dot(row, row)))
            ? Matrices.Create(point.Length, point.Length, (i, j) => (rows[i][j] + rows[j][i]) / 2)
            : Matrices.Zero(point.Length, point.Length);
    }

    private sealed record Position(double[] Point, double Value, double[] Gradient)
    {
        public static Position Of(ILogDensity density, double[] point)
        {
            var gradient = new double[point.Length];
            return new Position(point, density.Evaluate(point, gradient), gradient);
        }
    }
}
