using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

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

    // The coordinate of a probability that rounds to 1.
    private const double LogitOfOne = 40;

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
            throw TrendRenewalAdvice.NoFailures();
        }

        if (model.HasSystemFactors && data.Systems.Count == 1)
        {
            throw TrendRenewalAdvice.OneSystem();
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
            throw TrendRenewalAdvice.TooSteep(level);
        }

        var ofData = data.Warnings.Where(warning => model.SpreadsTiesOf(data) || !FailureLog.IsOfTies(warning));
        List<string> warnings = [.. ofData, .. estimation.Warnings];
        if (estimation.Chains is null && coordinates.Definitions[0].IsOutOfRange(estimation.Point))
        {
            warnings.Add(TrendRenewalAdvice.AlphaOutOfRange);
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

        // A variance near 0 has a huge error in its log, and is none the worse for it.
        var undetermined = Uncertain(mode, UselessError).Where(name => name != TrendRenewalCoordinates.VarianceName);
        if (!mode.Converged || undetermined.Any())
        {
            throw TrendRenewalAdvice.NoMaximum(hasCovariates: data.Covariates.Count > 0);
        }

        return Estimation.Maximum(mode) with
        {
            Clustered = ClusteredErrors.From(mode.Covariance, likelihood.Scores(mode.Point)),
            Warnings = Doubt(mode) is { } doubt ? [doubt] : [],
        };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        options.Validate(likelihood.Dimension);
        if (options.Sampler == Sampler.Gibbs)
        {
            throw TrendRenewalAdvice.NoGibbsSampler();
        }

        var density = coordinates.Density(prior);
        var posterior = new PosteriorDensity(likelihood, coordinates, density);
        var mode = Highest(posterior);
        if (!mode.Converged)
        {
            throw TrendRenewalAdvice.NoPeak();
        }

        var chains = Posterior.Sample(posterior, mode, options, token);
        return Estimation.Sampled(chains, prior, options) with { Warnings = [.. density.Warnings(Shifted(mode))] };
    }

    private void RequireEnoughFailures()
    {
        if (data.FailureCount < likelihood.Dimension)
        {
            throw TrendRenewalAdvice.TooFewFailures(data.FailureCount, likelihood.Dimension);
        }

        var failed = data.Systems.Where(system => system.Failures.Count > 0);
        if (AbsentLevels.From(data.Covariates, failed.Select(system => system.Terms)) is { } absent)
        {
            throw TrendRenewalAdvice.NoFailuresAt(absent);
        }
    }

    // The first reason, if any, not to trust the normal approximation.
    private string? Doubt(Mode mode)
    {
        if (Uncertain(mode, WeakError) is [_, ..] weak)
        {
            return TrendRenewalAdvice.Weak(weak);
        }

        if (data.FailureCount < FailuresPerParameter * likelihood.Dimension)
        {
            return TrendRenewalAdvice.Few(data.FailureCount, "failure");
        }

        return model.HasSystemFactors && data.Systems.Count < FewSystems ? TrendRenewalAdvice.Few(data.Systems.Count, "system") : null;
    }

    // The parameters whose standard errors are this many units or more, or are no number.
    private List<string> Uncertain(Mode mode, double units) =>
    [
        .. from definition in coordinates.Definitions
           where definition.Coordinate is { } at && !(Math.Sqrt(mode.Covariance[at][at]) < units * Unit(at))
           select definition.Name,
    ];

    // The mode on the coordinates of the priors.
    private Mode Shifted(Mode mode)
    {
        var jacobian = Matrices.Identity(mode.Point.Length);
        coordinates.AddOffsetSlopes(mode.Point, -1, jacobian[0]);
        return mode with { Point = [mode.Point[0] - coordinates.Offset(mode.Point), .. mode.Point[1..]], Covariance = Matrices.Sandwich(jacobian, mode.Covariance) };
    }

    // A change of this much in a coordinate changes Λ or a shape by a factor of about e, to either side of the middle of the data.
    private double Unit(int coordinate)
    {
        if (coordinate == 1 && model.Trend == TrendFamily.CoxLewis)
        {
            return 2 / coordinates.ReferenceAge;
        }

        var isEffect = coordinate >= coordinates.EffectStart && coordinate < coordinates.Variance;
        return isEffect ? 2 / coordinates.Typical[coordinate - coordinates.EffectStart].Range : 1;
    }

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
    private Estimation? OnPoissonBoundary(Mode mode)
    {
        if (model.Renewal != RenewalFamily.Hyperexponential)
        {
            return null;
        }

        var poisson = new TrendRenewalEstimator(model.WithFamily(RenewalFamily.Exponential), data.WithTiesAlwaysSpread(), token);
        return Held(mode, poisson, coordinates.RenewalStart, [LogitOfOne, 0], TrendRenewalAdvice.MixtureIsPoisson);
    }

    private Estimation? OnEqualFactors(Mode mode) => model.HasSystemFactors
        ? Held(mode, WithoutFactors, coordinates.Variance, [TrendRenewalCoordinates.LogOfNoVariance], TrendRenewalAdvice.FactorsAreEqual)
        : null;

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
