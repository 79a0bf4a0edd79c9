using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// All that the Weibull likelihood needs of one type's devices. With shape k, t = log(time / reference time) and covariates x measured
/// from the type's mean, its log-likelihood is d (η + log k) + Σ over exact failures (x·β + k t - log time) - exp(η) A, plus its
/// <see cref="IntervalFactor"/>. Here η is the log rate at that mean, d the number of exact failures, and A the <see cref="Exposure"/>.
/// </summary>
internal sealed class TypeSums
{
    private readonly IReadOnlyList<Device> devices;
    private readonly double referenceTime;
    private readonly double logTimes;

    public TypeSums(IReadOnlyList<Device> devices, int covariates, double referenceTime)
    {
        (this.devices, this.referenceTime) = (devices, referenceTime);
        (Centre, FailureCovariates) = (MeanCovariates(devices, covariates), new double[covariates]);
        foreach (var device in devices.Where(device => device.IsExactFailure))
        {
            ExactFailures += device.Count;
            logTimes += device.Count * Math.Log(device.Time);
            Vectors.AddScaled(FailureCovariates, device.Count, Vectors.Step(device.Covariates, -1, Centre));
        }

        FailureTimes = logTimes - (ExactFailures * Math.Log(referenceTime));
        Exposure = new Exposure(Survivals(), Centre, referenceTime);
        var found = Device.Merge(devices.Where(device => device.IsInterval));
        Intervals = found.Length == 0 ? null : new IntervalTerms(found, Centre, referenceTime);
    }

    /// <summary>The failures whose ages are known.</summary>
    public int ExactFailures { get; }

    /// <summary>The failures that lie between two ages, if there are any.</summary>
    public IntervalTerms? Intervals { get; }

    public int Failures => ExactFailures + (Intervals?.Failures ?? 0);

    /// <summary>Of the ages that the devices are known to have survived.</summary>
    public Exposure Exposure { get; }

    /// <summary>The sum of t over exact failures.</summary>
    public double FailureTimes { get; }

    /// <summary>The mean of each covariate.</summary>
    public double[] Centre { get; }

    /// <summary>The sum of each centred covariate over exact failures.</summary>
    public double[] FailureCovariates { get; }

    public static double[] MeanCovariates(IReadOnlyList<Device> devices, int covariates) =>
    [
        .. Enumerable.Range(0, covariates).Select(j => devices.Sum(device => device.Count * device.Covariates[j]) / devices.Sum(device => device.Count)),
    ];

    /// <summary>The log rate at the type's mean covariates, with ε = 1. The intercept comes first.</summary>
    public double Offset(ReadOnlySpan<double> coefficients) => coefficients[0] + Dot(Centre, coefficients[1..]);

    /// <summary>The part of the log-likelihood that involves neither the type's rate nor its shape.</summary>
    public double Constant(ReadOnlySpan<double> slopes) => Dot(FailureCovariates, slopes) - logTimes;

    /// <summary>
    /// The exact failures and the exposure whose likelihood, as a function of the rate, has the slope and the curvature of this type's
    /// at the given parameters. Samplers choose their coordinates by it.
    /// </summary>
    public (double Failures, Exposure Exposure) Tangent(double logRate, double shape, double[] slopes)
    {
        if (Intervals is null)
        {
            return (ExactFailures, Exposure);
        }

        var (failures, stretches) = ((double)ExactFailures, Survivals().ToList());
        foreach (var device in devices.Where(device => device.IsInterval))
        {
            var curve = new LifeCurve(logRate + Dot(Vectors.Step(device.Covariates, -1, Centre), slopes), shape, referenceTime);
            var hazard = Math.Max(1e-6, curve.CumulativeHazard(device.Time) - curve.CumulativeHazard(device.Survived));

            // An interval within which failure is certain says only that its start was reached.
            if (hazard < 20)
            {
                var slope = hazard / Precise.ExpMinusOne(hazard);
                failures += device.Count * slope * (slope + hazard);
                stretches.Add(new(device.Survived, device.Time, device.Count * slope * (slope + hazard - 1) / hazard, device.Covariates));
            }
        }

        return (failures, new Exposure(stretches, Centre, referenceTime));
    }

    private static double Dot(double[] values, ReadOnlySpan<double> slopes)
    {
        var sum = 0.0;
        for (var j = 0; j < values.Length; j++)
        {
            sum += values[j] * slopes[j];
        }

        return sum;
    }

    private IEnumerable<Stretch> Survivals() => devices.Select(device => new Stretch(device.Entry, device.Survived, device.Count, device.Covariates));
}
