using Deterioration.Data;

namespace Deterioration.Ratings;

/// <summary>Some pairs sorted into the groups, or assets, that share a factor. A pair's group is read where its covariates are.</summary>
internal sealed class FactorGroups
{
    private readonly Dictionary<string, int> numbers = [];

    public FactorGroups(PairSet set, FactorChoice choice)
    {
        var (codes, names) = choice.Column is { } column ? ByColumn(set, column) : ByAsset(set);
        int[] used = [.. codes.Distinct().Order()];
        (Names, Of) = (Array.ConvertAll(used, code => names[code]), Array.ConvertAll(codes, code => Array.BinarySearch(used, code)));
        foreach (var (group, name) in Names.Index())
        {
            numbers.TryAdd(CellText.Plain(name), group);
        }

        var members = Enumerable.Range(0, Of.Length).ToLookup(pair => Of[pair]);
        Pairs = [.. Names.Select((_, group) => members[group].ToArray())];
        RequireWholeHistories(set, choice);
    }

    /// <summary>The groups that have a pair, in the order of the data.</summary>
    public string[] Names { get; }

    /// <summary>Each pair's group.</summary>
    public int[] Of { get; }

    /// <summary>Each group's pairs, in order.</summary>
    public int[][] Pairs { get; }

    public int Count => Names.Length;

    /// <summary>The pairs that have a group. The others are counted.</summary>
    public static PairSet Usable(PairSet set, FactorChoice? choice, Tally tally)
    {
        if (choice?.Column is not { } name)
        {
            return set;
        }

        var (column, kept) = (set.Archive.Records[name], new List<int>(set.Pairs.Length));
        foreach (var (i, pair) in set.Pairs.Index())
        {
            if (column.IsMissing(pair.Row))
            {
                tally.Add($"no {column.Name}", pair.Row, column);
            }
            else
            {
                kept.Add(i);
            }
        }

        return kept.Count > 0 || set.Pairs.Length == 0 ? set.Select([.. kept]) : throw tally.NothingLeft($"rows with a {column.Name}");
    }

    /// <summary>A group's number, or -1 if it has no pair here.</summary>
    public int Find(string name) => numbers.GetValueOrDefault(CellText.Plain(name), -1);

    private static (int[] Codes, IReadOnlyList<string> Names) ByAsset(PairSet set) => set.Archive.AssetNames.Count > 0
        ? (Array.ConvertAll(set.Pairs, pair => pair.Asset), set.Archive.AssetNames)
        : throw new DeteriorationException("A factor for each asset needs to know which rows are one asset's. Name its column (asset, or --asset).");

    private static (int[] Codes, IReadOnlyList<string> Names) ByColumn(PairSet set, string name)
    {
        var (records, column) = (set.Archive.Records, set.Archive.Records[name]);
        var (codes, names) = column.Distinct();
        return (Array.ConvertAll(set.Pairs, pair => codes[pair.Row] >= 0 ? codes[pair.Row] : throw Missing(pair)), names);

        // Only a fit without these factors keeps such a pair, and only a comparison asks for its group.
        DeteriorationException Missing(Pair pair) => new(
            $"Beside a fit with factors by {column.Name}, every fit is judged group by group, and {records.Where(pair.Row, column)} names none. " +
            "A saved fit keeps only the columns that its model uses: fit it again from the file.");
    }

    // A hidden state ties an asset's pairs together, so two factors cannot each be integrated over some of them.
    private void RequireWholeHistories(PairSet set, FactorChoice choice)
    {
        for (var pair = 0; pair < Of.Length; pair++)
        {
            if (set.GoesOn(pair) && Of[pair] != Of[pair + 1])
            {
                throw new DeteriorationException(
                    $"{set.Archive.Records.Where(set.Pairs[pair + 1].Row)}: asset {set.Archive.AssetNames[set.Pairs[pair].Asset]} moves from {choice.Owner} " +
                    $"{Names[Of[pair]]} to {Names[Of[pair + 1]]}. With phases, misreading or a change of criteria, an asset must stay in one group.");
            }
        }
    }
}
