using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>A value of the shared parameters, with one of a type's log ε and log ρ.</summary>
internal readonly record struct TypeDraw(Population Population, double LogSpeed, double LogAcceleration)
{
    /// <summary>The lifetime of a device with these covariates.</summary>
    public LifeCurve Curve(WeibullModel model, double[] covariates) => new(
        Population.Coefficients[0] + Vectors.Dot(covariates, Population.Slopes) + LogSpeed,
        Math.Max(1e-100, Population.Shape * Math.Exp(LogAcceleration)),
        model.ReferenceTime,
        model.Distribution);
}

/// <summary>Draws that stand for what is known of a type.</summary>
/// <param name="Draws">The draws.</param>
/// <param name="Centre">The value to report, where that is not the draws' median or mean.</param>
internal sealed record TypeSample(TypeDraw[] Draws, TypeDraw? Centre);

/// <summary>
/// Gives types their draws. A posterior has them already. At a maximum, the shared parameters come from the normal approximation,
/// and a type's ε and ρ from their distribution given those and its data.
/// </summary>
internal sealed class TypeDraws
{
    private const int ConditionalDraws = 2000;

    private readonly WeibullFit fit;
    private readonly WeibullLayout layout;
    private readonly Population estimate;
    private readonly Population[] populations;

    public TypeDraws(WeibullFit fit)
    {
        (this.fit, layout) = (fit, fit.Layout);
        estimate = layout.Population(fit.Estimation.Point);
        populations = Array.ConvertAll(fit.Points, point => layout.Population(fit.Method == FitMethod.MaximumLikelihood ? Tempered(point) : point));
    }

    public TypeSample Benchmark() =>
        new([.. populations.Select(population => new TypeDraw(population, 0, 0))], fit.Method == FitMethod.MaximumLikelihood ? new TypeDraw(estimate, 0, 0) : null);

    /// <summary>New types with different numbers have independent draws of ε and ρ.</summary>
    public TypeSample NewType(int number = 0)
    {
        var random = new RandomStream(0, -1 - number);
        return layout.PerType == 0 ? Benchmark() : new([.. Enumerable.Range(0, Math.Max(Fit.IntervalDraws, populations.Length)).Select(i =>
        {
            var population = populations[i % populations.Length];
            var (logSpeed, logAcceleration) = population.NewType(random.Uniform(), random.Uniform());
            return new TypeDraw(population, logSpeed, logAcceleration);
        })], null);
    }

    public TypeSample Known(int type)
    {
        if (layout.PerType == 0)
        {
            return Benchmark();
        }

        if (fit.Method != FitMethod.MaximumLikelihood)
        {
            return new([.. fit.Points.Zip(populations, (point, population) => InDraw(type, point, population))], null);
        }

        var draws = Conditional(type);
        return new(fit.IsPlugIn ? [Average(draws)] : draws, null);
    }

    private TypeDraw InDraw(int type, double[] draw, Population population) =>
        new(population, WeibullLayout.At(draw, layout.SpeedOf(type)), WeibullLayout.At(draw, layout.AccelerationOf(type)));

    private TypeDraw Average(TypeDraw[] draws) => new(estimate, draws.Average(draw => draw.LogSpeed), draws.Average(draw => draw.LogAcceleration));

    // Each value of the shared parameters costs a quadrature, and a copula makes that dear, so it serves several draws.
    private TypeDraw[] Conditional(int type)
    {
        var (integral, random) = (new TypeIntegral(layout.Terms.Count), new RandomStream(0, type));
        var (values, draws) = (Math.Min(populations.Length, estimate.IsCoupled ? 200 : 500), new List<TypeDraw>());
        for (var i = 0; i < values; i++)
        {
            var (population, count) = (populations[(long)i * populations.Length / values], ConditionalDraws / values);
            var possible = double.IsFinite(integral.LogLikelihood(fit.Data.Sums[type], population));

            // One draw from each stratum of ρ, in an order of this type's own: thinning must not favour a stratum, nor types move together.
            int[] strata = [.. Enumerable.Range(0, count)];
            random.Shuffle(strata);
            for (var j = 0; j < count && possible; j++)
            {
                var (logSpeed, logAcceleration) = integral.Draw((strata[j] + random.Uniform()) / count, random);
                if (double.IsFinite(logSpeed + logAcceleration))
                {
                    draws.Add(new TypeDraw(population, logSpeed, logAcceleration));
                }
            }
        }

        return draws.Count >= 0.95 * ConditionalDraws ? [.. draws] : throw new DeteriorationException(
            $"The estimates are too uncertain to give {fit.Data.Names[type]} an interval. Simplify the model, or sample the posterior.");
    }

    // Where a variance or the dependence is barely above its bound, its log has a huge error, and a normal draw of that log would be absurdly large.
    // Beyond a factor of e the excess therefore grows in proportion, as it does under the normal approximation on its own scale.
    private double[] Tempered(double[] point)
    {
        double[] tempered = [.. point];
        for (var j = layout.Shape + 1; j < layout.Count; j++)
        {
            var (centre, sign) = (fit.Estimation.Point[j], j == layout.Dependence ? 1 : -1);
            var excess = sign * (point[j] - centre);
            var moved = excess > 1 && layout.Definitions[j].Link != Link.Identity ? centre + (sign * (1 + Math.Log(excess))) : point[j];
            tempered[j] = j == layout.Dependence ? Computable(moved) : Math.Clamp(moved, -7, Math.Max(centre, Math.Log(1e4)));
        }

        return tempered;

        double Computable(double dependence) =>
            layout.Family == CopulaFamily.Frank ? Math.Clamp(dependence, -40, 40) : Math.Min(dependence, Math.Log(20));
    }
}
