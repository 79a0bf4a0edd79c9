using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>
/// 1 - F(x) = p e^(-x) + (1 - p) e^(-a x): eq. 11, with the minus signs that the print lacks.
/// Derivatives are in logit p and log(a - 1), since a fit takes the second rate to be the faster.
/// </summary>
internal sealed class HyperexponentialGaps(double probability, double rate) : RenewalDistribution
{
    public override double Mean => probability + ((1 - probability) / rate);

    // Eq. 16 is printed without the factor 2.
    public override double Variance => (2 * (probability + ((1 - probability) / (rate * rate)))) - (Mean * Mean);

    // Eq. 14.
    internal override Func<double, double> ClosedForm =>
        x => (x / Mean) - (((Variance / (Mean * Mean)) - 1) / 2 * Precise.ExpMinusOne(-((probability * rate) + 1 - probability) * x));

    internal override (RenewalFamily Family, double[] Parameters)? Recipe => (RenewalFamily.Hyperexponential, [probability, rate]);

    public override string ToString() =>
        $"hyperexponential with rates 1 and {Format.Plain(rate)}, the first with probability {Format.Plain(probability)}";

    internal override LogTerm LogDensity(double log) => Mixture(Math.Exp(log), ofDensities: true);

    internal override LogTerm LogSurvival(double log)
    {
        var x = Math.Exp(log);
        var term = Mixture(x, ofDensities: false);
        return term.Value < -0.5 ? term : term with
        {
            Value = Precise.LogOnePlus((probability * Precise.ExpMinusOne(-x)) + ((1 - probability) * Precise.ExpMinusOne(-rate * x))),
        };
    }

    internal override double Draw(RandomStream random) => random.Exponential() / (random.Uniform() < probability ? 1 : rate);

    private LogTerm Mixture(double x, bool ofDensities)
    {
        var (first, second) = (Math.Log(probability) - x, Math.Log((1 - probability) * (ofDensities ? rate : 1)) - (rate * x));
        var value = Math.Max(first, second) + Precise.LogOnePlus(Math.Exp(-Math.Abs(first - second)));
        var secondShare = Math.Exp(second - value);
        return new(value, -x * (1 + (secondShare * (rate - 1))), 1 - secondShare - probability, secondShare * (rate - 1) * ((ofDensities ? 1 / rate : 0) - x));
    }
}
