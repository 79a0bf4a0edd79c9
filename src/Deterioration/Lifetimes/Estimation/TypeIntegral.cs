using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// One type's likelihood with its ε and ρ integrated out. The outer integral is over log k = log mρ. Given k, ε has a gamma kernel, which
/// follows the ridge between rate and shape: that inner integral is closed, unless a copula or failures between two ages
/// make it a second quadrature.
/// Each derivative is the mean, under the integrand, of the integrand's log derivative. One instance serves one thread.
/// </summary>
internal sealed class TypeIntegral
{
    /// <summary>Where each result stands in <see cref="Means"/>. The derivatives in the covariates' coefficients come last.</summary>
    public const int ByOffset = 0, ByLogShape = 1, ByLogRatePrecision = 2, ByLogShapePrecision = 3, ByDependence = 4, Moment = 5, Square = 6, BySlopes = 7;

    // The means of the inner integral. Those of the interval factor's derivatives come last.
    private const int Speed = 0, InnerByPrecision = 1, InnerByDependence = 2, InnerByLogV = 3, FoundByLogRate = 4, FoundByShape = 5, FoundBySlopes = 6;

    private readonly Trapezoid outer;
    private readonly Trapezoid inner;
    private readonly IntervalFactor intervals = new();
    private readonly Trapezoid.Integrand overShape;
    private readonly Trapezoid.Integrand overSpeed;
    private readonly double[] innerMeans;

    private TypeSums type = null!;
    private Population population = null!;
    private double offset;
    private double closedConstant;
    private double closedSlope;
    private double centre;
    private double spread;
    private double best;
    private double exposure;
    private double logV;
    private double speedCentre;
    private double speedSpread;
    private bool coupled;

    public TypeIntegral(int covariates)
    {
        Means = new double[BySlopes + covariates];
        innerMeans = new double[FoundBySlopes + covariates];
        (outer, inner) = (new Trapezoid(Means.Length), new Trapezoid(innerMeans.Length));
        (overShape, overSpeed) = (OverShape, OverSpeed);
    }

    /// <summary>The derivatives and moments from the latest <see cref="LogLikelihood"/>.</summary>
    public double[] Means { get; }

    /// <summary>The mean and variance of log k given the type's data, from the latest <see cref="LogLikelihood"/>.</summary>
    public (double Mean, double Variance) LogShape => (centre + Means[Moment], Means[Square] - (Means[Moment] * Means[Moment]));

    public double LogLikelihood(TypeSums sums, Population parameters)
    {
        (type, population, best) = (sums, parameters, double.NegativeInfinity);
        offset = type.Offset(population.Coefficients);
        if (population.RateVaries)
        {
            var (phi, posterior) = (population.Speed.Shape, population.Speed.Shape + type.ExactFailures);
            closedConstant = SpecialFunctions.GammaLn(posterior) - SpecialFunctions.GammaLn(phi) - (type.ExactFailures * Math.Log(phi));
            closedSlope = SpecialFunctions.DiGamma(posterior) - SpecialFunctions.DiGamma(phi);
        }

        centre = population.LogShape;
        var constant = type.Constant(population.Slopes) + (type.ExactFailures * offset);
        if (!population.ShapeVaries)
        {
            return constant + GivenShape(centre, rough: false, Means);
        }

        Locate();
        return constant + outer.LogIntegral(overShape, Means);
    }

    /// <summary>Draws log ε and log ρ given the type's data, after a finite <see cref="LogLikelihood"/>. The probability is that of ρ's quantile.</summary>
    public (double LogSpeed, double LogAcceleration) Draw(double probability, RandomStream random)
    {
        var logShape = population.ShapeVaries ? centre + LogGammaMap.At(outer.Quantile(probability) * spread).Value : centre;
        best = double.NegativeInfinity;
        if (!double.IsFinite(GivenShape(logShape, rough: false, Means)))
        {
            return (double.NaN, double.NaN);
        }

        return (population.RateVaries ? DrawLogSpeed(random) : 0, logShape - population.LogShape);
    }

    /// <summary>The peak in log ε at a log k, ignoring the copula, after a <see cref="LogLikelihood"/>.</summary>
    public double LikelyLogSpeed(double logShape) =>
        population.RateVaries && double.IsFinite(GivenShape(logShape, rough: true, Means)) ? LocateSpeed().LogSpeed : 0;

    private double DrawLogSpeed(RandomStream random)
    {
        if (population.IsCoupled || type.Intervals is not null)
        {
            return speedCentre + LogGammaMap.At(inner.Quantile(random.Uniform()) * speedSpread).Value;
        }

        // A gamma variable of small shape underflows, so it is made in logs from one whose shape is larger by 1.
        var (phi, posterior) = (population.Speed.Shape, population.Speed.Shape + type.ExactFailures);
        return Math.Log(random.Gamma(posterior + 1) / (phi + exposure)) - (random.Exponential() / posterior);
    }

    // Finds the peak in log k and its width, ignoring the copula. The quadrature needs them only roughly.
    private void Locate()
    {
        var widest = Math.Min(LogGammaMap.WidestSpread, 1 / Math.Sqrt(population.Acceleration.Shape));
        spread = Math.Min(1, 1 / Math.Sqrt(population.Acceleration.Shape + type.Failures));
        var reach = 0.5;
        var middle = GivenShape(centre, rough: true, Means);
        for (var iteration = 0; iteration < 60; iteration++)
        {
            var (left, right) = (GivenShape(centre - (spread / 4), rough: true, Means), GivenShape(centre + (spread / 4), rough: true, Means));
            var (slope, curvature) = ((right - left) * 2 / spread, ((2 * middle) - left - right) * 16 / (spread * spread));
            var step = Math.Clamp(curvature > 0 ? slope / curvature : Math.CopySign(reach, slope), -reach, reach);
            var previous = spread;
            spread = curvature > 0 ? Math.Clamp(1 / Math.Sqrt(curvature), spread / 4, widest) : spread;
            var moved = GivenShape(centre + step, rough: true, Means);
            (centre, middle, reach) = moved >= middle ? (centre + step, moved, reach) : (centre, middle, Math.Abs(step) / 2);
            if (!(Math.Abs(step) > spread / 2) && spread > previous / 2)
            {
                return;
            }
        }
    }

