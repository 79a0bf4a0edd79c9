using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// Two coordinates for one type in which, given the shared parameters, its ε and ρ are nearly independent standard normals.
/// </summary>
/// <remarks>
/// Sampling log ε and log ρ themselves mixes badly for small types, and sampling them relative to their prior mixes badly for large ones.
/// Here each is measured against an approximation to its conditional posterior, which tends to the one or the other as the type requires.
/// The shape k = mρ is taken as gamma with shape ψ + n and rate ψ / m + b, where n and b stand for what the data say. Given k, ε is gamma
/// with shape φ + d and rate φ + exposure, exactly so without a copula; a copula shifts and narrows the prior as a Gaussian one would.
/// Failures between two ages are replaced there by their <see cref="TypeSums.Tangent"/>.
/// The Jacobian is exact, so a poor approximation costs speed and never correctness.
/// </remarks>
internal sealed class TypeCoordinates
{
    /// <summary>Which derivative of a <see cref="Dual"/> is which. The offset is the log rate at the type's mean covariates.</summary>
    public const int LogShape = 0, LogRatePrecision = 1, LogShapePrecision = 2, Dependence = 3, Offset = 4, LogExposure = 5, First = 6, Second = 7;

    private readonly (double Failures, Exposure Exposure) guide;
    private readonly double count;
    private readonly double rate;

    // The point about which the pull of the type's level on its shape is expanded, and that pull at the typical parameters.
    private readonly double usualLogShape, usualOffset, usualSpeed = 1, usualFailures, lever, usualScore, usualInformation, trust;

    /// <summary>Chooses n and b to match the quadrature's mean and variance of log k at typical parameters.</summary>
    public TypeCoordinates(TypeSums sums, Population typical, TypeIntegral integral)
    {
        integral.LogLikelihood(sums, typical);
        var (mean, variance) = integral.LogShape;
        var logSpeed = integral.LikelyLogSpeed(mean);
        (Sums, guide) = (sums, sums.Tangent(sums.Offset(typical.Coefficients) + logSpeed, Math.Exp(mean), [.. typical.Slopes]));
        if (!typical.ShapeVaries)
        {
            return;
        }

        var psi = typical.Acceleration.Shape;
        count = Math.Max(0, (1 / variance) + 0.5 - psi);
        rate = Math.Max(0, ((psi + count) * Math.Exp(-mean - (0.5 / (psi + count)))) - (psi / typical.Shape));

        var shared = new Shared(typical);
        (usualLogShape, usualOffset) = (mean, sums.Offset(typical.Coefficients));
        var exposure = Math.Exp(usualOffset + guide.Exposure.Log(Math.Exp(mean), typical.Slopes, out var byShape, []));
        if (typical.RateVaries)
        {
            var prior = SpeedPrior(shared, mean - typical.LogShape);
            usualSpeed = (prior.Shape.Value + guide.Failures) / (prior.Rate.Value + exposure);
        }

        (usualFailures, lever) = (usualSpeed * exposure, Math.Exp(mean) * byShape);
        var (score, information) = Pull(shared, usualOffset);
        (usualScore, usualInformation, trust) = (score.Value, information.Value, information.Value > count ? count / information.Value : 1);
    }

    public TypeSums Sums { get; }

