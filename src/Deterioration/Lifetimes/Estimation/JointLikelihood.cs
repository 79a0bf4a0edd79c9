using System.Runtime.CompilerServices;
using Deterioration.Inference;

namespace Deterioration.Lifetimes;

/// <summary>
/// The density of the data and of every type's <see cref="TypeCoordinates"/>, given the shared parameters. The density of ε and ρ
/// counts once for each type; eq. 20 and 21 of the paper count it once for each device.
/// </summary>
internal sealed class JointLikelihood(WeibullLayout layout, TypeCoordinates[] types) : ILogDensity
{
    private readonly TypeCoordinates.Scratch scratch = new(layout.Terms.Count);

    public int Dimension => layout.Count + (layout.PerType * types.Length);

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => Evaluate(point, gradient, []);

    public ILogDensity Fork() => new JointLikelihood(layout, types);

    /// <summary>The point with each type's log ε and log ρ in place of its coordinates.</summary>
    public double[] ToDraw(double[] point)
    {
        double[] draw = [.. point];
        Evaluate(point, new double[point.Length], draw);
        return draw;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> draw)
    {
        gradient.Clear();
        if (!layout.Admits(point))
        {
            return double.NegativeInfinity;
        }

        var population = layout.Population(point);
        var (shared, total) = (new TypeCoordinates.Shared(population), 0.0);
        for (var i = 0; i < types.Length; i++)
        {
            var (sums, first, second) = (types[i].Sums, layout.AccelerationOf(i), layout.SpeedOf(i));
            var bySlopes = gradient[1..layout.Shape];
            var log = types[i].LogDensity(shared, WeibullLayout.At(point, first), WeibullLayout.At(point, second), scratch, bySlopes, out var frailty);
            var by = log.Slopes;
            total += log.Value + sums.Constant(population.Slopes);
            layout.AddGradient(
                gradient, population, sums, by[TypeCoordinates.Offset], by[TypeCoordinates.LogShape],
                by[TypeCoordinates.LogRatePrecision], by[TypeCoordinates.LogShapePrecision], by[TypeCoordinates.Dependence]);
            for (var j = 0; j < bySlopes.Length; j++)
            {
                bySlopes[j] += sums.FailureCovariates[j];
            }

            Set(gradient, first, by[TypeCoordinates.First]);
            Set(gradient, second, by[TypeCoordinates.Second]);
            Set(draw, first, frailty.LogAcceleration);
            Set(draw, second, frailty.LogSpeed);
        }

        return total;
    }

    private static void Set(Span<double> values, int place, double value)
    {
        if ((uint)place < values.Length)
        {
            values[place] = value;
        }
    }
}
