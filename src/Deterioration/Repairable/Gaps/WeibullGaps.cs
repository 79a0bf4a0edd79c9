using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics;

namespace Deterioration.Repairable;

/// <summary>Weibull gaps with scale 1; with shape 1, exponential. Derivatives are in the log of the shape.</summary>
internal sealed class WeibullGaps(double shape) : RenewalDistribution
{
    private readonly double logShape = Math.Log(shape);

    public override double Mean => shape == 1 ? 1 : SpecialFunctions.Gamma(1 + (1 / shape));

    public override double Variance => shape == 1 ? 1 : SpecialFunctions.Gamma(1 + (2 / shape)) - (Mean * Mean);

    internal override Func<double, double>? ClosedForm => shape == 1 ? x => x : null;

    internal override (RenewalFamily Family, double[] Parameters)? Recipe => (RenewalFamily.Weibull, [shape]);

    public override string ToString() => shape == 1 ? "exponential" : $"Weibull with shape {Format.Plain(shape)}";

    internal override LogTerm LogDensity(double log)
    {
        var power = Math.Exp(shape * log);
        return new(logShape + ((shape - 1) * log) - power, shape - 1 - (shape * power), 1 + (shape * log * (1 - power)));
    }

    internal override LogTerm LogSurvival(double log)
    {
        var power = Math.Exp(shape * log);
        return new(-power, -shape * power, -shape * log * power);
    }

    internal override double Draw(RandomStream random) => Math.Pow(random.Exponential(), 1 / shape);
}
