using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>Climbs to a model's maximum through its simpler relatives: plain Weibull, then independent heterogeneity, then the copula.</summary>
/// <remarks>It climbs with the intercept at the typical covariates and age, and reports in the user's coordinates.</remarks>
internal sealed class WeibullSearch(WeibullModel model, Fleet fleet, CancellationToken token)
{
    // What the quadrature's choice of nodes can add to a log-likelihood.
    private const double QuadratureNoise = 1e-5;

    // A φ or ψ at which types differ by 5%.
    private const double ReopenedPrecision = 400;

    // A squared distance in standard errors, from which a climb needs no help.
    private const double NearEnough = 9;

    private readonly WeibullLayout plain = new(Heterogeneity.None, CopulaFamily.Independent, fleet.Terms, model.Distribution);
    private readonly WeibullLayout uncoupled = new(model.Heterogeneity, CopulaFamily.Independent, fleet.Terms);

    public WeibullLayout Layout { get; } = model.Layout(fleet.Terms);

    private AnchorChart Chart => field ??= new(WeibullAnchors.Of(plain, fleet), plain.Definitions);

    /// <summary>The maximum of the likelihood, bounds included.</summary>
    public Mode Maximum() => Chart.ToPoint(InnerMaximum());

    /// <summary>The highest log-likelihood with the copula's parameter held at a, from a point near it.</summary>
    public double Profile(Mode maximum, double a)
    {
        var near = Chart.ToInner(maximum);
        double[] start = [.. Reopened(near.Point[..Layout.Dependence]), Layout.CoordinateOf(a)];
        return Folded(Layout, start, Columns(Widened(near, Layout.Count, 0.4), Layout.Dependence)).Value;
    }

    /// <summary>The mode of the shared parameters' posterior, and its curvature, to start samplers from.</summary>
    public Mode PosteriorMode(PriorDensity prior)
    {
        var simple = Plain(new PriorDensity(Prior.Vague, plain.Definitions, model.Defaults(), WeibullAnchors.Of(plain, fleet)));
        var posterior = Chart.Density(new Posterior(fleet.Likelihood(Layout), prior));

        // A copula makes each climb dear, so it gets one start.
        var starts = Layout.HasCopula ? Starts(simple).Take(1).Select(WithWeakDependence) : Starts(simple).Take(2);
        var noise = Layout.AccelerationVaries ? 10 * QuadratureNoise : 0;
        var modes = starts.Select(start => Optimizer.Maximize(posterior, start, Widened(simple, Layout.Count, 2), noise, token));
        return Chart.ToPoint(modes.MaxBy(mode => mode.Value)!);
    }

    // A larger matrix, which has a given diagonal beyond the one given.
    private static double[][] Padded(double[][] matrix, int size, double diagonal)
    {
        var padded = Matrices.Create(size, size, (i, j) => i < matrix.Length && j < matrix.Length ? matrix[i][j] : 0);
        for (var i = matrix.Length; i < size; i++)
        {
            padded[i][i] = diagonal;
        }

        return padded;
    }

    // The optimiser holds still the directions that its steps have no column for.
    private static double[][] Columns(double[][] steps, int count) => Array.ConvertAll(steps, row => row[..count]);

    private Mode InnerMaximum()
    {
        var simple = Plain(null);
        WeibullWarnings.RequireFinite(Chart.ToPoint(simple), plain, fleet);
        if (Layout.PerType == 0)
        {
            return simple;
        }

        var steps = Widened(simple, uncoupled.Count, 0.3);
        var independent = Starts(WithinTypes(simple)).Select(start => Folded(uncoupled, start, steps)).MaxBy(mode => mode.Value)!;
        return Layout.HasCopula ? Coupled(independent) : independent;
    }

    // The maximum with a copula. It is at independence unless dependence does better.
    private Mode Coupled(Mode independent)
    {
        var coupled = Folded(Layout, WithWeakDependence(Reopened(independent.Point)), Widened(independent, Layout.Count, 0.4));
        if (coupled.Value > independent.Value + QuadratureNoise && Layout.Population(coupled.Point).IsCoupled)
        {
            return coupled;
        }

        return independent with
        {
            Point = [.. independent.Point, Layout.CoordinateOf(model.Copula.Independence())],
            Covariance = Padded(independent.Covariance, Layout.Count, 0),
        };
    }

    // Variation that has collapsed is given some room again, since dependence may find a use for it.
    private double[] Reopened(double[] uncoupledPoint) =>
        [.. uncoupledPoint.Select((value, j) => j > Layout.Shape ? Math.Min(value, Math.Log(ReopenedPrecision)) : value)];

