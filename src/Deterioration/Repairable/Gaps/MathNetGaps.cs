using Deterioration.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Repairable;

/// <summary>A user's distribution. It has no parameter to fit, and its derivative in log x is numerical.</summary>
internal sealed class MathNetGaps : RenewalDistribution
{
    private const double Step = 1e-5;

    private readonly IContinuousDistribution distribution;
    private readonly Func<double, double> logSurvival;

    private MathNetGaps(IContinuousDistribution distribution, double mean, Func<double, double> logSurvival) =>
        (this.distribution, Mean, this.logSurvival) = (distribution, mean, logSurvival);

    public override double Mean { get; }

    public override double Variance => Moment(() => distribution.Variance) is var variance and > 0 ? variance : double.PositiveInfinity;

    internal override Func<double, double>? Tail => null;

    public static MathNetGaps Of(IContinuousDistribution distribution)
    {
        var mean = Moment(() => distribution.Mean);
        if (!(distribution.Minimum >= 0 && mean > 0 && double.IsFinite(mean)))
        {
            throw new DeteriorationException($"A renewal distribution must be of positive numbers and have a finite mean. {Name(distribution)} is not such a one.");
        }

        // Math.NET's gamma and Weibull distribution functions lose their accuracy near 0, where the renewal equation needs it.
        return new(distribution, mean, distribution switch
        {
            Gamma gamma => Scaled(Gamma(gamma.Shape), gamma.Rate),
            Erlang erlang => Scaled(Gamma(erlang.Shape), erlang.Rate),
            ChiSquared squares => Scaled(Gamma(squares.DegreesOfFreedom / 2), 0.5),
            Weibull weibull => Scaled(Weibull(weibull.Shape), 1 / weibull.Scale),
            _ => log => Precise.LogOnePlus(-Math.Clamp(Probability(Math.Exp(log)), 0, 1)),
        });

        double Probability(double x) => x <= distribution.Minimum ? 0 : x >= distribution.Maximum ? 1 : distribution.CumulativeDistribution(x);

        static Func<double, double> Scaled(RenewalDistribution unit, double rate) => log => unit.LogSurvival(log + Math.Log(rate)).Value;
    }

    public override string ToString() => Name(distribution);

    internal override LogTerm LogDensity(double log) => Sloped(at => distribution.DensityLn(Math.Exp(at)), log);

    internal override LogTerm LogSurvival(double log)
    {
        var value = logSurvival(log);
        return new(value, -Math.Exp(log + distribution.DensityLn(Math.Exp(log)) - value));
    }

    // By inversion, since the distribution's own random source is the user's and is not seeded by us.
    internal override double Draw(RandomStream random)
    {
        var target = -random.Exponential();
        var (low, high) = (-700.0, Math.Log(Mean) + 40);
        while (high - low > 1e-12)
        {
            var middle = (low + high) / 2;
            (low, high) = logSurvival(middle) > target ? (middle, high) : (low, middle);
        }

        return Math.Exp(high);
    }

    private static LogTerm Sloped(Func<double, double> function, double log) => new(function(log), (function(log + Step) - function(log - Step)) / (2 * Step));

    // Math.NET writes parameters in the current culture.
    private static string Name(IContinuousDistribution distribution) => $"Math.NET's {distribution.GetType().Name}";

    private static double Moment(Func<double> moment)
    {
        try
        {
            return moment();
        }
        catch (NotSupportedException)
        {
            return double.NaN;
        }
    }
}
