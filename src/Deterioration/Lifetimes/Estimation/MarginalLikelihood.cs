using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The log-likelihood of the shared parameters, with every type's ε and ρ integrated out.</summary>
internal sealed class MarginalLikelihood(WeibullLayout layout, TypeSums[] types) : ILogDensity
{
    private readonly TypeIntegral integral = new(layout.Terms.Count);

    public int Dimension => layout.Count;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        if (!layout.Admits(point))
        {
            return double.NegativeInfinity;
        }

        var (population, means, total) = (layout.Population(point), integral.Means, 0.0);
        for (var i = 0; i < types.Length && double.IsFinite(total); i++)
        {
            total += integral.LogLikelihood(types[i], population);
            layout.AddGradient(
                gradient, population, types[i], means[TypeIntegral.ByOffset], means[TypeIntegral.ByLogShape],
                means[TypeIntegral.ByLogRatePrecision], means[TypeIntegral.ByLogShapePrecision], means[TypeIntegral.ByDependence]);
            Vectors.AddScaled(gradient[1..layout.Shape], 1, means.AsSpan(TypeIntegral.BySlopes));
        }

        return total;
    }

    public ILogDensity Fork() => new MarginalLikelihood(layout, types);
}
