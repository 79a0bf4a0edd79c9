using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The kernel for any moves, and for rates that change on the way.</summary>
internal sealed class GeneratorKernel : IKernel
{
    private Vector512<double>[] scores = [];
    private int rateCount, vectorCount;

    public Vector512<double>[] LogProbabilities { get; } = new Vector512<double>[PairBlock.MostVectors];

    public Span<Vector512<double>> Scores(int piece, int rate) => scores.AsSpan(((piece * rateCount) + rate) * vectorCount, vectorCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(PairBlock block, ReadOnlySpan<double> point, bool withScores)
    {
        var (rates, pieces) = (block.Route.Rates, block.Pieces);
        (rateCount, vectorCount) = (rates.Length, block.Weights.Length);
        if (withScores && scores.Length < pieces.Length * rateCount * vectorCount)
        {
            scores = new Vector512<double>[Math.Max(pieces.Length, PairBlock.MostVectors) * rateCount];
        }

        // A rate with no terms is the same in every row.
        Span<bool> isOpen = stackalloc bool[rates.Length];
        Span<double> plain = stackalloc double[rates.Length];
        for (var r = 0; r < rates.Length; r++)
        {
            isOpen[r] = !rates[r].IsZero(point);
            plain[r] = isOpen[r] && !rates[r].IsPlain ? -1 : rates[r].At(point, []);
        }

        var generator = GeneratorVectors.For(block.Route.Passage!, pieces.Length, isOpen);
        for (var v = 0; v < vectorCount; v++)
        {
            for (var piece = 0; piece < pieces.Length; piece++)
            {
                var exposures = generator.Exposures(piece);
                var length = pieces[piece].Lengths[v];
                for (var r = 0; r < rates.Length; r++)
                {
                    exposures[r] = length * (plain[r] < 0 ? RateOf(rates[r], pieces[piece], v, point) : Vector512.Create(plain[r]));
                }
            }

            LogProbabilities[v] = generator.Evaluate(withScores);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> RateOf(Rate rate, Piece piece, int v, ReadOnlySpan<double> point)
    {
        var log = Vector512.Create(point[rate.Intercept]) + (rate.Year is { } lane ? piece.YearEffects(lane, v, point) : Vector512<double>.Zero);
        foreach (var effect in rate.Effects)
        {
            log = Vector512.MultiplyAddEstimate(piece.Values[effect.Term][v], Vector512.Create(point[effect.Coordinate]), log);
        }

        return PureBirthVectors.Exp(Vector512.MinNative(Vector512.Create(Rate.LargestLog), log));
    }
}
