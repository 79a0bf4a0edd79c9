using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>A multivariate normal prior on named parameters, each with the terms that carry it to an earlier fit's typical values.</summary>
internal sealed record JointPrior(IReadOnlyList<string> Names, double[] Mean, double[][] Covariance, IReadOnlyList<IReadOnlyList<AnchorTerm>> Terms)
{
    /// <summary>What a fit knows. A parameter that it held fixed is left out.</summary>
    /// <param name="fit">A fit that has a covariance.</param>
    /// <param name="factor">Multiplies that.</param>
    public static JointPrior Of(Fit fit, double factor)
    {
        var parameters = fit.PriorParameters.ToList();
        var terms = parameters.ConvertAll(parameter => fit.Anchors.FirstOrDefault(anchor => anchor.Name == parameter.Name)?.Terms ?? []);
        var (mean, covariance) = fit.Estimation.Chains is { } chains ? OfDraws(chains.Pooled()) : ByDeltaMethod(fit.Estimation.Point, fit.Covariance!);
        var kept = Enumerable.Range(0, mean.Length).Where(i => covariance[i][i] > 0).ToList();
        return new(
            kept.ConvertAll(i => parameters[i].Name),
            [.. kept.Select(i => mean[i])],
            Matrices.Create(kept.Count, kept.Count, (i, j) => factor * covariance[kept[i]][kept[j]]),
            kept.ConvertAll(i => terms[i]));

        ParameterDefinition Named(string name) => fit.Definitions[fit.IndexOf(name)];

        double[] Anchored(double[] point) =>
            [.. parameters.Select((parameter, i) => parameter.OnLinkScale(point) + terms[i].Sum(term => term.At(Named(term.Name).OnLinkScale(point))))];

        (double[], double[][]) OfDraws(double[][] points)
        {
            var draws = Array.ConvertAll(points, Anchored);
            return (Samples.Mean(draws), Samples.Covariance(draws));
        }

        (double[], double[][]) ByDeltaMethod(double[] point, double[][] spread)
        {
            double[][] slopes = [.. parameters.Select(parameter => parameter.Slopes(point, spread))];
            foreach (var (row, own) in slopes.Zip(terms))
            {
                foreach (var term in own)
                {
                    var other = Named(term.Name);
                    Vectors.AddScaled(row, term.Slope(other.OnLinkScale(point)), other.Slopes(point, spread));
                }
            }

            return (Anchored(point), Matrices.Sandwich(slopes, spread));
        }
    }
}
