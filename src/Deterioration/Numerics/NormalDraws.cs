namespace Deterioration.Numerics;

/// <summary>Points that stand for a multivariate normal distribution, always the same ones, so that one fit gives one answer.</summary>
internal static class NormalDraws
{
    /// <summary>A Latin hypercube, whose second half mirrors the first: it is centred exactly, and spread more evenly than random draws.</summary>
    public static double[][] Of(double[] mean, double[][] covariance, int count)
    {
        var (random, half) = (new RandomStream(0), count / 2);
        var sizes = Enumerable.Range(0, half).Select(i => Samples.NormalWidth((i + 0.5) / half)).ToArray();
        var scores = Matrices.Zero(half, mean.Length);
        for (var coordinate = 0; coordinate < mean.Length; coordinate++)
        {
            random.Shuffle(sizes);
            for (var i = 0; i < half; i++)
            {
                scores[i][coordinate] = random.Uniform() < 0.5 ? sizes[i] : -sizes[i];
            }
        }

        // The chance correlations between the columns are taken out, so that the covariance is exact too.
        var (root, seen) = (Matrices.Root(covariance), Matrices.Zero(mean.Length, mean.Length));
        Array.ForEach(scores, score => Matrices.AddOuter(seen, 1.0 / half, score));
        if (Matrices.Cholesky(seen) is { } lower)
        {
            root = Matrices.Times(root, Matrices.Transpose(Matrices.InverseTransposed(lower)));
        }

        var steps = Array.ConvertAll(scores, score => Matrices.Times(root, score));
        return [.. steps.Select(step => Vectors.Step(mean, 1, step)), .. steps.Select(step => Vectors.Step(mean, -1, step))];
    }
}
