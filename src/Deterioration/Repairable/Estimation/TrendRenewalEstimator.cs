using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>One estimation of a <see cref="TrendRenewalModel"/>: where to start, what to refuse, and what to warn of.</summary>
internal sealed class TrendRenewalEstimator : IEstimator
{
    private const int FailuresPerParameter = 5;
    private const int FewSystems = 10;

    // Standard errors on the scale of a logarithm. At 1, the limits are a factor of 50 apart.
    private const double WeakError = 1;
    private const double UselessError = 30;

    // A gain in log-likelihood that is no reason to leave a bound.
    private const double LeastGain = 1e-5;

    private static readonly double[] LogVariances = [-5, -3, -1, 1];

    private readonly TrendRenewalModel model;
    private readonly FailureLog data;
    private readonly CancellationToken token;
    private readonly TrendRenewalCoordinates coordinates;
    private readonly TrendRenewalLikelihood likelihood;
    private Mode? maximum;
    private TrendRenewalEstimator? withoutFactors;

    /// <param name="model">The model.</param>
    /// <param name="data">The log, with the model's covariates read.</param>
    /// <param name="token">Cancels the estimation.</param>
    public TrendRenewalEstimator(TrendRenewalModel model, FailureLog data, CancellationToken token)
    {
        if (data.FailureCount == 0)
        {
            throw new DeteriorationException("The log has no failures, so no rate of failure can be estimated.");
        }

        if (model.HasSystemFactors && data.Systems.Count == 1)
        {
            throw new DeteriorationException("A factor for each system needs several systems, and the log has one. Name their column (--system).");
        }

        (this.model, this.data, this.token) = (model, data, token);
        var referenceAge = Math.Exp(data.Systems.Sum(system => system.Failures.Count * Math.Log(system.End)) / data.FailureCount);
        coordinates = new TrendRenewalCoordinates(model, referenceAge, data);
        likelihood = new TrendRenewalLikelihood(coordinates, data);
        List<string> terms = [.. data.Covariates.SelectMany(covariate => covariate.Terms)];
        Design.CheckIdentified(terms, [.. terms.Select((_, term) => data.Systems.Select(system => system.Terms[term]).ToArray())], "the systems");
    }

    private Mode Maximum => maximum ??= model.HasSystemFactors ? WithFactors() : Highest(likelihood);

    private TrendRenewalEstimator WithoutFactors => withoutFactors ??= new(model.WithoutFactors(), data, token);

    public TrendRenewalFit ToFit(Estimation estimation)
    {
        // The spread of a posterior's α needs its square.
        var largestLevel = estimation.Chains is not null && model.Trend != TrendFamily.CoxLewis ? 340 : 700;
        var level = estimation.Point[0] - coordinates.AgeOffset(estimation.Point).Value;
        if (!(Math.Abs(level) < largestLevel))
        {
            throw new DeteriorationException($"The trend is too steep to write down: it has the factor exp({Format.Fixed(level, 0)}). " +
                "Give ages from the start of service, in a unit near their size.");
        }

        var ofData = data.Warnings.Where(warning => model.SpreadsTiesOf(data) || !FailureLog.IsOfTies(warning));
        List<string> warnings = [.. ofData, .. estimation.Warnings];
        if (estimation.Chains is null && coordinates.Definitions[0].IsOutOfRange(estimation.Point))
        {
            warnings.Add("The value shown for alpha is no estimate: at covariates of 0, far from the data, no number can hold it. " +
                "Forecasts are not affected. Subtract a typical value from each covariate.");
        }

        return new(estimation with { Warnings = warnings }, coordinates, data);
    }

