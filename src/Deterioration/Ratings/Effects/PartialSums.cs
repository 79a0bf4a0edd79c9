namespace Deterioration.Ratings;

/// <summary>
/// Some of each kind's terms, and the batches that they need. Those that are in proportion to the factor are kept apart from the others,
/// since they are computed at one node and scaled to the rest.
/// </summary>
internal sealed class PartialSums
{
    public PartialSums(FactorTerms terms, GroupSums groups, bool proportional)
    {
        var batchOf = terms.BatchOf;
        Sums = Array.ConvertAll(groups.Sums, sum => Array.FindAll(sum, use => terms.IsProportional(batchOf[use.Term]) == proportional));
        ByLength = [.. Enumerable.Range(0, Sums.Length).OrderBy(kind => Sums[kind].Length)];
        Users = new int[batchOf.Length == 0 ? 0 : batchOf[^1] + 1];
        foreach (var use in Sums.SelectMany(sum => sum))
        {
            Users[batchOf[use.Term]]++;
        }
    }

    /// <summary>For each kind, its terms.</summary>
    public TermUse[][] Sums { get; }

    /// <summary>The kinds, those with the fewest terms first. In this order the processor foresees where each sum ends.</summary>
    public int[] ByLength { get; }

    /// <summary>For each batch, the number of those terms in it.</summary>
    public int[] Users { get; }
}