    /// <summary>The log density of the type's data and coordinates, without <see cref="TypeSums.Constant"/>.</summary>
    /// <param name="shared">The shared parameters.</param>
    /// <param name="first">The coordinate of ρ.</param>
    /// <param name="second">The coordinate of ε.</param>
    /// <param name="scratch">The calling thread's.</param>
    /// <param name="bySlopes">Gains the derivatives in the covariates' coefficients, at the same offset.</param>
    /// <param name="frailty">log ε and log ρ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dual LogDensity(
        Shared shared, double first, double second, Scratch scratch, Span<double> bySlopes, out (double LogSpeed, double LogAcceleration) frailty)
    {
        var population = shared.Population;
        var offset = Dual.Input(Sums.Offset(population.Coefficients), Offset);
        Dual log = 0;
        var logShape = population.ShapeVaries ? PlaceShape(shared, offset, first, ref log) : shared.LogShape;
        var logAcceleration = logShape - shared.LogShape;
        var shape = logShape.Exp();
        var logExposure = Dual.Input(guide.Exposure.Log(shape.Value, population.Slopes, out var byShape, scratch.GuideSlopes), LogExposure);
        var exposure = (offset + logExposure + shape.Through(0, byShape)).Exp();
        var logSpeed = population.RateVaries ? PlaceSpeed(shared, logAcceleration, exposure, second, ref log) : 0;
        var speed = logSpeed.Exp();
        frailty = (logSpeed.Value, logAcceleration.Value);
        log += (Sums.ExactFailures * (offset + logSpeed + logShape)) + (Sums.FailureTimes * shape);
        log += Sums.Intervals is null ? -1 * (speed * exposure) : Censored(offset + logSpeed, shape, population.Slopes, scratch, bySlopes);
        log += Prior(population, logSpeed, speed.Value, logAcceleration, shape.Value / population.Shape);
        for (var j = 0; j < bySlopes.Length; j++)
        {
            bySlopes[j] += log.Slopes[LogExposure] * scratch.GuideSlopes[j];
        }

        return log;
    }

    // The log probability of the survivals and of the intervals, where the guide's exposure is not the true one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dual Censored(in Dual logRate, in Dual shape, ReadOnlySpan<double> slopes, Scratch scratch, Span<double> bySlopes)
    {
        var expected = Math.Exp(logRate.Value + Sums.Exposure.Log(shape.Value, slopes, out var byShape, scratch.Slopes));
        Vectors.AddScaled(bySlopes, -expected, scratch.Slopes);
        scratch.Intervals.Set(Sums.Intervals!, shape.Value, slopes);
        var found = scratch.Intervals.At(logRate.Value, scratch.Slopes);
        Vectors.AddScaled(bySlopes, 1, scratch.Slopes);
        return logRate.Through(found.Value - expected, found.ByLogRate - expected) + shape.Through(0, found.ByShape - (expected * byShape));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dual Prior(Population population, in Dual logSpeed, double speed, in Dual logAcceleration, double acceleration)
    {
        var g = population.RateVaries ? population.Speed.LogDensity(logSpeed.Value, speed) : default;
        var h = population.ShapeVaries ? population.Acceleration.LogDensity(logAcceleration.Value, acceleration) : default;
        var u = population.IsCoupled ? population.Speed.LogProbability(logSpeed.Value, speed) : default;
        var v = population.IsCoupled ? population.Acceleration.LogProbability(logAcceleration.Value, acceleration) : default;
        var c = population.IsCoupled ? population.LogCopula(u.Value, v.Value) : default;
        return logSpeed.Through(g.Value + h.Value + c.Value, g.ByLog + (c.ByLogU * u.ByLog))
            + logAcceleration.Through(0, h.ByLog + (c.ByLogV * v.ByLog))
            + ((g.ByLogShape + (c.ByLogU * u.ByLogShape)) * Dual.Input(0, LogRatePrecision))
            + ((h.ByLogShape + (c.ByLogV * v.ByLogShape)) * Dual.Input(0, LogShapePrecision))
            + (c.ByParameter * Dual.Input(0, Dependence));
    }

    // The log of a nearly gamma variable of mean 1, from a standard normal coordinate. The Jacobian is added to the log density.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dual Place(in Dual shape, in Dual coordinate, ref Dual log)
    {
        var spread = shape.ReciprocalSqrt();
        var w = coordinate * spread;
        var map = LogGammaMap.At(w.Value);
        log += w.Through(Math.Log(map.Slope * spread.Value), map.Curvature / map.Slope) + shape.Through(0, -0.5 / shape.Value);
        return w.Through(map.Value, map.Slope);
    }

    // The gamma distribution that stands for ε given ρ, and how fast the log of its mean moves with log ρ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Dual Shape, Dual Rate, Dual Drift) SpeedPrior(Shared shared, in Dual logAcceleration)
    {
        if (!shared.Population.IsCoupled)
        {
            return (shared.RatePrecision, shared.RatePrecision, 0);
        }

        // The cube root makes ρ nearly normal (Wilson and Hilferty).
        var root = shared.Gain * (1.0 / 3 * logAcceleration).Exp();
        var w = root + shared.Bias;
        var map = LogGammaMap.At(w.Value);
        var slope = w.Through(map.Slope, map.Curvature);
        var shape = shared.ConditionalPrecision / (slope * slope);
        return (shape, shape * w.Through(-map.Value, -map.Slope).Exp(), 1.0 / 3 * root * slope);
    }

    // Away from the reference time, k moves the number of failures to expect. The less ε is free to absorb that, the more the number
    // observed says about k. This is that evidence, as a slope and a curvature in log k.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Dual Score, Dual Information) Pull(Shared shared, in Dual offset)
    {
        var surplus = (-usualFailures * (offset + (1 - usualOffset))) + guide.Failures;
        if (!shared.Population.RateVaries)
        {
            return (lever * surplus, lever * lever * usualFailures);
        }

        var prior = SpeedPrior(shared, usualLogShape - shared.LogShape);
        var (stiffness, arm) = (usualSpeed * prior.Rate, prior.Drift + lever);
        var share = arm / (stiffness + usualFailures);
        return (share * ((stiffness * surplus) - (usualFailures * (prior.Shape - stiffness))), usualFailures * share * arm * stiffness);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dual PlaceShape(Shared shared, in Dual offset, double coordinate, ref Dual log)
    {
        var (score, information) = Pull(shared, offset);
        var (shape, more) = (shared.ShapePrecision + count, trust * (information + -usualInformation));
        var centre = (shape / (shared.ShapeRate + rate)).Log();
        var shift = ((trust * (score + -usualScore)) - (more * (centre + -usualLogShape))) / (shape + more);
        return centre + shift + Place(shape + more, Dual.Input(coordinate, First), ref log);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dual PlaceSpeed(Shared shared, in Dual logAcceleration, in Dual exposure, double coordinate, ref Dual log)
    {
        var prior = SpeedPrior(shared, logAcceleration);
        var shape = prior.Shape + guide.Failures;
        return (shape / (prior.Rate + exposure)).Log() + Place(shape, Dual.Input(coordinate, Second), ref log);
    }

    /// <summary>One thread's working space.</summary>
    internal sealed class Scratch(int covariates)
    {
        public double[] GuideSlopes { get; } = new double[covariates];

        public double[] Slopes { get; } = new double[covariates];

        public IntervalFactor Intervals { get; } = new();
    }

    /// <summary>The functions of the shared parameters that every type needs, with their derivatives.</summary>
    internal sealed class Shared
    {
        public Shared(Population population)
        {
            Population = population;
            LogShape = Dual.Input(population.LogShape, TypeCoordinates.LogShape);
            RatePrecision = Dual.Input(0, LogRatePrecision).Through(population.Speed.Shape, population.Speed.Shape);
            ShapePrecision = Dual.Input(0, LogShapePrecision).Through(population.Acceleration.Shape, population.Acceleration.Shape);
            ShapeRate = ShapePrecision * (-1 * LogShape).Exp();
            if (population.IsCoupled)
            {
                var correlation = Correlation(population);
                var (speedSpread, accelerationSpread) = (RatePrecision.ReciprocalSqrt(), ShapePrecision.ReciprocalSqrt());
                var inflation = (1 - (correlation * correlation)).ReciprocalSqrt();
                ConditionalPrecision = RatePrecision * inflation * inflation;
                Gain = 3 * correlation * speedSpread * ShapePrecision * accelerationSpread;
                Bias = (1.0 / 3 * correlation * speedSpread * (accelerationSpread - (correlation * speedSpread))) - Gain;
            }
        }

        public Population Population { get; }

        public Dual LogShape { get; }

        public Dual RatePrecision { get; }

        public Dual ShapePrecision { get; }

        public Dual ShapeRate { get; }

        public Dual ConditionalPrecision { get; }

        public Dual Gain { get; }

        public Dual Bias { get; }

        // Roughly the correlation of the copula's normal scores.
        private static Dual Correlation(Population population)
        {
            var a = Dual.Input(population.Dependence, Dependence);
            if (population.Unrotated == CopulaFamily.Frank)
            {
                return 0.97 * a * ((a * a) + 38).ReciprocalSqrt();
            }

            var angle = Math.PI / 2 * Archimedean.KendallTau(population.Unrotated, a.Value);
            var tauSlope = population.Unrotated == CopulaFamily.Gumbel ? 1 / (a.Value * a.Value) : 2 / ((a.Value + 2) * (a.Value + 2));
            return 0.97 * population.Family.Sign() * a.Through(Math.Sin(angle), Math.Cos(angle) * Math.PI / 2 * tauSlope);
        }
    }
}
