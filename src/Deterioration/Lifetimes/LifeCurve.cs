using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>One lifetime distribution. A Weibull one has the cumulative hazard exp(log rate) (age / reference time)^shape.</summary>
internal readonly record struct LifeCurve(double LogRate, double Shape, double ReferenceTime, LifeDistribution Distribution = LifeDistribution.Weibull)
{
    public double Mean => ReferenceTime * Math.Exp(Distribution.LogMoment(1 / Shape) - (LogRate / Shape));

    /// <summary>The z of <see cref="LifeDistribution"/>.</summary>
    public double Score(double age) => LogRate + (Shape * Math.Log(age / ReferenceTime));

    public double CumulativeHazard(double age) => Distribution.CumulativeHazard(Score(age));

    public double Survival(double age) => Math.Exp(-CumulativeHazard(age));

    public double Hazard(double age)
    {
        if (age > 0)
        {
            return Shape * Math.Exp(Distribution.LogHazard(Score(age), CumulativeHazard(age))) / age;
        }

        return Shape > 1 || Distribution == LifeDistribution.Lognormal ? 0 : Shape == 1 ? Math.Exp(LogRate) / ReferenceTime : double.PositiveInfinity;
    }

    public double AgeAt(double cumulativeHazard) => ReferenceTime * Math.Exp((Distribution.Score(cumulativeHazard) - LogRate) / Shape);

    /// <summary>The age by which this share has failed.</summary>
    public double Life(double share) => AgeAt(-Precise.LogOnePlus(-share));
}
