using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>One estimation of a <see cref="TrendRenewalModel"/>: where to start, what to refuse, and what to warn of.</summary>
internal sealed class TrendRenewalEstimator : IEstimator
{
    private const int FailuresPerParameter = 5;

    // Standard errors on the scale of a logarithm. At 1, the limits are a factor of 50 apart.
    private const double WeakError = 1;
    private const double UselessError = 30;

    private readonly TrendRenewalModel model;
    private readonly FailureLog data;
    private readonly CancellationToken token;
    private readonly TrendRenewalCoordinates coordinates;
    private readonly TrendRenewalLikelihood likelihood;

    public TrendRenewalEstimator(TrendRenewalModel model, FailureLog data, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.FailureCount == 0)
        {
            throw new DeteriorationException("The log has no failures, so no rate of failure can be estimated.");
        }

        (this.model, this.data, this.token) = (model, data, token);
        coordinates = new TrendRenewalCoordinates(model, Math.Exp(data.Systems.Sum(system => system.Failures.Count * Math.Log(system.End)) / data.FailureCount));
        likelihood = new TrendRenewalLikelihood(coordinates, data);
    }

    public TrendRenewalFit ToFit(Estimation estimation)
    {
        // The spread of a posterior's α needs its square.
        var largestLevel = estimation.Chains is not null && model.Trend != TrendFamily.CoxLewis ? 340 : 700;
        var level = estimation.Point[0] - coordinates.Offset(estimation.Point).Value;
        return Math.Abs(level) < largestLevel ? new(estimation with { Warnings = [.. data.Warnings, .. estimation.Warnings] }, coordinates, data)
            : throw new DeteriorationException($"The trend is too steep to write down: it has the factor exp({Format.Fixed(level, 0)}). " +
                "Give ages from the start of service, in a unit near their size.");
    }

    public Estimation Maximize()
    {
        if (data.FailureCount < likelihood.Dimension)
        {
            throw new DeteriorationException(
                $"{Format.Count(data.FailureCount, "failure")} cannot determine {likelihood.Dimension} parameters. Choose a simpler trend or renewal distribution, or sample with a prior.");
        }

        var mode = Highest(likelihood);
        if (model.Renewal == RenewalFamily.Hyperexponential && OnPoissonBoundary(mode) is { } boundary)
        {
            return boundary;
        }

        var errors = coordinates.Definitions.Where(definition => definition.Coordinate is not null)
            .Select(definition => (definition.Name, Error: Math.Sqrt(mode.Covariance[definition.Coordinate!.Value][definition.Coordinate.Value]) / Unit(definition.Coordinate.Value)))
            .ToList();
        if (!mode.Converged || errors.Exists(each => !(each.Error < UselessError)))
        {
            throw new DeteriorationException(
                "The likelihood has no clear maximum: the failures are too few, or too regular, to determine every parameter. " +
                "Choose a simpler trend or renewal distribution, or sample with a prior.");
        }

        var weak = errors.Where(each => each.Error > WeakError).Select(each => each.Name).ToList();
        var doubt = weak.Count > 0 ? $"These data say little about {Format.List(weak)}"
            : data.FailureCount < FailuresPerParameter * likelihood.Dimension ? $"The log has only {Format.Count(data.FailureCount, "failure")}" : null;
        return Estimation.Maximum(mode) with
        {
            Clustered = ClusteredErrors.From(mode.Covariance, likelihood.Scores(mode.Point)),
            Warnings = doubt is null ? [] : [$"{doubt}: intervals are rough, and may be too narrow. Sample the posterior instead."],
        };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        options.Validate(likelihood.Dimension);
        if (options.Sampler == Sampler.Gibbs)
        {
            throw new DeteriorationException("The trend-renewal model has no Gibbs sampler: its paper estimates nothing. Use NUTS, or the automatic choice.");
        }

        var density = coordinates.Density(prior);
        var posterior = new PosteriorDensity(likelihood, coordinates, density);
        var mode = Highest(posterior);
        return mode.Converged
            ? Estimation.Sampled(Posterior.Sample(posterior, mode, options, token), prior, options) with { Warnings = [.. density.Warnings(Shifted(mode))] }
            : throw new DeteriorationException("The posterior has no clear peak: the failures are too few or too regular. Simplify the model, or give a tighter prior.");
    }

    // The mode on the coordinates of the priors.
    private Mode Shifted(Mode mode)
    {
        var offset = coordinates.Offset(mode.Point);
        var jacobian = Matrices.Create(mode.Point.Length, mode.Point.Length, (i, j) => i == j ? 1 : (i, j, coordinates.RenewalStart) == (0, 1, 2) ? -offset.Slope : 0);
        return mode with { Point = [mode.Point[0] - offset.Value, .. mode.Point[1..]], Covariance = Matrices.Sandwich(jacobian, mode.Covariance) };
    }

    // A change of this much in a coordinate changes Λ or a shape by a factor of about e.
    private double Unit(int coordinate) => coordinate == 1 && model.Trend == TrendFamily.CoxLewis ? 2 / coordinates.ReferenceAge : 1;

    // From a homogeneous Poisson process. A mixture has several peaks, one for each cluster of short gaps.
    private Mode Highest(ILogDensity density)
    {
        double[][] shapes = model.Renewal == RenewalFamily.Hyperexponential
            ? [[0, 1], [-1.5, 1.5], [1.5, 3], [3, 5], [4, 7]]
            : [new double[density.Dimension - coordinates.RenewalStart]];
        var scale = Matrices.Create(density.Dimension, density.Dimension, (i, j) => i == j ? Unit(i) / Math.Sqrt(data.FailureCount) : 0);
        return shapes.Select(shape =>
        {
            double[] start = [.. new double[coordinates.RenewalStart], .. shape];
            start[0] = Math.Log(coordinates.RenewalAt(start).Mean * data.FailureCount * coordinates.ReferenceAge / data.Systems.Sum(system => system.End));
            return Optimizer.Maximize(density, start, scale, token);
        }).MaxBy(mode => mode.Value)!;
    }

    // A mixture of exponentials can only be more variable than one exponential. Where the gaps are not, it collapses to one.
    private Estimation? OnPoissonBoundary(Mode mode)
    {
        var simpler = new TrendRenewalEstimator(new TrendRenewalModel(model.Trend, RenewalFamily.Exponential), data, token).Maximize();
        var size = simpler.Point.Length;
        return mode.Value > simpler.LogLikelihood + 1e-5 ? null : simpler with
        {
            Point = [.. simpler.Point, 40, 0],
            Covariance = Matrices.Create(size + 2, size + 2, (i, j) => i < size && j < size ? simpler.Covariance![i][j] : 0),
            Clustered = null,
            Warnings = [
                "The probability is at its bound, 1, and the second rate is not determined: the gaps vary no more than exponential ones do. " +
                "This is the Poisson fit. Try gamma or Weibull gaps.",
                .. simpler.Warnings],
        };
    }

    /// <summary>Priors are on the parameters that users see. The map to them only shifts the first coordinate, so its Jacobian is 1.</summary>
    private sealed class PosteriorDensity(TrendRenewalLikelihood likelihood, TrendRenewalCoordinates coordinates, PriorDensity prior) : ILogDensity
    {
        public int Dimension => likelihood.Dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var value = likelihood.Evaluate(point, gradient);
            var (offset, before) = (coordinates.Offset(point), gradient[0]);
            Span<double> shifted = stackalloc double[Dimension];
            point.CopyTo(shifted);
            shifted[0] -= offset.Value;
            value += prior.Add(shifted, gradient);
            if (coordinates.RenewalStart > 1)
            {
                gradient[1] -= (gradient[0] - before) * offset.Slope;
            }

            return value;
        }

        public ILogDensity Fork() => this;
    }
}
