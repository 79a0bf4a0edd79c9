using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The fast kernel, for a route by steps alone at steady rates.</summary>
internal sealed class BirthKernel(int states) : IKernel
{
    private readonly PureBirthVectors vectors = new(states, PairBlock.MostVectors);

    public Vector512<double>[] LogProbabilities => vectors.LogProbabilities;

    public Span<Vector512<double>> Scores(int piece, int rate) => vectors.Scores[rate];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(PairBlock block, ReadOnlySpan<double> point, bool withScores)
    {
        var (route, piece) = (block.Route, block.Pieces[0]);
        var (lengths, passed) = (piece.Lengths, route.To - route.From + 1);
        for (var state = 0; state < passed; state++)
        {
            var (logs, rate) = (vectors.LogExposures[state], state < route.Rates.Length ? route.Rates[state] : null);
            var intercept = Vector512.Create(rate is null ? double.NegativeInfinity : point[rate.Intercept]);
            for (var v = 0; v < lengths.Length; v++)
            {
                logs[v] = lengths[v] + intercept;
            }

            if (rate?.Year is { } lane)
            {
                AddYears(logs, piece, lane, point);
            }

            foreach (var effect in rate?.Effects ?? [])
            {
                var values = piece.Values[effect.Term];
                var coefficient = Vector512.Create(point[effect.Coordinate]);
                for (var v = 0; v < values.Length; v++)
                {
                    logs[v] = Vector512.MultiplyAddEstimate(values[v], coefficient, logs[v]);
                }
            }
        }

        vectors.Evaluate(passed, lengths.Length, withScores);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddYears(Vector512<double>[] logs, Piece piece, YearLane lane, ReadOnlySpan<double> point)
    {
        for (var v = 0; v < piece.Lengths.Length; v++)
        {
            logs[v] += piece.YearEffects(lane, v, point);
        }
    }
}
