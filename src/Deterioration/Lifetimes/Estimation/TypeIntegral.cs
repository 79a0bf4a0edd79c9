using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// One type's likelihood with its ε and ρ integrated out. The outer integral is over log k = log mρ. Given k, ε has a gamma kernel, which
/// follows the ridge between rate and shape: that inner integral is closed without a copula, and a second quadrature with one.
/// Each derivative is the mean, under the integrand, of the integrand's log derivative. One instance serves one thread.
/// </summary>
internal sealed class TypeIntegral
{
    /// <summary>Where each result stands in <see cref="Means"/>. The derivatives in the covariates' coefficients come last.</summary>
    public const int ByOffset = 0, ByLogShape = 1, ByLogRatePrecision = 2, ByLogShapePrecision = 3, ByDependence = 4, Moment = 5, Square = 6, BySlopes = 7;

    private const int InnerWidth = 4;

    private readonly Trapezoid outer;
    private readonly Trapezoid inner = new(InnerWidth);
    private readonly Trapezoid.Integrand overShape;
    private readonly Trapezoid.Integrand overSpeed;
    private readonly double[] innerMeans = new double[InnerWidth];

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

    public TypeIntegral(int covariates)
    {
        Means = new double[BySlopes + covariates];
        outer = new Trapezoid(Means.Length);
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
            var (phi, posterior) = (population.Speed.Shape, population.Speed.Shape + type.Failures);
            closedConstant = SpecialFunctions.GammaLn(posterior) - SpecialFunctions.GammaLn(phi) - (type.Failures * Math.Log(phi));
            closedSlope = SpecialFunctions.DiGamma(posterior) - SpecialFunctions.DiGamma(phi);
        }

        centre = population.LogShape;
        var constant = type.Constant(population.Slopes) + (type.Failures * offset);
        if (!population.ShapeVaries)
        {
            return constant + GivenShape(centre, coupled: false, Means);
        }

        Locate();
        return constant + outer.LogIntegral(overShape, Means);
    }

    /// <summary>Draws log ε and log ρ given the type's data, after a finite <see cref="LogLikelihood"/>. The probability is that of ρ's quantile.</summary>
    public (double LogSpeed, double LogAcceleration) Draw(double probability, RandomStream random)
    {
        var logShape = population.ShapeVaries ? centre + LogGammaMap.At(outer.Quantile(probability) * spread).Value : centre;
        best = double.NegativeInfinity;
        if (!double.IsFinite(GivenShape(logShape, population.IsCoupled, Means)))
        {
            return (double.NaN, double.NaN);
        }

        // A gamma variable of small shape underflows, so it is made in logs from one whose shape is larger by 1.
        var (phi, posterior) = (population.Speed.Shape, population.Speed.Shape + type.Failures);
        var logSpeed = !population.RateVaries ? 0
            : population.IsCoupled ? speedCentre + LogGammaMap.At(inner.Quantile(random.Uniform()) * speedSpread).Value
            : Math.Log(random.Gamma(posterior + 1) / (phi + exposure)) - (random.Exponential() / posterior);
        return (logSpeed, logShape - population.LogShape);
    }

    // Finds the peak in log k and its width, ignoring the copula. The quadrature needs them only roughly.
    private void Locate()
    {
        var widest = Math.Min(LogGammaMap.WidestSpread, 1 / Math.Sqrt(population.Acceleration.Shape));
        spread = Math.Min(1, 1 / Math.Sqrt(population.Acceleration.Shape + type.Failures));
        var reach = 0.5;
        var middle = GivenShape(centre, coupled: false, Means);
        for (var iteration = 0; iteration < 60; iteration++)
        {
            var (left, right) = (GivenShape(centre - (spread / 4), coupled: false, Means), GivenShape(centre + (spread / 4), coupled: false, Means));
            var (slope, curvature) = ((right - left) * 2 / spread, ((2 * middle) - left - right) * 16 / (spread * spread));
            var step = Math.Clamp(curvature > 0 ? slope / curvature : Math.CopySign(reach, slope), -reach, reach);
            var previous = spread;
            spread = curvature > 0 ? Math.Clamp(1 / Math.Sqrt(curvature), spread / 4, widest) : spread;
            var moved = GivenShape(centre + step, coupled: false, Means);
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
        return GivenShape(centre + map.Value, population.IsCoupled, values) + Math.Log(map.Slope * spread);
    }

    private double GivenShape(double logShape, bool coupled, Span<double> values)
    {
        var (shape, failures) = (Math.Exp(logShape), type.Failures);
        var bySlopes = values[BySlopes..];
        exposure = Math.Exp(offset + type.LogExposure(shape, population.Slopes, out var byShape, bySlopes));
        if (!(exposure < 1e250))
        {
            return double.NegativeInfinity;
        }

        var (logAcceleration, acceleration) = (logShape - population.LogShape, shape / population.Shape);
        var prior = population.ShapeVaries ? population.Acceleration.LogDensity(logAcceleration, acceleration) : default;
        var log = (failures * logShape) + (shape * type.FailureTimes) + prior.Value;
        var (byLogAcceleration, expected) = (prior.ByLog, exposure);
        (values[ByLogShapePrecision], values[Moment], values[Square]) = (prior.ByLogShape, logShape - centre, (logShape - centre) * (logShape - centre));
        if (population.RateVaries)
        {
            var phi = population.Speed.Shape;
            var (logRatio, meanSpeed) = (Math.Log(1 + (exposure / phi)), (phi + failures) / (phi + exposure));
            if (coupled)
            {
                var tail = population.Acceleration.LogProbability(logAcceleration, acceleration);
                (logV, speedCentre, speedSpread) = (tail.Value, Math.Log(meanSpeed), Math.Min(LogGammaMap.WidestSpread, 1 / Math.Sqrt(phi + failures)));
                log += inner.LogIntegral(overSpeed, innerMeans, best - log);
                best = Math.Max(best, log);
                (expected, values[ByLogRatePrecision], values[ByDependence]) = (exposure * innerMeans[0], innerMeans[1], innerMeans[2]);
                byLogAcceleration += innerMeans[3] * tail.ByLog;
                values[ByLogShapePrecision] += innerMeans[3] * tail.ByLogShape;
            }
            else
            {
                log += closedConstant - ((phi + failures) * logRatio);
                (expected, values[ByLogRatePrecision]) = (exposure * meanSpeed, phi * (closedSlope - logRatio + 1 - meanSpeed));
            }
        }
        else
        {
            log -= exposure;
        }

        values[ByOffset] = failures - expected;
        values[ByLogShape] = population.ShapeVaries ? -byLogAcceleration : failures + (shape * (type.FailureTimes - (expected * byShape)));
        for (var j = 0; j < bySlopes.Length; j++)
        {
            bySlopes[j] = type.FailureCovariates[j] - (expected * bySlopes[j]);
        }

        return log;
    }

    private double OverSpeed(double z, Span<double> values)
    {
        var map = LogGammaMap.At(z * speedSpread);
        var logSpeed = speedCentre + map.Value;
        var speed = Math.Exp(logSpeed);
        var (prior, tail) = (population.Speed.LogDensity(logSpeed, speed), population.Speed.LogProbability(logSpeed, speed));
        var copula = population.LogCopula(tail.Value, logV);
        (values[0], values[1], values[2], values[3]) = (speed, prior.ByLogShape + (copula.ByLogU * tail.ByLogShape), copula.ByParameter, copula.ByLogV);
        return (type.Failures * logSpeed) - (speed * exposure) + prior.Value + copula.Value + Math.Log(map.Slope * speedSpread);
    }
}