    private double OverShape(double z, Span<double> values)
    {
        var map = LogGammaMap.At(z * spread);
        return GivenShape(centre + map.Value, rough: false, values) + Math.Log(map.Slope * spread);
    }

    // A rough value ignores the copula, takes the inner integral from its peak alone, and may be off by a constant.
    private double GivenShape(double logShape, bool rough, Span<double> values)
    {
        var (shape, failures) = (Math.Exp(logShape), type.ExactFailures);
        var bySlopes = values[BySlopes..];
        exposure = Math.Exp(offset + type.Exposure.Log(shape, population.Slopes, out var byShape, bySlopes));
        if (!(exposure < 1e250))
        {
            return double.NegativeInfinity;
        }

        if (type.Intervals is not null)
        {
            intervals.Set(type.Intervals, shape, population.Slopes);
        }

        var (logAcceleration, acceleration) = (logShape - population.LogShape, shape / population.Shape);
        var prior = population.ShapeVaries ? population.Acceleration.LogDensity(logAcceleration, acceleration) : default;
        coupled = population.IsCoupled && !rough;
        var tail = coupled ? population.Acceleration.LogProbability(logAcceleration, acceleration) : default;
        logV = tail.Value;
        var log = (failures * logShape) + (shape * type.FailureTimes) + prior.Value;
        log += OverAllSpeeds(rough, best - log);
        best = rough ? best : Math.Max(best, log);

        var expected = exposure * innerMeans[Speed];
        (values[Moment], values[Square]) = (logShape - centre, (logShape - centre) * (logShape - centre));
        (values[ByLogRatePrecision], values[ByDependence]) = (innerMeans[InnerByPrecision], innerMeans[InnerByDependence]);
        values[ByLogShapePrecision] = prior.ByLogShape + (innerMeans[InnerByLogV] * tail.ByLogShape);
        values[ByOffset] = failures - expected + innerMeans[FoundByLogRate];
        values[ByLogShape] = population.ShapeVaries ? -prior.ByLog - (innerMeans[InnerByLogV] * tail.ByLog)
            : failures + (shape * (type.FailureTimes - (expected * byShape) + innerMeans[FoundByShape]));
        for (var j = 0; j < bySlopes.Length; j++)
        {
            bySlopes[j] = type.FailureCovariates[j] - (expected * bySlopes[j]) + innerMeans[FoundBySlopes + j];
        }

        return log;
    }

    // The log of the inner integral, whose means it leaves in innerMeans.
    private double OverAllSpeeds(bool rough, double reference)
    {
        innerMeans.AsSpan().Clear();
        if (!population.RateVaries)
        {
            innerMeans[Speed] = 1;
            return Found(0, innerMeans) - exposure;
        }

        if (coupled || type.Intervals is not null)
        {
            (speedCentre, var curvature) = LocateSpeed();
            speedSpread = Math.Min(LogGammaMap.WidestSpread, 1 / Math.Sqrt(curvature));
            return rough ? OverSpeed(0, innerMeans) : inner.LogIntegral(overSpeed, innerMeans, reference);
        }

        var (phi, posterior) = (population.Speed.Shape, population.Speed.Shape + type.ExactFailures);
        var (logRatio, meanSpeed) = (Math.Log(1 + (exposure / phi)), posterior / (phi + exposure));
        (innerMeans[Speed], innerMeans[InnerByPrecision]) = (meanSpeed, phi * (closedSlope - logRatio + 1 - meanSpeed));
        return closedConstant - (posterior * logRatio);
    }

    private (double LogSpeed, double Curvature) LocateSpeed()
    {
        var (shape, rate) = (population.Speed.Shape + type.ExactFailures, population.Speed.Shape + exposure);
        return type.Intervals is null ? (Math.Log(shape / rate), shape) : intervals.Peak(shape, rate, offset);
    }

    private double OverSpeed(double z, Span<double> values)
    {
        var map = LogGammaMap.At(z * speedSpread);
        var logSpeed = speedCentre + map.Value;
        var speed = Math.Exp(logSpeed);
        var prior = population.Speed.LogDensity(logSpeed, speed);
        var tail = coupled ? population.Speed.LogProbability(logSpeed, speed) : default;
        var copula = coupled ? population.LogCopula(tail.Value, logV) : default;
        (values[Speed], values[InnerByPrecision]) = (speed, prior.ByLogShape + (copula.ByLogU * tail.ByLogShape));
        (values[InnerByDependence], values[InnerByLogV]) = (copula.ByParameter, copula.ByLogV);
        var data = (type.ExactFailures * logSpeed) - (speed * exposure) + Found(logSpeed, values);
        return data + prior.Value + copula.Value + Math.Log(map.Slope * speedSpread);
    }

    // The interval factor, whose derivatives go to their places among the inner values.
    private double Found(double logSpeed, Span<double> values)
    {
        if (type.Intervals is null)
        {
            values[FoundByLogRate..].Clear();
            return 0;
        }

        var found = intervals.At(offset + logSpeed, values[FoundBySlopes..]);
        (values[FoundByLogRate], values[FoundByShape]) = (found.ByLogRate, found.ByShape);
        return found.Value;
    }
}