    private double[] WithWeakDependence(double[] uncoupledPoint)
    {
        var a = model.Copula == CopulaFamily.Frank ? 0 : Copula.FromKendallTau(model.Copula.Unrotated(), 0.2).Parameter;
        return [.. uncoupledPoint, Layout.CoordinateOf(a)];
    }

    // From the exponential distribution.
    private Mode Plain(PriorDensity? prior)
    {
        var failures = Math.Max(1, fleet.Failures);
        var start = new double[plain.Count];
        start[0] = Math.Log(failures * model.ReferenceTime / fleet.Devices.Sum(device => device.Count * (device.Middle - device.Entry)));
        double[] spreads = [1, .. fleet.Spread, 1];
        var scale = Matrices.Create(plain.Count, plain.Count, (i, j) => i == j ? 1 / (spreads[i] * Math.Sqrt(failures)) : 0);
        var likelihood = fleet.Likelihood(plain);
        return Optimizer.Maximize(Chart.Density(prior is null ? likelihood : new Posterior(likelihood, prior)), start, scale, token);
    }

    // The plain fit with its slopes, and a shape that types share, moved to where they stand once types differ. With large counts that
    // is hundreds of errors away, and a climb in all directions at once would trade everything else for it.
    private Mode WithinTypes(Mode simple)
    {
        var count = plain.Shape - (Layout.AccelerationVaries ? 1 : 0);
        if (count == 0)
        {
            return simple;
        }

        var root = Matrices.Root(Matrices.Create(count, count, (i, j) => simple.Covariance[i + 1][j + 1]));
        var steps = Matrices.Create(uncoupled.Count, count, (i, j) => i >= 1 && i <= count ? root[i - 1][j] : 0);
        var near = Optimizer.Approach(Chart.Likelihood(fleet.Likelihood(uncoupled)), Starts(simple).First(), steps, NearEnough, token);
        return simple with { Point = near[..plain.Count] };
    }

    // Far from the reference time either ε or ρ can explain why types differ in level, and each explanation can be a local maximum.
    private IEnumerable<double[]> Starts(Mode simple)
    {
        var lever = Math.Abs(Math.Exp(plain.LogShapeAt(simple.Point)) * fleet.TypicalLogAge);
        var (narrow, wide) = (2 * Math.Log(3 + (2 * lever)), Math.Log(4));
        double[][] precisions = model.Heterogeneity switch
        {
            Heterogeneity.None => [[]],
            Heterogeneity.Rate => [[0.5]],
            Heterogeneity.Shape => [[narrow], [wide]],
            _ => [[0.5, narrow], [wide, wide], [0.5, narrow + 5], [7, narrow]],
        };
        return precisions.Select(more => (double[])[.. simple.Point, .. more]);
    }

    // Steps for a larger model: the smaller one's errors for β and m, with room for types to differ, and a given size for the rest.
    private double[][] Widened(Mode smaller, int size, double step)
    {
        var coefficients = Matrices.Create(plain.Count, plain.Count, (i, j) => smaller.Covariance[i][j]);
        if (smaller.Point.Length == plain.Count && Layout.PerType > 0)
        {
            coefficients[0][0] += 0.5 / fleet.Types.Length;
            coefficients[plain.Shape][plain.Shape] += Layout.AccelerationVaries ? 0.05 / fleet.Types.Length : 0;
        }

        return Padded(Matrices.Root(coefficients), size, step / Math.Sqrt(fleet.Types.Length));
    }

    // A fold is stationary even where it is a saddle, so a search that stalls starts again beside it. What is still flat after that, the
    // dependence first, is held where it stands: it gets no error, and a warning.
    private Mode Folded(WeibullLayout layout, double[] start, double[][] scale)
    {
        var folded = new FoldedLikelihood(layout, Chart.Likelihood(fleet.Likelihood(layout)));
        var (noise, moving) = (layout.AccelerationVaries ? QuadratureNoise : 1e-7, scale[0].Length);
        var mode = Climb(folded.Fold(start), moving);
        if (!mode.Converged)
        {
            double[] beside = [.. mode.Point.Select((x, j) => j > layout.Shape && j < moving ? x + Math.CopySign(0.2, x) : x)];
            var again = Climb(beside, moving);
            mode = again.Value > mode.Value - (100 * QuadratureNoise) ? again : mode;
        }

        for (var free = moving - 1; !mode.Converged && free > layout.Shape; free--)
        {
            mode = Climb(mode.Point, free);
        }

        return folded.Unfold(mode);

        Mode Climb(double[] from, int free) => Optimizer.Maximize(folded, from, Columns(scale, free), noise, token);
    }
}
