using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The log-likelihood of a model whose years differ, with the prior of its other parameters, in coordinates that suit Laplace's
/// approximation: those parameters in standard errors from a first estimate, and then the weights of the <see cref="YearBasis"/>.
/// </summary>
internal sealed class YearLikelihood
{
    // Curvature is an average over pairs, which so many distinct ones give to a few per cent.
    private const int MostPairsForCurvature = 20_000;

    // In standard errors, and on a log rate. Forward differences then err by about as much, relative to the curvature.
    private const double ParameterStep = 1e-3, EffectStep = 1e-5;

    // How far a quadratic is trusted, in the effects on log rates.
    private const double Reach = 2;

    private readonly YearLayout years;
    private readonly double[] origin;
    private readonly double[][] plainScale, rotation;
    private readonly Multiple rough;
    private readonly RatingLikelihood whole;
    private readonly Func<ILogDensity, ILogDensity> withPrior;
    private readonly ILogDensity[] byYear;

    /// <param name="layout">The model.</param>
    /// <param name="set">Its data.</param>
    /// <param name="alike">The posterior's mode with all years alike.</param>
    /// <param name="withPrior">Adds the prior of the other parameters to a likelihood.</param>
    public YearLikelihood(RatingLayout layout, PairSet set, Mode alike, Func<ILogDensity, ILogDensity> withPrior)
    {
        years = layout.Rates.Years!;
        origin = [.. alike.Point, .. new double[years.End - years.First]];
        var root = Matrices.Root(alike.Covariance);
        var (others, size) = (years.First, years.First + years.Basis.Count);
        plainScale = Matrices.Create(years.End, size, (i, j) => i < others && j < others ? root[i][j] : j >= others && i - years.FirstEffect == j - others ? 1 : 0);
        var basis = years.Basis.Rotation();
        var lanes = years.Basis.Lanes;
        double[][] levels = [.. Enumerable.Range(0, lanes).Select(lane => Samples.Mean([.. basis.Where((_, effect) => effect % lanes == lane)]))];
        rotation = Matrices.Create(
            size, size, (i, j) => i >= others && j >= others ? basis[i - others][j - others] - levels[(i - others) % lanes][j - others] : i == j ? 1 : 0);

        var sample = Sample(set);
        (whole, this.withPrior, IsLarge) = (RatingLikelihood.Of(layout, set), withPrior, sample != set && layout.Rates.Factor is null);
        rough = new Multiple(sample == set ? whole : RatingLikelihood.Of(layout, sample), IsLarge ? 1 : (double)set.Pairs.Length / sample.Pairs.Length);
        var scale = Matrices.Times(plainScale, rotation);
        for (var lane = 0; lane < lanes; lane++)
        {
            levels[lane].CopyTo(scale[years.FirstLevel + lane], others);
        }

        Exact = new AffineDensity(withPrior(whole), origin, scale);
        Rough = sample == set ? Exact : new AffineDensity(withPrior(rough), origin, scale);

        // Where the likelihood falls apart into pairs, a year's effects bear only on the pairs that reach into it.
        byYear = [.. Enumerable.Range(0, years.Span.Count).Select(year =>
            whole is PairLikelihood ? rough with { Likelihood = RatingLikelihood.Of(layout, Touching(sample, year)) } : rough)];
    }

    /// <summary>Of all the data.</summary>
    public AffineDensity Exact { get; }

    /// <summary>Of a sample of the assets, where there are many. It is scaled up if it must give the curvature of them all.</summary>
    public AffineDensity Rough { get; }

    /// <summary>Whether the pairs are so many that the outer products of their gradients give the curvature, in one pass over them all.</summary>
    public bool IsLarge { get; }

    /// <summary>The log-likelihood to second order about a point, of all the data or of the sample.</summary>
    public YearQuadratic Expand(double[] at, bool exactly, CancellationToken token)
    {
        var (plain, gradient) = (Matrices.Times(rotation, at), new double[at.Length]);
        var local = exactly && IsLarge ? Expansion.Of(whole, Exact.ToPoint(at)) : null;
        if (!double.IsFinite(new AffineDensity(withPrior(local ?? (exactly ? whole : (ILogDensity)rough)), origin, plainScale).Evaluate(plain, gradient)))
        {
            throw new DeteriorationException("Some inspections are impossible under the model that a sample of the assets chose. Name its repairs and jumps.");
        }

        return new(years.Basis, rotation, at, gradient, WithMaximum(Curvature(plain, local, token), gradient));
    }

