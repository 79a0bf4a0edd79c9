using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics;

namespace Deterioration.Repairable;

/// <summary>Lognormal gaps with median 1. Derivatives are in the log of sigma.</summary>
internal sealed class LognormalGaps(double sigma) : RenewalDistribution
{
    private readonly double logConstant = Math.Log(sigma) + Constants.LogSqrt2Pi;

    public override double Mean => Math.Exp(sigma * sigma / 2);

    public override double Variance => Precise.ExpMinusOne(sigma * sigma) * Math.Exp(sigma * sigma);

    internal override (RenewalFamily Family, double[] Parameters)? Recipe => (RenewalFamily.Lognormal, [sigma]);

    public override string ToString() => $"lognormal with sigma {Format.Plain(sigma)}";

    internal override LogTerm LogDensity(double log)
    {
        var z = log / sigma;
        return new(-(z * z / 2) - log - logConstant, -(z / sigma) - 1, (z * z) - 1);
    }

    internal override LogTerm LogSurvival(double log)
    {
        var z = log / sigma;
        var (logNormal, value) = (-(z * z / 2) - Constants.LogSqrt2Pi, NormalTail.LogSurvival(z));
        var hazard = Math.Exp(logNormal - value);
        return new(value, -hazard / sigma, hazard * z);
    }

    internal override double Draw(RandomStream random) => Math.Exp(sigma * random.Normal());
}
