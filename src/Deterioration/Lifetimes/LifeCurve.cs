using Deterioration.Numerics;
using MathNet.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>One Weibull distribution, with the cumulative hazard exp(log rate) (age / reference time)^shape.</summary>
internal readonly record struct LifeCurve(double LogRate, double Shape, double ReferenceTime)
{
    public double Mean => ReferenceTime * Math.Exp(SpecialFunctions.GammaLn(1 + (1 / Shape)) - (LogRate / Shape));

    public double CumulativeHazard(double age) => Math.Exp(LogRate + (Shape * Math.Log(age / ReferenceTime)));

    public double Survival(double age) => Math.Exp(-CumulativeHazard(age));

    public double Hazard(double age) => age > 0 ? Shape * CumulativeHazard(age) / age
        : Shape == 1 ? Math.Exp(LogRate) / ReferenceTime : Shape > 1 ? 0 : double.PositiveInfinity;

    public double AgeAt(double cumulativeHazard) => ReferenceTime * Math.Exp((Math.Log(cumulativeHazard) - LogRate) / Shape);

    /// <summary>The age by which this share has failed.</summary>
    public double Life(double share) => AgeAt(-Precise.LogOnePlus(-share));
}
