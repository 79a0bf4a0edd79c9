using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Ratings;

/// <summary>Evaluates one <see cref="PairBlock"/> at a time with the kernel that suits it, and turns scores by rate into scores by coordinate. Used by one thread.</summary>
internal sealed class BlockEvaluator(RatingLayout layout)
{
    private IKernel? birth;
    private IKernel? generator;
    private IKernel kernel = null!;

    /// <summary>Each row's log-likelihood, after <see cref="Evaluate"/>.</summary>
    public ReadOnlySpan<double> Values => PairBlock.Lanes(kernel.LogProbabilities);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Vector512<double>> a, ReadOnlySpan<Vector512<double>> b)
    {
        var sum = Vector512<double>.Zero;
        for (var v = 0; v < a.Length; v++)
        {
            sum = Vector512.MultiplyAddEstimate(a[v], b[v], sum);
        }

        return Vector512.Sum(sum);
    }

    /// <summary>Returns the block's weighted log-likelihood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(PairBlock block, ReadOnlySpan<double> point, bool withScores)
    {
        kernel = (block.Route.Passage is null ? birth : generator) ?? NewKernel(block.Route);
        kernel.Evaluate(block, point, withScores);
        return Dot(block.Weights, kernel.LogProbabilities);
    }

    /// <summary>Adds the gradient of the block just evaluated with scores, which this spoils.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(PairBlock block, Span<double> gradient)
    {
        var (weights, rates) = (block.Weights, block.Route.Rates);
        for (var piece = 0; piece < block.Pieces.Length; piece++)
        {
            for (var r = 0; r < rates.Length; r++)
            {
                if (rates[r].Intercept < 0)
                {
                    continue;
                }

                var scores = kernel.Scores(piece, r);
                var sum = Vector512<double>.Zero;
                for (var v = 0; v < weights.Length; v++)
                {
                    sum += scores[v] *= weights[v];
                }

                gradient[rates[r].Intercept] += Vector512.Sum(sum);
                foreach (var effect in rates[r].Effects)
                {
                    gradient[effect.Coordinate] += Dot(block.Pieces[piece].Values[effect.Term], scores);
                }

                if (rates[r].Year is { } lane)
                {
                    AddByYear(lane, block.Pieces[piece].Values[lane.Term], scores, gradient);
                }
            }
        }
    }

    /// <summary>For the block just evaluated with scores, writes each row's derivative by the first of its route's coordinates, then by the next, and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteScores(PairBlock block, Span<Vector512<double>> target)
    {
        var (route, vectors) = (block.Route, block.Weights.Length);
        target[..(route.Coordinates.Length * vectors)].Clear();
        for (var piece = 0; piece < block.Pieces.Length; piece++)
        {
            for (var r = 0; r < route.Rates.Length; r++)
            {
                var rate = route.Rates[r];
                var scores = kernel.Scores(piece, r);
                var own = rate.Intercept < 0 ? [] : target.Slice(route.Places[rate.Intercept] * vectors, vectors);
                for (var v = 0; v < own.Length; v++)
                {
                    own[v] += scores[v];
                }

                foreach (var effect in rate.Effects)
                {
                    var values = block.Pieces[piece].Values[effect.Term];
                    own = target.Slice(route.Places[effect.Coordinate] * vectors, vectors);
                    for (var v = 0; v < own.Length; v++)
                    {
                        own[v] = Vector512.MultiplyAddEstimate(scores[v], values[v], own[v]);
                    }
                }

                if (rate.Year is { } lane)
                {
                    WriteByYear(lane, route, block.Pieces[piece], scores, target);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddByYear(YearLane lane, Vector512<double>[] years, Span<Vector512<double>> scores, Span<double> gradient)
    {
        for (var v = 0; v < years.Length; v++)
        {
            // As a rule all of a vector's rows are in one year.
            var isOneYear = years[v] == Vector512.Create(years[v][0]);
            for (var row = 0; row < (isOneYear ? 1 : Vector512<double>.Count); row++)
            {
                if (lane.Coordinate(years[v][row], gradient.Length) is >= 0 and var coordinate)
                {
                    gradient[coordinate] += isOneYear ? Vector512.Sum(scores[v]) : scores[v][row];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteByYear(YearLane lane, Route route, Piece piece, Span<Vector512<double>> scores, Span<Vector512<double>> target)
    {
        var years = PairBlock.Lanes(piece.Values[lane.Term]);
        for (var row = 0; row < years.Length; row++)
        {
            if (lane.Coordinate(years[row], route.Places.Length) is >= 0 and var coordinate)
            {
                PairBlock.Lanes(target)[(route.Places[coordinate] * years.Length) + row] += PairBlock.Lanes(scores)[row];
            }
        }
    }

    private IKernel NewKernel(Route route) =>
        route.Passage is null ? birth = new BirthKernel(layout.States.Count) : generator = new GeneratorKernel(layout.Design.HasAge);
}
