using System.Runtime.Intrinsics;

namespace Deterioration.Ratings;

/// <summary>Gives the transition probabilities of one <see cref="PairBlock"/> at a time, with no allocation. Used by one thread.</summary>
internal interface IKernel
{
    /// <summary>Each row's log probability.</summary>
    Vector512<double>[] LogProbabilities { get; }

    void Evaluate(PairBlock block, ReadOnlySpan<double> point, bool withScores);

    /// <summary>Each row's derivative by the log of one of the route's rates on one piece of time.</summary>
    Span<Vector512<double>> Scores(int piece, int rate);
}
