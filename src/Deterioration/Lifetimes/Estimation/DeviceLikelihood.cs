using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The log-likelihood as a plain sum over records, for any <see cref="LifeDistribution"/> without heterogeneity.</summary>
internal sealed class DeviceLikelihood(WeibullLayout layout, Device[] devices, double referenceTime) : ILogDensity
{
    public int Dimension => layout.Count;

    /// <summary>Each device's log-likelihood given its type's ε and ρ. So LOO asks how well another device of a known type is predicted.</summary>
    public static PointwiseLikelihood Pointwise(WeibullLayout layout, Device[] devices, double referenceTime)
    {
        int[] units = [.. Enumerable.Range(0, devices.Length)];
        var likelihood = new DeviceLikelihood(layout, devices, referenceTime);
        var blocks = units.Chunk(256).Select(block => new PointwiseBlock(block, () => (point, each) =>
        {
            for (var i = 0; i < block.Length; i++)
            {
                each[i] = likelihood.Of(devices[block[i]], point).Value;
            }
        }));
        return new(units, [.. blocks]) { Counts = Array.ConvertAll(devices, device => device.Count) };
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        if (!layout.Admits(point))
        {
            return double.NegativeInfinity;
        }

        var total = 0.0;
        foreach (var device in devices)
        {
            var term = Of(device, point);
            total += device.Count * term.Value;
            gradient[0] += device.Count * term.ByLogRate;
            Vectors.AddScaled(gradient[1..layout.Shape], device.Count * term.ByLogRate, device.Covariates);
            if (layout.HasShape)
            {
                gradient[layout.Shape] += device.Count * term.ByLogShape;
            }
        }

        return double.IsNaN(total) ? double.NegativeInfinity : total;
    }

    public ILogDensity Fork() => this;

    private Term Of(in Device device, ReadOnlySpan<double> point)
    {
        var logShape = layout.LogShapeAt(point) + WeibullLayout.At(point, layout.AccelerationOf(device.Type));
        var logRate = point[0] + Vectors.Dot(device.Covariates, point[1..layout.Shape]) + WeibullLayout.At(point, layout.SpeedOf(device.Type));
        var curve = new LifeCurve(logRate, Math.Exp(logShape), referenceTime, layout.Distribution);
        var reached = CumulativeHazard(curve, device.Survived);
        var term = CumulativeHazard(curve, device.Entry).Plus(-1, reached);
        if (device.IsInterval)
        {
            var between = CumulativeHazard(curve, device.Time).Plus(-1, reached);
            var sum = term.Plus(1 / Precise.ExpMinusOne(between.Value), between);
            return between.Value > 700 ? term : sum with { Value = term.Value + Math.Log(-Precise.ExpMinusOne(-between.Value)) };
        }

        if (!device.Failed)
        {
            return term;
        }

        var z = curve.Score(device.Time);
        var slope = layout.Distribution.LogHazardSlope(z, reached.ByLogRate);
        var logHazard = layout.Distribution.LogHazard(z, reached.Value) + logShape - Math.Log(device.Time);
        return term.Plus(1, new(logHazard, slope, 1 + (slope * (z - logRate))));
    }

    private static Term CumulativeHazard(in LifeCurve curve, double age)
    {
        if (age == 0)
        {
            return default;
        }

        var z = curve.Score(age);
        var value = curve.Distribution.CumulativeHazard(z);
        var slope = Math.Exp(curve.Distribution.LogHazard(z, value));
        return new(value, slope, slope * (z - curve.LogRate));
    }

    private readonly record struct Term(double Value, double ByLogRate, double ByLogShape)
    {
        public Term Plus(double factor, Term other) =>
            new(Value + (factor * other.Value), ByLogRate + (factor * other.ByLogRate), ByLogShape + (factor * other.ByLogShape));
    }
}
