using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>
/// TRP(F, λ): failures at ages t₁, t₂, … such that Λ(t₁), Λ(t₂), … are a renewal process with distribution F. So E N(t) = M(Λ(t)).
/// Exponential gaps give a Poisson process (minimal repair), and a constant trend gives a renewal process (perfect repair).
/// With a <see cref="FactorVariance"/>, each system's Λ is multiplied by a gamma factor a of its own, and E N(t) = E M(a Λ(t)).
/// </summary>
public sealed class TrendRenewalProcess : Result
{
    private const int MostSimulated = 20_000_000;

    private readonly Lazy<RenewalFunction> exact;
    private readonly Lazy<FactorRule>? factors;

    /// <summary>The process with a given trend and renewal distribution.</summary>
    public TrendRenewalProcess(Trend trend, RenewalDistribution renewal)
        : this(trend, renewal, null)
    {
    }

    /// <summary>With a tolerance, the exact renewal function is solved only that closely, which is quicker.</summary>
    internal TrendRenewalProcess(Trend trend, RenewalDistribution renewal, double? tolerance)
    {
        ArgumentNullException.ThrowIfNull(trend);
        ArgumentNullException.ThrowIfNull(renewal);
        (Trend, Renewal) = (trend, renewal);
        exact = new(() => tolerance is { } coarse ? new RenewalFunction(renewal, RenewalMethod.Exact, coarse) : renewal.RenewalFunction());
    }

    // It shares the other's renewal function, which is costly to solve.
    private TrendRenewalProcess(TrendRenewalProcess other, Trend trend, double factorVariance)
    {
        (Trend, Renewal, exact, FactorVariance) = (trend, other.Renewal, other.exact, factorVariance);
        factors = factorVariance == 0 ? null
            : factorVariance == other.FactorVariance ? other.factors
            : new(() => new FactorRule(factorVariance, Renewal));
    }

    /// <summary>λ and Λ.</summary>
    public Trend Trend { get; }

    /// <summary>F.</summary>
    public RenewalDistribution Renewal { get; }

    /// <summary>The variance of the systems' factors, whose mean is 1. It is 0 where all systems are alike.</summary>
    public double FactorVariance { get; }

    /// <summary>This process, with each system's trend multiplied by a gamma factor of its own, of mean 1 and the given variance.</summary>
    public TrendRenewalProcess WithFactorVariance(double variance) => new(this, Trend, Check.NotNegative(variance, "The factor variance"));

    /// <summary>E N(t), the expected number of failures up to an age (eq. 5).</summary>
    public double ExpectedFailures(double age, RenewalMethod method = RenewalMethod.Exact) =>
        method == RenewalMethod.Exact && Renewal.IsExponential ? Trend.Cumulative(age)
            : OverFactors(age, (method == RenewalMethod.Exact ? exact.Value : Renewal.RenewalFunction(method)).At);

    /// <summary>The variance of the number of failures up to an age, including that between systems.</summary>
    public double FailureVariance(double age)
    {
        var mean = factors is null ? 0 : ExpectedFailures(age);
        return Renewal.IsExponential && factors is not null ? mean * (1 + (FactorVariance * mean))
            : OverFactors(age, x => exact.Value.Variance(x) + (factors is null ? 0 : Math.Pow(Renewals(x) - mean, 2)));
    }

    /// <summary>The rate of failure at an age, given the age at the last failure (0 if none): z(Λ(t) - Λ(last)) λ(t) (eq. 2).</summary>
    public double ConditionalIntensity(double age, double lastFailure = 0)
    {
        if (factors is not null)
        {
            throw new DeteriorationException(
                "With a factor for each system, the rate of failure depends on the system's whole history. Ask the Process of one of fit.Systems().");
        }

        if (Check.Age(lastFailure) > Check.Age(age))
        {
            throw new DeteriorationException($"The last failure, at {Format.Plain(lastFailure)}, cannot come after the age asked for, {Format.Plain(age)}.");
        }

        var intensity = Renewal.Hazard(Trend.Cumulative(age) - Trend.Cumulative(lastFailure)) * Trend.Intensity(age);
        return double.IsNaN(intensity)
            ? throw new DeteriorationException($"The intensity at {Format.Plain(age)} is undefined: the system cannot run that long without failing.")
            : intensity;
    }

    /// <summary>Simulates the failures of new systems, each observed up to the same age.</summary>
    public FailureLog Simulate(int systems, double until, int seed = 1) => Simulate(systems, until, seed, _ => Trend);

    /// <summary>The same, with each system's own trend, given its place from 0.</summary>
    internal FailureLog Simulate(int systems, double until, int seed, Func<int, Trend> trendOf)
    {
        Check.Positive(systems, "The number of systems");
        Check.Positive(until, "The age at which observation ends");
        var random = new RandomStream(seed);
        RequireFew(systems);
        var trends = Enumerable.Range(0, systems).Select(trendOf)
            .Select(trend => factors is null ? trend : trend.Times(FactorVariance * random.Gamma(1 / FactorVariance))).ToList();
        RequireFew(trends.Sum(trend => 1 + (trend.Cumulative(until) / Renewal.Mean)));
        using var supervision = new Supervision("Simulating", 0, null, default);
        return FailureLog.Simulated([.. trends.Select(History)]);

        SystemHistory History(Trend trend, int place)
        {
            var (ages, horizon) = (new List<double>(), trend.Cumulative(until));
            for (var x = Renewal.Draw(random); x < horizon; x += Renewal.Draw(random))
            {
                supervision.Token.ThrowIfCancellationRequested();

                // A gap can be too short for a double to hold, and must still not become a tie.
                ages.Add(Math.Max(trend.AgeAt(x), Math.BitIncrement(ages.LastOrDefault())));
            }

            return new SystemHistory(Format.Plain(place + 1), ages, Math.Max(until, ages.LastOrDefault()));
        }

        static void RequireFew(double events)
        {
            if (!(events <= MostSimulated))
            {
                throw new DeteriorationException($"That would simulate more than {Format.Count(MostSimulated)} events. Ask for fewer systems or an earlier age.");
            }
        }
    }

    /// <summary>This process with another trend.</summary>
    internal TrendRenewalProcess WithTrend(Trend trend) => new(this, trend, FactorVariance);

    /// <summary>The process of one system whose trend, with its factor, is known.</summary>
    internal TrendRenewalProcess OfOne(Trend trend) => new(this, trend, 0);

    /// <summary>M(x).</summary>
    internal double Renewals(double x) => exact.Value.At(x);

    /// <summary>The mean over the systems' factors a of a function of a Λ(t).</summary>
    internal double OverFactors(double age, Func<double, double> function)
    {
        var x = Trend.Cumulative(age);
        return !double.IsFinite(x) ? x : factors is null ? function(x) : factors.Value.Mean(function, x);
    }

    internal override Report Describe() => new("Trend-renewal process", [
        new Formula([
            Trend.ToString(),
            $"Gaps in Λ are {Renewal}",
            .. factors is null ? [] : new[] { $"Each system's Λ has a gamma factor of mean 1 and variance {Format.Plain(FactorVariance)}" }]),
        new Table(["mean gap", "coefficient of variation"], [[Renewal.Mean, Math.Sqrt(Renewal.Variance) / Renewal.Mean]]),
    ]);
}
