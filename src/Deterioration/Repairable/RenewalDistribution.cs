using System.Collections.Concurrent;
using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics.Distributions;

namespace Deterioration.Repairable;

/// <summary>
/// The distribution F of the gaps between failures on the transformed time scale. Its scale cannot be told apart from the trend's,
/// so the named families fix it as Saito and Dohi do. The mean is not normalised to 1.
/// </summary>
public abstract class RenewalDistribution
{
    private readonly ConcurrentDictionary<RenewalMethod, RenewalFunction> renewalFunctions = new(concurrencyLevel: 1, capacity: 1);

    private protected RenewalDistribution()
    {
    }

    /// <summary>F(x) = 1 - e^(-x), which makes the process a Poisson process with intensity λ(t).</summary>
    public static RenewalDistribution Exponential { get; } = new WeibullGaps(1);

    /// <summary>μ.</summary>
    public abstract double Mean { get; }

    /// <summary>σ².</summary>
    public abstract double Variance { get; }

    /// <summary>The renewal function, if it has a closed form.</summary>
    internal virtual Func<double, double>? ClosedForm => null;

    /// <summary>The arguments that make this distribution again, if it is of a named family. A saved fit holds them.</summary>
    internal virtual (RenewalFamily Family, double[] Parameters)? Recipe => null;

    internal bool IsExponential => Recipe is (RenewalFamily.Weibull or RenewalFamily.Gamma, [1]);

    /// <summary>1 - F, if it keeps its relative accuracy far out.</summary>
    internal virtual Func<double, double>? Tail => x => Math.Exp(LogSurvival(Math.Log(x)).Value);

    /// <summary>The gamma distribution with rate 1, of any shape.</summary>
    public static RenewalDistribution Gamma(double shape) => new GammaGaps(Check.Positive(shape, "The gamma shape"));

    /// <summary>F(x) = 1 - exp(-x^shape).</summary>
    public static RenewalDistribution Weibull(double shape) => new WeibullGaps(Check.Positive(shape, "The Weibull shape"));

    /// <summary>The log of a gap is normal with mean 0 and standard deviation <paramref name="sigma"/>.</summary>
    public static RenewalDistribution Lognormal(double sigma) => new LognormalGaps(Check.Positive(sigma, "The lognormal sigma"));

    /// <summary>A gap is exponential with rate 1 with the given probability (p₁), and otherwise with the second rate (a₂).</summary>
    public static RenewalDistribution Hyperexponential(double probability, double secondRate) => probability is >= 0 and <= 1
        ? new HyperexponentialGaps(probability, Check.Positive(secondRate, "The second rate"))
        : throw new DeteriorationException($"The hyperexponential's probability must lie from 0 to 1, not {Format.Plain(probability)}.");

    /// <summary>Any Math.NET distribution of positive numbers with a finite mean, at its own scale.</summary>
    public static RenewalDistribution From(IContinuousDistribution distribution) => MathNetGaps.Of(distribution);

    /// <summary>F(x).</summary>
    public double Probability(double x) => x <= 0 ? 0 : -Precise.ExpMinusOne(LogSurvival(Math.Log(x)).Value);

    /// <summary>f(x).</summary>
    public double Density(double x) => x < 0 ? 0 : Math.Exp(LogDensity(Log(x)).Value);

    /// <summary>z(x) = f(x) / (1 - F(x)).</summary>
    public double Hazard(double x) => x < 0 ? 0 : Math.Exp(LogDensity(Log(x)).Value - LogSurvival(Log(x)).Value);

    /// <summary>The renewal function M(x), or an approximation to it.</summary>
    public RenewalFunction RenewalFunction(RenewalMethod method = RenewalMethod.Exact) =>
        renewalFunctions.GetOrAdd(method, _ => new RenewalFunction(this, method, RenewalSolver.DefaultTolerance));

    /// <summary>log f(x), given log x.</summary>
    internal abstract LogTerm LogDensity(double log);

    /// <summary>log(1 - F(x)), given log x. It keeps its relative accuracy where F is small.</summary>
    internal abstract LogTerm LogSurvival(double log);

    internal abstract double Draw(RandomStream random);

    /// <summary>The x at which -log(1 - F) reaches a value, by Newton's method on the logs of both, where it is nearly a straight line.</summary>
    internal double AtCumulativeHazard(double hazard)
    {
        var (low, high, log) = (-700.0, 700.0, Math.Log(Mean));
        for (var step = 0; step < 100 && high - low > 1e-12; step++)
        {
            var at = LogSurvival(log);
            var excess = Math.Log(-at.Value / hazard);
            if (Math.Abs(excess) < 1e-12)
            {
                break;
            }

            (low, high) = excess < 0 ? (log, high) : (low, log);
            var next = log - (excess * at.Value / at.ByLog);
            log = next > low && next < high ? next : (low + high) / 2;
        }

        return Math.Exp(log);
    }

    /// <summary>-log(1 - F(x)).</summary>
    internal double CumulativeHazard(double x) => x > 0 ? -LogSurvival(Math.Log(x)).Value : 0;

    // At 0 itself, the limit from above.
    private static double Log(double x) => Math.Log(Math.Max(x, 1e-300));

    /// <summary>A term of the log-likelihood, with its derivatives in log x and in the family's unconstrained parameters.</summary>
    internal readonly record struct LogTerm(double Value, double ByLog, double ByFirst = 0, double BySecond = 0);
}
