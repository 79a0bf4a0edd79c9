using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A multiple of one of the <see cref="FactorTerms"/>.</summary>
internal readonly record struct TermUse(int Term, double Multiple);

/// <summary>One occurrence of a term in the data, with a pair that it belongs to.</summary>
internal readonly record struct PairTerm(int Pair, TermUse Use);

/// <summary>
/// The distinct log probabilities of which, given a factor, any group's log-likelihood is a sum: those of pairs, or of segments
/// of hidden histories. Each is computed once for all the groups, in batches. Used by one thread.
/// </summary>
internal abstract class FactorTerms
{
    /// <summary>Each term's batch. The last term is in the last batch.</summary>
    public abstract int[] BatchOf { get; }

    /// <summary>The terms of some pairs, and where each occurs.</summary>
    public static (FactorTerms Terms, PairTerm[] Uses) Of(RatingLayout layout, PairSet set, int[] groupOf) =>
        set.Paths is null ? FactorPairTerms.Of(layout, set, groupOf) : FactorSegmentTerms.Of(layout, set);

    /// <summary>Whether a batch's terms are in proportion to the factor.</summary>
    public virtual bool IsProportional(int batch) => false;

    /// <summary>Writes the terms of every batch whose count of users is above 0.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<int> users, Span<double> values);

    /// <summary>Adds the gradient of a weighted sum of the terms.</summary>
    public abstract void AddGradient(ReadOnlySpan<double> point, ReadOnlySpan<double> weights, Span<double> gradient);

    /// <summary>Writes each term's gradient.</summary>
    public abstract void WriteScores(double[] point, double[][] scores);

    public abstract FactorTerms Fork();
}

/// <summary>Each group's log-likelihood as a sum of <see cref="FactorTerms"/>. Groups with the same sum are one kind, which is computed once.</summary>
/// <param name="Kinds">The groups, sorted into kinds.</param>
/// <param name="Sums">For each kind, its terms.</param>
internal sealed record GroupSums(Groups Kinds, TermUse[][] Sums)
{
    private static readonly EqualityComparer<TermUse[]> SameSum =
        EqualityComparer<TermUse[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), sum => sum.Aggregate(0, HashCode.Combine));

    /// <summary>The number of groups of each kind.</summary>
    public double[] Sizes { get; } = Kinds.Sizes();

    /// <param name="uses">The terms in the data.</param>
    /// <param name="groupOf">Each pair's group. Every group from 0 to the last has a pair.</param>
    public static GroupSums Of(PairTerm[] uses, int[] groupOf)
    {
        var keys = Array.ConvertAll(uses, use => ((long)groupOf[use.Pair] << 32) + use.Use.Term);
        Array.Sort(keys, uses);
        var (kinds, kindOf, first, sum) = (new Dictionary<TermUse[], int>(SameSum), new List<int>(), new List<int>(), new List<TermUse>());
        for (var i = 0; i < uses.Length; i++)
        {
            if (i > 0 && keys[i] == keys[i - 1])
            {
                sum[^1] = sum[^1] with { Multiple = sum[^1].Multiple + uses[i].Use.Multiple };
            }
            else
            {
                sum.Add(uses[i].Use);
            }

            if (i + 1 == uses.Length || keys[i + 1] >> 32 != keys[i] >> 32)
            {
                EndGroup([.. sum]);
                sum.Clear();
            }
        }

        return new(new([.. kindOf], [.. first]), [.. kinds.OrderBy(kind => kind.Value).Select(kind => kind.Key)]);

        void EndGroup(TermUse[] own)
        {
            if (kinds.TryAdd(own, kinds.Count))
            {
                first.Add(kindOf.Count);
            }

            kindOf.Add(kinds[own]);
        }
    }
}
