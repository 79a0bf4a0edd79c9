using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>One type's failures that lie between two ages, laid out for an <see cref="IntervalFactor"/>.</summary>
internal sealed class IntervalTerms
{
    // Stands for the infinite width of an interval that starts at age 0, at any shape.
    private const double Widest = 1e100;

    public IntervalTerms(Device[] devices, double[] centre, double referenceTime)
    {
        var last = devices.Max(device => device.Time);
        (Latest, Failures) = (Math.Log(last / referenceTime), devices.Sum(device => device.Count));
        Ends = new TermBlocks(
            [.. devices.Select(device => new TermBlocks.Term(Math.Log(device.Time / last), device.Count, Vectors.Step(device.Covariates, -1, centre)))],
            centre.Length);
        Widths = TermBlocks.Pack(devices, device => Math.Min(Widest, Precise.LogOnePlus((device.Time - device.Survived) / device.Survived)));
    }

    public int Failures { get; }

    /// <summary>The log of the greatest upper age over the reference time.</summary>
    public double Latest { get; }

    /// <summary>The logs of the upper ages, measured back from the greatest, with the counts and the centred covariates.</summary>
    public TermBlocks Ends { get; }

    /// <summary>log(upper age / lower age).</summary>
    public Vector512<double>[] Widths { get; }
}
