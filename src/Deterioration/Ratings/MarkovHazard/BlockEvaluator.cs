using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Evaluates the rows of one <see cref="PairBlock"/> at a time, with no allocation. Used by one thread.</summary>
internal sealed class BlockEvaluator(HazardDesign design)
{
    private readonly PureBirthVectors kernel = new(design.Scale.Count, PairBlock.MostRows / Vector512<double>.Count);

    /// <summary>Each row's log-likelihood, after <see cref="Evaluate"/>.</summary>
    public ReadOnlySpan<double> Values => PairBlock.Lanes(kernel.LogProbabilities);

    /// <summary>Each row's derivative by the log hazard of a rating that the block passes, counted from its first.</summary>
    public ReadOnlySpan<double> Scores(int state) => PairBlock.Lanes(kernel.Scores[state]);

    /// <summary>Returns the block's weighted log-likelihood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(PairBlock block, ReadOnlySpan<double> point, bool withScores)
    {
        var intervals = block.LogIntervals;
        for (var rating = block.From; rating <= block.To; rating++)
        {
            var logs = kernel.LogExposures[rating - block.From];
            var isWorst = rating == design.TermsOf.Length;
            var intercept = Vector512.Create(isWorst ? double.NegativeInfinity : point[design.Offsets[rating]]);
            for (var v = 0; v < intervals.Length; v++)
            {
                logs[v] = intervals[v] + intercept;
            }

            for (var k = 0; !isWorst && k < design.TermsOf[rating].Length; k++)
            {
                var values = block.Terms[design.TermsOf[rating][k]];
                var coefficient = Vector512.Create(point[design.Offsets[rating] + 1 + k]);
                for (var v = 0; v < values.Length; v++)
                {
                    logs[v] = Vector512.MultiplyAddEstimate(values[v], coefficient, logs[v]);
                }
            }
        }

        kernel.Evaluate(block.To - block.From + 1, intervals.Length, withScores);
        return Dot(block.Weights, kernel.LogProbabilities);
    }

    /// <summary>Adds the gradient of the block just evaluated with scores, which this spoils.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(PairBlock block, Span<double> gradient)
    {
        var weights = block.Weights;
        for (var rating = block.From; rating <= block.To && rating < design.TermsOf.Length; rating++)
        {
            var (scores, coordinate, sum) = (kernel.Scores[rating - block.From], design.Offsets[rating], Vector512<double>.Zero);
            for (var v = 0; v < weights.Length; v++)
            {
                sum += scores[v] *= weights[v];
            }

            gradient[coordinate] += Vector512.Sum(sum);
            foreach (var term in design.TermsOf[rating])
            {
                gradient[++coordinate] += Dot(block.Terms[term], scores);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(Vector512<double>[] a, Vector512<double>[] b)
    {
        var sum = Vector512<double>.Zero;
        for (var v = 0; v < a.Length; v++)
        {
            sum = Vector512.MultiplyAddEstimate(a[v], b[v], sum);
        }

        return Vector512.Sum(sum);
    }
}
