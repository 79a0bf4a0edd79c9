namespace Deterioration.Inference;

/// <summary>Each observation's log-likelihood, in blocks small enough to hold at every draw.</summary>
/// <param name="UnitOf">For each observation, its unit. Identical observations share one, which is computed once.</param>
/// <param name="Blocks">Every unit, in one block each.</param>
internal sealed record PointwiseLikelihood(int[] UnitOf, IReadOnlyList<PointwiseBlock> Blocks)
{
    /// <summary>How many like observations each entry of <see cref="UnitOf"/> stands for. By default one.</summary>
    public int[]? Counts { get; init; }
}

/// <summary>Up to a few hundred units.</summary>
/// <param name="Units">Their numbers, from 0.</param>
/// <param name="NewEvaluator">Makes, for one thread, a function that takes a point and writes the units' log-likelihoods in order.</param>
internal sealed record PointwiseBlock(int[] Units, Func<Action<double[], double[]>> NewEvaluator);
