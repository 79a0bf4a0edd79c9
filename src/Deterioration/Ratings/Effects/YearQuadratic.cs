using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// A log-likelihood to second order, in coordinates that end with the weights of a <see cref="YearBasis"/>. Given the sizes of the
/// years' effects the posterior is then normal, and the sizes' marginal likelihood has a closed form: Laplace's approximation.
/// </summary>
/// <param name="basis">The weights' prior.</param>
/// <param name="centre">Where the expansion is made.</param>
/// <param name="gradient">The gradient there.</param>
/// <param name="information">Minus the Hessian, with no negative eigenvalue.</param>
internal sealed class YearQuadratic(YearBasis basis, double[] centre, double[] gradient, double[][] information)
{
    public double[] Centre => centre;

    /// <summary>The coordinate of the first weight.</summary>
    public int First => centre.Length - basis.Count;

    public Conditional Given(YearSizes sizes)
    {
        double[][] precision = [.. information.Select(row => (double[])row.Clone())];
        double[] pull = [.. gradient];
        var evidence = 0.0;
        for (var i = First; i < centre.Length; i++)
        {
            var variance = basis.Variance(i - First, sizes);
            precision[i][i] += 1 / variance;
            pull[i] -= centre[i] / variance;
            evidence -= (Math.Log(variance) + (centre[i] * centre[i] / variance)) / 2;
        }

        var lower = Matrices.Cholesky(precision) ?? throw new DeteriorationException(
            "The data cannot tell the years' effects from the model's other parts. Simplify the model, or leave the years alike.");
        var whitened = Matrices.SolveLower(lower, pull);
        evidence += (Vectors.Dot(whitened, whitened) / 2) - lower.Select((row, i) => Math.Log(row[i])).Sum();
        return new(evidence, Vectors.Step(centre, 1, Matrices.SolveUpper(lower, whitened)), lower);
    }

    /// <summary>The normal posterior for given sizes.</summary>
    /// <param name="LogEvidence">The log of the sizes' marginal likelihood, up to a constant.</param>
    /// <param name="Mean">The mean.</param>
    /// <param name="Lower">The lower factor of the precision.</param>
    internal sealed record Conditional(double LogEvidence, double[] Mean, double[][] Lower)
    {
        public double[] Draw(RandomStream random) => Vectors.Step(Mean, 1, Matrices.SolveUpper(Lower, random.Normals(Mean.Length)));
    }
}
