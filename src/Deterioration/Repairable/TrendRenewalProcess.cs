using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>
/// TRP(F, λ): failures at ages t₁, t₂, … such that Λ(t₁), Λ(t₂), … are a renewal process with distribution F. So E N(t) = M(Λ(t)).
/// Exponential gaps give a Poisson process (minimal repair), and a constant trend gives a renewal process (perfect repair).
/// </summary>
public sealed class TrendRenewalProcess : Result
{
    private const int MostSimulated = 20_000_000;

    private readonly Lazy<RenewalFunction> exact;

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

    /// <summary>λ and Λ.</summary>
    public Trend Trend { get; }

    /// <summary>F.</summary>
    public RenewalDistribution Renewal { get; }

    /// <summary>E N(t), the expected number of failures up to an age (eq. 5).</summary>
    public double ExpectedFailures(double age, RenewalMethod method = RenewalMethod.Exact) =>
        Trend.Cumulative(age) is var x && double.IsFinite(x) ? (method == RenewalMethod.Exact ? exact.Value : Renewal.RenewalFunction(method)).At(x) : x;

    /// <summary>The variance of the number of failures up to an age.</summary>
    public double FailureVariance(double age) => Trend.Cumulative(age) is var x && double.IsFinite(x) ? exact.Value.Variance(x) : x;

    /// <summary>The rate of failure at an age, given the age at the last failure (0 if none): z(Λ(t) - Λ(last)) λ(t) (eq. 2).</summary>
    public double ConditionalIntensity(double age, double lastFailure = 0)
    {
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
    public FailureLog Simulate(int systems, double until, int seed = 1)
    {
        Check.Positive(systems, "The number of systems");
        var (random, horizon) = (new RandomStream(seed), Trend.Cumulative(Check.Positive(until, "The age at which observation ends")));
        if (!(systems * (1 + (horizon / Renewal.Mean)) <= MostSimulated))
        {
            throw new DeteriorationException($"That would simulate more than {Format.Count(MostSimulated)} events. Ask for fewer systems or an earlier age.");
        }

        using var supervision = new Supervision("Simulating", 0, null, default);
        return FailureLog.Simulated([.. Enumerable.Range(1, systems).Select(History)]);

        SystemHistory History(int number)
        {
            var ages = new List<double>();
            for (var x = Renewal.Draw(random); x < horizon; x += Renewal.Draw(random))
            {
                supervision.Token.ThrowIfCancellationRequested();

                // A gap can be too short for a double to hold, and must still not become a tie.
                ages.Add(Math.Max(Trend.AgeAt(x), Math.BitIncrement(ages.LastOrDefault())));
            }

            return new SystemHistory(Format.Plain(number), [.. ages], Math.Max(until, ages.LastOrDefault()));
        }
    }

    internal override Report Describe() => new("Trend-renewal process", [
        new Formula([Trend.ToString(), $"Gaps in Λ are {Renewal}"]),
        new Table(["mean gap", "coefficient of variation"], [[Renewal.Mean, Math.Sqrt(Renewal.Variance) / Renewal.Mean]]),
    ]);
}
