using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// A log-likelihood to second order, in coordinates that end with the weights of a <see cref="YearBasis"/>. Given the sizes of the
/// years' effects the posterior is then normal, and the sizes' marginal likelihood has a closed form: Laplace's approximation.
/// </summary>
/// <param name="basis">The weights' prior.</param>
/// <param name="rotation">Turns those coordinates into plain ones, which end with the effects.</param>
/// <param name="centre">Where the expansion is made.</param>
/// <param name="plainGradient">The gradient there, in the plain coordinates.</param>
/// <param name="plainInformation">Minus the Hessian in those, with no negative eigenvalue.</param>
internal sealed class YearQuadratic(YearBasis basis, double[][] rotation, double[] centre, double[] plainGradient, double[][] plainInformation)
{
    private const int DrawsForSpread = 12;

    private readonly double[] gradient = Matrices.Times(plainGradient, rotation);
    private readonly double[][] information = Matrices.Sandwich(Matrices.Transpose(rotation), plainInformation);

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

    /// <summary>
    /// Moves a posterior from the mode to the mean. The data fix rates and not their logs, and an effect of variance v multiplies its
    /// rate by exp(v / 2) on average. Left at the mode, years that the data cannot tell apart would make every rate too high.
    /// </summary>
    public Conditional AtMean(Conditional given, RandomStream random)
    {
        var excess = new double[centre.Length];
        for (var draw = 0; draw < DrawsForSpread; draw++)
        {
            var deviation = Matrices.Times(rotation, Matrices.SolveUpper(given.Lower, random.Normals(centre.Length)));
            for (var i = First; i < excess.Length; i++)
            {
                excess[i] += deviation[i] * deviation[i] / (2 * DrawsForSpread);
            }
        }

        var pull = Matrices.Times(Matrices.Times(plainInformation, excess), rotation);
        return given with { Mean = Vectors.Step(given.Mean, -1, Matrices.SolveUpper(given.Lower, Matrices.SolveLower(given.Lower, pull))) };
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