    public Estimation Maximize()
    {
        RequireEnoughFailures();
        var mode = Maximum;
        if ((OnPoissonBoundary(mode) ?? OnEqualFactors(mode)) is { } boundary)
        {
            return boundary;
        }

        var errors = coordinates.Definitions.Where(definition => definition.Coordinate is not null)
            .Select(definition => (definition.Name, Error: Error(definition.Coordinate!.Value))).ToList();

        // A variance near 0 has a huge error in its log, and is none the worse for it.
        if (!mode.Converged || errors.Exists(each => !(each.Error < UselessError) && each.Name != TrendRenewalCoordinates.VarianceName))
        {
            throw new DeteriorationException(
                "The likelihood has no clear maximum: the failures are too few, or too regular, to determine every parameter. " +
                $"Choose a simpler trend or renewal distribution{(data.Covariates.Count > 0 ? " or fewer covariates" : "")}, or sample with a prior.");
        }

        var weak = errors.Where(each => each.Error > WeakError).Select(each => each.Name).ToList();
        var doubt = weak.Count > 0 ? $"These data say little about {Format.List(weak)}"
            : data.FailureCount < FailuresPerParameter * likelihood.Dimension ? $"The log has only {Format.Count(data.FailureCount, "failure")}"
            : model.HasSystemFactors && data.Systems.Count < FewSystems ? $"The log has only {Format.Count(data.Systems.Count, "system")}"
            : null;
        return Estimation.Maximum(mode) with
        {
            Clustered = ClusteredErrors.From(mode.Covariance, likelihood.Scores(mode.Point)),
            Warnings = doubt is null ? [] : [$"{doubt}: intervals are rough, and may be too narrow. Sample the posterior instead."],
        };

        double Error(int coordinate) => Math.Sqrt(mode.Covariance[coordinate][coordinate]) / Unit(coordinate);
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

    private void RequireEnoughFailures()
    {
        if (data.FailureCount < likelihood.Dimension)
        {
            throw new DeteriorationException(
                $"{Format.Count(data.FailureCount, "failure")} cannot determine {likelihood.Dimension} parameters. Choose a simpler trend or renewal distribution, or sample with a prior.");
        }

        if (AbsentLevels.From(data.Covariates, data.Systems.Where(system => system.Failures.Count > 0).Select(system => system.Terms)) is { } absent)
        {
            throw new DeteriorationException(
                $"No system failed where {absent.Where}, so the effect of that has no finite estimate. Merge that level with another, or sample with a prior.");
        }
    }

    // The mode on the coordinates of the priors.
    private Mode Shifted(Mode mode)
    {
        var jacobian = Matrices.Identity(mode.Point.Length);
        coordinates.AddOffsetSlopes(mode.Point, -1, jacobian[0]);
        return mode with { Point = [mode.Point[0] - coordinates.Offset(mode.Point), .. mode.Point[1..]], Covariance = Matrices.Sandwich(jacobian, mode.Covariance) };
    }

    // A change of this much in a coordinate changes Λ or a shape by a factor of about e, to either side of the middle of the data.
    private double Unit(int coordinate) => coordinate == 1 && model.Trend == TrendFamily.CoxLewis ? 2 / coordinates.ReferenceAge
        : coordinate >= coordinates.EffectStart && coordinate < coordinates.Variance ? 2 / coordinates.Typical[coordinate - coordinates.EffectStart].Range
        : 1;

    // A guess at a standard error. With factors, what is constant within a system is learnt from the systems and not from their failures.
    private double Step(int coordinate)
    {
        var isBetweenSystems = model.HasSystemFactors && (coordinate == 0 || coordinate >= coordinates.EffectStart);
        return Unit(coordinate) / Math.Sqrt(isBetweenSystems ? Math.Min(data.Systems.Count, data.FailureCount) : data.FailureCount);
    }

    // From a homogeneous Poisson process. A mixture has several peaks, one for each cluster of short gaps.
    private Mode Highest(ILogDensity density)
    {
        double[][] shapes = model.Renewal == RenewalFamily.Hyperexponential ? [[0, 1], [-1.5, 1.5], [1.5, 3], [3, 5], [4, 7]] : [[]];
        var rate = data.FailureCount / data.Systems.Sum(system => system.ObservedTime);
        return shapes.Select(shape =>
        {
            var start = new double[density.Dimension];
            shape.CopyTo(start, coordinates.RenewalStart);
            start.AsSpan(coordinates.Variance).Fill(-1);
            start[0] = Math.Log(coordinates.RenewalAt(start).Mean * rate * coordinates.ReferenceAge);
            return Climb(density, start);
        }).MaxBy(mode => mode.Value)!;
    }

    // Factors and irregular gaps can stand in for each other, so there may be a peak for each. The fit without factors leads to the second.
    private Mode WithFactors()
    {
        ILogDensity density = likelihood;
        var starts = LogVariances.Select(variance => (double[])[.. WithoutFactors.Maximum.Point, variance]);
        var (first, start) = (Highest(likelihood), starts.MaxBy(point => density.Value(point))!);
        var second = double.IsFinite(density.Value(start)) ? Climb(likelihood, start) : first;
        return new[] { first, second }.MaxBy(mode => mode.Value + (mode.Converged ? LeastGain : 0))!;
    }

    private Mode Climb(ILogDensity density, double[] start) => Optimizer.Maximize(
        density, start, Matrices.Create(start.Length, start.Length, (i, j) => i == j ? Step(i) : 0), likelihood.Noise, token);

    // A mixture of exponentials can only be more variable than one exponential. Where the gaps are not, it collapses to one.
    private Estimation? OnPoissonBoundary(Mode mode) => model.Renewal != RenewalFamily.Hyperexponential ? null : Held(
        mode, new(model.WithFamily(RenewalFamily.Exponential), data, token), coordinates.RenewalStart, [40, 0],
        "The probability is at its bound, 1, and the second rate is not determined: the gaps vary no more than exponential ones do. " +
        "This is the Poisson fit. Try gamma or Weibull gaps.");

    private Estimation? OnEqualFactors(Mode mode) => !model.HasSystemFactors ? null : Held(
        mode, WithoutFactors, coordinates.Variance, [TrendRenewalCoordinates.LogOfNoVariance],
        "The factor variance is at its bound, 0: the systems differ no more than chance explains. This is the fit without factors. " +
        "Sample the posterior to see how large a variance the data allow.");

    // The fit of a simpler model, with some more coordinates held at given values. Null if the mode is higher.
    private Estimation? Held(Mode mode, TrendRenewalEstimator estimator, int place, double[] values, string warning)
    {
        if (mode.Value > estimator.Maximum.Value + LeastGain + (100 * likelihood.Noise))
        {
            return null;
        }

        var simpler = estimator.Maximize();
        List<int> places = [.. Enumerable.Range(0, simpler.Point.Length)];
        places.InsertRange(place, values.Select(_ => -1));
        return simpler with
        {
            Point = [.. simpler.Point[..place], .. values, .. simpler.Point[place..]],
            Covariance = Widened(simpler.Covariance!),
            Clustered = simpler.Clustered is { } errors ? new(Widened(errors.Covariance), Widened(errors.Ordinary), errors.Clusters) : null,
            Warnings = [warning, .. simpler.Warnings],
        };

        double[][] Widened(double[][] matrix) =>
            Matrices.Create(places.Count, places.Count, (i, j) => places[i] < 0 || places[j] < 0 ? 0 : matrix[places[i]][places[j]]);
    }

    /// <summary>Priors are on the parameters that users see. The map to them only shifts the first coordinate, so its Jacobian is 1.</summary>
    private sealed class PosteriorDensity(TrendRenewalLikelihood likelihood, TrendRenewalCoordinates coordinates, PriorDensity prior) : ILogDensity
    {
        public int Dimension => likelihood.Dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var value = likelihood.Evaluate(point, gradient);
            var before = gradient[0];
            Span<double> shifted = stackalloc double[Dimension];
            point.CopyTo(shifted);
            shifted[0] -= coordinates.Offset(point);
            value += prior.Add(shifted, gradient);
            coordinates.AddOffsetSlopes(point, before - gradient[0], gradient);
            return value;
        }

        public ILogDensity Fork() => this;
    }
}
