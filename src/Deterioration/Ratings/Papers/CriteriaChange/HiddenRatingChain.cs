using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The paper's scheme, with the hidden ratings as part of the chain. A sweep draws them by forward filtering and backward
/// sampling, each row of shares from its Dirichlet conditional, and each coefficient as the Markov model's Gibbs sampler does.
/// </summary>
internal sealed class HiddenRatingChain : IChain
{
    private const int OrderedTries = 50;

    private readonly Trellis trellis;
    private readonly ForwardBackward pass;
    private readonly GibbsChain coefficients;
    private readonly RandomStream random;
    private readonly double[] point;

    private HiddenRatingChain(RatingSearch search, PriorDensity prior, Mode mode, RandomStream random)
    {
        var (likelihood, size) = ((HistoryLikelihood)search.Likelihood, search.Rates.Dimension);
        (trellis, this.random, pass) = (likelihood.Trellis, random, new ForwardBackward(likelihood.Trellis));
        var posterior = new Posterior(new WithSharePrior(likelihood.Fork(), Shares, 1), prior);
        point = Chains.DispersedStart(posterior, mode.Point, Matrices.Root(mode.Covariance), random);
        DrawHistories();
        var own = mode with { Point = mode.Point[..size], Covariance = Matrices.Create(size, size, (i, j) => mode.Covariance[i][j]) };
        coefficients = new GibbsChain(new Posterior(new GivenHistories(size, pass.Cells), prior), own, random);
    }

    public static PaperSampler Sampler { get; } =
        new("Gibbs sampling over the hidden ratings", (search, prior, mode, random) => new HiddenRatingChain(search, prior, mode, random));

    private ShareLayout Shares => trellis.Layout.Shares;

    public ReadOnlySpan<double> Advance(bool warmingUp)
    {
        coefficients.Advance(warmingUp).CopyTo(point);
        foreach (var row in Shares.Rows.Where(row => row.Row.FreeCount > 0))
        {
            DrawShares(row);
        }

        DrawHistories();
        return point;
    }

    private void DrawHistories()
    {
        pass.MoveTo(point, withScores: false);
        for (var s = 0; s < trellis.Segments.Length; s++)
        {
            pass.Forward(trellis.Segments[s]);
            pass.Sample(trellis.Segments[s], (int)trellis.Weights[s], random);
        }
    }

    // A draw that breaks the ordering is refused. Keeping the old row after some refusals is valid, as their chance does not depend on it.
    private void DrawShares(ShareLayout.Placed placed)
    {
        var shares = pass.Shares.AsSpan(placed.Offset, placed.Row.Columns.Length);
        var before = shares.ToArray();
        for (var attempt = 0; attempt < OrderedTries; attempt++)
        {
            for (var k = 0; k < shares.Length; k++)
            {
                shares[k] = random.Gamma((placed.Row.Weights?[k] ?? 1) + pass.ByShare[placed.Offset + k]);
            }

            var total = Vectors.Sum(shares);
            foreach (ref var share in shares)
            {
                share /= total;
            }

            if (Shares.TryPlace(pass.Shares, point))
            {
                return;
            }
        }

        before.CopyTo(shares);
        Shares.TryPlace(pass.Shares, point);
    }

    // The Markov model's likelihood of the transitions that were drawn.
    private sealed class GivenHistories(int dimension, CellEvaluator cells) : IConditionalDensity
    {
        public int Dimension => dimension;

        public double Value(ReadOnlySpan<double> point) => cells.LogLikelihood(point, null);

        public double Conditional(ReadOnlySpan<double> point, int coordinate) => cells.LogLikelihood(point, coordinate);

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => throw new NotSupportedException("Gibbs sampling needs no gradient.");

        public ILogDensity Fork() => throw new NotSupportedException("The drawn histories belong to one chain.");
    }
}
