using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>Each device's log-likelihood given its type's ε and ρ. So LOO asks how well another device of a known type is predicted.</summary>
internal static class DeviceTerms
{
    public static PointwiseLikelihood Pointwise(WeibullLayout layout, Fleet fleet, double referenceTime)
    {
        int[] units = [.. Enumerable.Range(0, fleet.Count)];
        return new(units, [.. units.Chunk(256).Select(block => new PointwiseBlock(block, () => (point, each) =>
        {
            for (var i = 0; i < block.Length; i++)
            {
                each[i] = LogLikelihood(layout, fleet.Devices[block[i]], referenceTime, point);
            }
        }))]);
    }

    private static double LogLikelihood(WeibullLayout layout, Device device, double referenceTime, double[] point)
    {
        var logShape = point[layout.Shape] + WeibullLayout.At(point, layout.AccelerationOf(device.Type));
        var shape = Math.Exp(logShape);
        var logCumulative = point[0] + Vectors.Dot(device.Covariates, point.AsSpan(1..layout.Shape)) + WeibullLayout.At(point, layout.SpeedOf(device.Type))
            + (shape * Math.Log(device.Time / referenceTime));
        var shareSinceEntry = device.Entry > 0 ? -Precise.ExpMinusOne(shape * Math.Log(device.Entry / device.Time)) : 1;
        return (device.Failed ? logCumulative + logShape - Math.Log(device.Time) : 0) - (Math.Exp(logCumulative) * shareSinceEntry);
    }
}
