using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>Climbs to a model's maximum through its simpler relatives: plain Weibull, then independent heterogeneity, then the copula.</summary>
/// <remarks>It climbs with the intercept at the typical covariates and age, and reports in the user's coordinates.</remarks>
internal sealed class WeibullSearch(WeibullModel model, Fleet fleet, CancellationToken token)
{
    // What the quadrature's choice of nodes can add to a log-likelihood.
    private const double QuadratureNoise = 1e-5;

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
        double[] start = [.. near.Point.Select((value, j) => j == Layout.Dependence ? Layout.CoordinateOf(a) : j > Layout.Shape ? Math.Min(value, Math.Log(400)) : value)];
        var scale = Array.ConvertAll(Widened(near, Layout.Count, 0.4), row => row[..^1]);
        return Folded(Layout, start, scale).Value;
    }

    /// <summary>The mode of the shared parameters' posterior, and its curvature, to start samplers from.</summary>
    public Mode PosteriorMode(PriorDensity prior)
    {
        var simple = Plain(new PriorDensity(Prior.Vague, plain.Definitions, model.Defaults(), WeibullAnchors.Of(plain, fleet)));
        var posterior = Chart.Density(new Posterior(fleet.Likelihood(Layout), prior));
        var starts = Starts(simple).Select(start => Layout.Dependence < 0 ? start : [.. start, WeakDependence()]).Take(Layout.Dependence < 0 ? 2 : 1);
        var noise = Layout.ShapePrecision < 0 ? 0 : 10 * QuadratureNoise;
        var modes = starts.Select(start => Optimizer.Maximize(posterior, start, Widened(simple, Layout.Count, 2), noise, token));
        return Chart.ToPoint(modes.MaxBy(mode => mode.Value)!);
    }

    private static double[][] Padded(double[][] matrix, int size, double diagonal) =>
        Matrices.Create(size, size, (i, j) => i < matrix.Length && j < matrix.Length ? matrix[i][j] : i == j ? diagonal : 0);

    private Mode InnerMaximum()
    {
        var simple = Plain(null);
        WeibullWarnings.RequireFinite(Chart.ToPoint(simple), plain, fleet);
        if (Layout.PerType == 0)
        {
            return simple;
        }

        var independent = Starts(simple).Select(start => Folded(uncoupled, start, Widened(simple, Layout.Count - (Layout.Dependence < 0 ? 0 : 1), 0.3))).MaxBy(mode => mode.Value)!;
        if (Layout.Dependence < 0)
        {
            return independent;
        }

        // A margin that has collapsed is reopened, since dependence may give it a use.
        double[] start = [.. independent.Point.Select((value, j) => j > Layout.Shape ? Math.Min(value, Math.Log(400)) : value), WeakDependence()];
        var coupled = Folded(Layout, start, Widened(independent, Layout.Count, 0.4));
        return coupled.Value > independent.Value + QuadratureNoise && Layout.Population(coupled.Point).IsCoupled ? coupled : independent with
        {
            Point = [.. independent.Point, Layout.CoordinateOf(model.Copula.Independence())],
            Covariance = Padded(independent.Covariance, Layout.Count, 0),
        };
    }

    private double WeakDependence() => Layout.CoordinateOf(model.Copula == CopulaFamily.Frank ? 0 : Copula.FromKendallTau(model.Copula.Unrotated(), 0.2).Parameter);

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
            coefficients[plain.Shape][plain.Shape] += Layout.ShapePrecision < 0 ? 0 : 0.05 / fleet.Types.Length;
        }

        return Padded(Matrices.Root(coefficients), size, step / Math.Sqrt(fleet.Types.Length));
    }

    // A fold is stationary even where it is a saddle, so a search that stalls starts again beside it. What is still flat after that, the
    // dependence first, is held where it stands: it gets no error, and a warning.
    private Mode Folded(WeibullLayout layout, double[] start, double[][] scale)
    {
        var folded = new FoldedLikelihood(layout, Chart.Likelihood(fleet.Likelihood(layout)));
        Mode Climb(double[] from, int free) =>
            Optimizer.Maximize(folded, from, Array.ConvertAll(scale, row => row[..free]), layout.ShapePrecision < 0 ? 1e-7 : QuadratureNoise, token);
        var mode = Climb(folded.Fold(start), scale[0].Length);
        if (!mode.Converged)
        {
            var again = Climb([.. mode.Point.Select((x, j) => j > layout.Shape && j < scale[0].Length ? x + Math.CopySign(0.2, x) : x)], scale[0].Length);
            mode = again.Value > mode.Value - (100 * QuadratureNoise) ? again : mode;
        }

        for (var free = scale[0].Length - 1; !mode.Converged && free > layout.Shape; free--)
        {
            mode = Climb(mode.Point, free);
        }

        return folded.Unfold(mode);
    }
}
