using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The kernel for any moves, and for rates that change on the way.</summary>
/// <param name="hasAge">Whether the pieces are the halves of <see cref="MagnusStep"/>s.</param>
internal sealed class GeneratorKernel(bool hasAge) : IKernel
{
    // In place of a rate that differs between rows.
    private const double Varies = -1;

    private Vector512<double>[] scores = [], shares = [];
    private PassageSeries? series;
    private int rateCount, vectorCount;

    public Vector512<double>[] LogProbabilities { get; } = new Vector512<double>[PairBlock.MostVectors];

    public Span<Vector512<double>> Scores(int piece, int rate) => scores.AsSpan(((piece * rateCount) + rate) * vectorCount, vectorCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(PairBlock block, ReadOnlySpan<double> point, bool withScores)
    {
        var (rates, pieces) = (block.Route.Rates, block.Pieces);
        (rateCount, vectorCount) = (rates.Length, block.Weights.Length);
        if (scores.Length < pieces.Length * rateCount * vectorCount)
        {
            scores = new Vector512<double>[Math.Max(pieces.Length, PairBlock.MostVectors) * rateCount];
            shares = hasAge ? new Vector512<double>[scores.Length] : [];
        }

        Span<bool> isOpen = stackalloc bool[rates.Length];
        Span<double> common = stackalloc double[rates.Length];
        for (var r = 0; r < rates.Length; r++)
        {
            isOpen[r] = !rates[r].IsZero(point);
            common[r] = isOpen[r] && !rates[r].IsPlain ? Varies : rates[r].At(point, []);
        }

        if (pieces.Length > 1 || common.Contains(Varies) || !TryOneSeries(block, common, withScores))
        {
            RowByRow(block, point, GeneratorVectors.For(block.Route.Passage!, pieces.Length, isOpen), common, withScores);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> RateOf(Rate rate, Piece piece, int v, ReadOnlySpan<double> point)
    {
        var log = Vector512.Create(point[rate.Intercept]) + (rate.Year is { } lane ? piece.YearEffects(lane, v, point) : Vector512<double>.Zero);
        foreach (var effect in rate.Effects)
        {
            log = Vector512.MultiplyAddEstimate(piece.Values[effect.Term][v], Vector512.Create(point[effect.Coordinate]), log);
        }

        return Elementwise.Exp(Vector512.MinNative(Vector512.Create(Rate.LargestLog), log));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Expose(Span<Vector512<double>> exposures, Rate[] rates, ReadOnlySpan<double> common, Piece piece, int v, ReadOnlySpan<double> point)
    {
        var length = piece.Lengths[v];
        for (var r = 0; r < rates.Length; r++)
        {
            exposures[r] = common[r] == Varies ? length * RateOf(rates[r], piece, v, point) : length * common[r];
        }
    }

    // Rows with the same rates differ only in their intervals, of which the last is the longest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryOneSeries(PairBlock block, ReadOnlySpan<double> rates, bool withScores)
    {
        var lengths = block.Pieces[0].Lengths;
        if (!(series ??= new()).TrySet(block.Route.Passage!, rates, PairBlock.Lanes(lengths)[^1]))
        {
            return false;
        }

        for (var v = 0; v < lengths.Length; v++)
        {
            LogProbabilities[v] = series.Evaluate(lengths[v], withScores && rateCount > 0 ? scores.AsSpan(v) : [], vectorCount);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RowByRow(PairBlock block, ReadOnlySpan<double> point, GeneratorVectors generator, ReadOnlySpan<double> common, bool withScores)
    {
        var pieces = block.Pieces;
        for (var v = 0; v < vectorCount; v++)
        {
            for (var piece = 0; piece < pieces.Length; piece++)
            {
                Expose(generator.Exposures(piece), block.Route.Rates, common, pieces[piece], v, point);
            }

            for (var piece = 0; piece < pieces.Length && hasAge; piece += 2)
            {
                Spread(generator, piece, common);
            }

            LogProbabilities[v] = generator.Evaluate(withScores);
            for (var piece = 0; piece < pieces.Length && hasAge && withScores; piece += 2)
            {
                PullBack(generator, piece, common);
            }

            for (var piece = 0; piece < pieces.Length && withScores; piece++)
            {
                var own = generator.Exposures(piece);
                for (var r = 0; r < own.Length; r++)
                {
                    scores[(((piece * rateCount) + r) * vectorCount) + v] = own[r];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(GeneratorVectors generator, int piece, ReadOnlySpan<double> common)
    {
        var first = generator.Exposures(piece);
        var second = generator.Exposures(piece + 1);
        for (var r = 0; r < rateCount; r++)
        {
            if (common[r] == Varies)
            {
                shares[(piece * rateCount) + r] = MagnusStep.Spread(ref first[r], ref second[r]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PullBack(GeneratorVectors generator, int piece, ReadOnlySpan<double> common)
    {
        var first = generator.Exposures(piece);
        var second = generator.Exposures(piece + 1);
        for (var r = 0; r < rateCount; r++)
        {
            if (common[r] == Varies)
            {
                MagnusStep.PullBack(shares[(piece * rateCount) + r], ref first[r], ref second[r]);
            }
        }
    }
}
