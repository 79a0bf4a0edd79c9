using System.Numerics;
using System.Runtime.CompilerServices;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>What is known of the state at the start of a pair.</summary>
internal enum Opening : byte
{
    /// <summary>Only the record: a history starts here.</summary>
    Fresh,

    /// <summary>The asset is new.</summary>
    Built,

    /// <summary>The pair before ends here.</summary>
    Continued,
}

/// <summary>The pairs of successive visits that a model can use, with their terms. Their ratings are as recorded.</summary>
/// <param name="Archive">The inspections that they come from.</param>
/// <param name="Pairs">Those that the model allows, and whose covariates are usable.</param>
/// <param name="Columns">One column for each term, at the start of each pair.</param>
/// <param name="LeftOut">Everything left out, by the reader and by the model.</param>
internal sealed record PairSet(Archive Archive, Pair[] Pairs, double[][] Columns, IReadOnlyList<LeftOutRows> LeftOut)
{
    /// <summary>The visit at which each pair ends. Null if the pairs were taken loose, as a model with no memory and no clock can.</summary>
    public int[]? Ends { get; init; }

    /// <summary>The hidden states that each history allows. Null if every record shows the state.</summary>
    public HiddenPaths? Paths { get; init; }

    /// <summary>What turns a pair's rating into a code of the model's <see cref="ReadingPattern"/>, which may have old ratings where the data have none.</summary>
    public int CodeShift { get; init; }

    public IEnumerable<string> Warnings => Paths is not { Forbidden: [_, ..] forbidden } ? Archive.Source.Warnings : Archive.Source.Warnings.Append(
        $"The {(Archive.Olds > 0 ? "conversion" : "model")} cannot explain {Format.Count(forbidden.Count, "inspection")} without a repair: " +
        $"{string.Join("; ", forbidden.Take(3).Select(visit => visit.Words))}{(forbidden.Count > 3 ? "; and more" : "")}. Each starts a new history. " +
        (Archive.Olds > 0 ? "If these are no repairs, the pattern or the time of the change is wrong." : "Add repairs (WithRepairsSeen, --repairs seen)."));

    public Opening OpeningOf(int pair) => Paths?.Openings[pair] ?? Opening.Fresh;

    /// <summary>Whether the next pair goes on from this one's hidden state.</summary>
    public bool GoesOn(int pair) => pair + 1 < Pairs.Length && OpeningOf(pair + 1) == Opening.Continued;

    /// <summary>The set of states that are possible at the start of a pair.</summary>
    public ulong Before(int pair) => Paths?.Before[pair] ?? 1UL << Pairs[pair].From;

    public ulong After(int pair) => Paths?.After[pair] ?? 1UL << Pairs[pair].To;

    /// <summary>The codes that start a history whose state is hidden.</summary>
    public HashSet<int> Starts() => Paths is null
        ? []
        : [.. Pairs.Where((_, i) => Paths.Openings[i] == Opening.Fresh).Select(pair => pair.From + CodeShift)];

    /// <summary>An error that first says which rows were lost, since they are the likelier cause.</summary>
    public DeteriorationException Refusal(string message) => new(string.Join(' ', [
        .. LeftOut.Where(rows => rows.Count > Pairs.Length / 10).Select(rows => $"{Format.Count(rows.Count)} left out: {rows.Reason}."),
        message]));

    /// <summary>Some of the pairs. Where states are hidden, they must make whole histories.</summary>
    public PairSet Select(int[] kept)
    {
        return this with
        {
            Pairs = Pick(Pairs),
            Columns = Array.ConvertAll(Columns, Pick),
            Ends = Ends is null ? null : Pick(Ends),
            Paths = Paths is null ? null : new(Pick(Paths.Kept), Pick(Paths.Openings), Pick(Paths.Before), Pick(Paths.After), []),
        };

        T[] Pick<T>(T[] all) => Array.ConvertAll(kept, i => all[i]);
    }

    public double[] TermsOf(int pair) => Array.ConvertAll(Columns, column => column[pair]);

    /// <summary>The columns, with each clock's value over the pair in place of its reading.</summary>
    public double[][] Values(HazardDesign design) =>
    [
        .. Columns[..design.FirstClock],
        .. design.Clocks.Select((clock, k) => Pairs.Select((pair, i) => clock.ValueOver(Columns[design.FirstClock + k][i], pair.Interval)).ToArray()),
    ];

    /// <summary>Each term's mean and range.</summary>
    public Typical[] Typicals(HazardDesign design) => Array.ConvertAll(Values(design), column => Typical.Of(column));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanInterval()
    {
        var sum = 0.0;
        foreach (ref var pair in Pairs.AsSpan())
        {
            sum += pair.Interval;
        }

        return sum > 0 ? sum / Pairs.Length : 1;
    }

    /// <summary>Groups the pairs that have the same ratings, interval and terms.</summary>
    /// <param name="joinStays">Whether pairs with no change of rating need not have the same interval.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Groups Distinct(bool joinStays = false)
    {
        Memory.Reclaim(Pairs.Length);
        var (moves, intervals) = (new double[Pairs.Length], new double[Pairs.Length]);
        for (var i = 0; i < Pairs.Length; i++)
        {
            ref var pair = ref Pairs[i];
            moves[i] = (pair.From * 128) + pair.To;
            intervals[i] = joinStays && pair.From == pair.To ? 0 : pair.Interval;
        }

        return Groups.Find(Pairs.Length, [moves, intervals, .. Columns]);
    }

    /// <summary>Equal for the same pairs, in any order and any process.</summary>
    public long Fingerprint() => Pairs.Aggregate(0L, (sum, pair) =>
    {
        var bits = (BitConverter.DoubleToUInt64Bits(pair.Interval) + (ulong)((pair.From * 128) + pair.To)) * 0x9E3779B97F4A7C15;
        return sum + (long)(BitOperations.RotateLeft(bits, 31) * 0xBF58476D1CE4E5B9);
    });
}