    // Over long intervals only the sum of the years' rates shows. The curvature of their logs can then vanish where the slope does not,
    // and such a quadratic would promise a gain without end. So each direction gets enough curvature to turn within reach.
    private double[][] WithMaximum(double[][] curvature, double[] gradient)
    {
        var information = Matrices.Zero(gradient.Length, gradient.Length);
        foreach (var direction in Matrices.Transpose(Matrices.ScaledEigenvectors(curvature, _ => 1)))
        {
            var own = Vectors.Dot(direction, Matrices.Times(curvature, direction));
            var least = Math.Abs(Vectors.Dot(direction, gradient)) * Vectors.Length(direction.AsSpan(years.First)) / Reach;
            Matrices.AddOuter(information, Math.Max(own, least), direction);
        }

        return information;
    }

    // Minus the Hessian by the parameters and the effects, from differences of the gradient.
    private double[][] Curvature(double[] plain, ILogDensity? local, CancellationToken token)
    {
        var lanes = years.Basis.Lanes;
        var blocks = Workers.Map(byYear.Length + 1, block => block == 0
            ? Rows(withPrior(local ?? rough), 0, years.First, ParameterStep)
            : Rows(local ?? byYear[block - 1], years.First + ((block - 1) * lanes), lanes, EffectStep));
        double[][] rows = [.. blocks.SelectMany(block => block)];
        return Matrices.Create(rows.Length, rows.Length, (i, j) => (rows[i][j] + rows[j][i]) / 2);

        double[][] Rows(ILogDensity part, int first, int count, double step)
        {
            var density = new AffineDensity(part.Fork(), origin, plainScale);
            var here = new double[plain.Length];
            density.Evaluate(plain, here);
            return [.. Enumerable.Range(first, count).Select(coordinate =>
            {
                token.ThrowIfCancellationRequested();
                var (moved, there) = ((double[])plain.Clone(), new double[plain.Length]);
                moved[coordinate] += step;
                density.Evaluate(moved, there);
                return Vectors.Scaled(Vectors.Step(here, -1, there), 1 / step);
            })];
        }
    }

    private static PairSet Sample(PairSet set)
    {
        var distinct = set.Pairs.Length > 20 * MostPairsForCurvature ? set.Pairs.Length : set.Distinct().Count;
        var stride = distinct <= MostPairsForCurvature ? 1 : 1 + (set.Pairs.Length / MostPairsForCurvature);
        return stride == 1 ? set : set.Select([.. Enumerable.Range(0, set.Pairs.Length).Where(i => Archive.IsSampled(set.Pairs[i].Asset, stride))]);
    }

    private PairSet Touching(PairSet set, int year)
    {
        var (starts, width) = (set.Columns[^1], years.Span.Width);
        return set.Select([.. Enumerable.Range(0, starts.Length).Where(i => starts[i] < (year + 1) * width && starts[i] + set.Pairs[i].Interval > year * width)]);
    }

    private sealed record Expansion(Slope Slope, double[] Centre) : ILogDensity
    {
        public int Dimension => Centre.Length;

        public static Expansion Of(RatingLikelihood likelihood, double[] point) => new(likelihood.SlopeAt(point), point);

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var step = Vectors.Step(point, -1, Centre);
            var fall = Matrices.Times(Slope.Information, step);
            Vectors.Step(Slope.Gradient, -1, fall).CopyTo(gradient);
            return Slope.Value + Vectors.Dot(step, Vectors.Step(Slope.Gradient, -0.5, fall));
        }

        public ILogDensity Fork() => this;
    }

    private sealed record Multiple(ILogDensity Likelihood, double Factor) : ILogDensity
    {
        public int Dimension => Likelihood.Dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var value = Likelihood.Evaluate(point, gradient);
            Vectors.AddScaled(gradient, Factor - 1, gradient);
            return Factor * value;
        }

        public ILogDensity Fork() => this with { Likelihood = Likelihood.Fork() };
    }
}
