using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The pairs that a model can use, with their covariates.</summary>
/// <param name="Source">The inspections that they come from.</param>
/// <param name="Pairs">Those whose covariates are usable.</param>
/// <param name="Columns">One column for each term, over these pairs.</param>
/// <param name="LeftOut">Everything left out, by the reader and for its covariates.</param>
internal sealed record PairSet(Inspections Source, Pair[] Pairs, double[][] Columns, IReadOnlyList<LeftOutRows> LeftOut)
{
    /// <summary>For a new fit.</summary>
    public static (HazardDesign Design, PairSet Pairs) Bind(Inspections inspections, CovariateChoice choice)
    {
        var (hazards, rows) = choice.Bind(inspections.Scale, inspections.Records, Rows(inspections));
        return (hazards, Of(inspections, rows));
    }

    /// <summary>For a fit that exists.</summary>
    public static PairSet Bind(Inspections inspections, HazardDesign design) =>
        Of(RequireScale(inspections, design.Scale), Design.Build(inspections.Records, design.Covariates, Rows(inspections), inspections.Options.Strict));

    public static Inspections RequireScale(Inspections inspections, RatingScale scale) => inspections.Scale.Labels.SequenceEqual(scale.Labels)
        ? inspections
        : throw new DeteriorationException($"These inspections are on the scale {inspections.Scale}, and the fit on {scale}. Read them with the fit's Scale.");

    /// <summary>An error that first says which rows were lost, since they are the likelier cause.</summary>
    public DeteriorationException Refusal(string message) => new(string.Join(' ', [
        .. LeftOut.Where(rows => rows.Count > Pairs.Length / 10).Select(rows => $"{Reporting.Format.Count(rows.Count)} left out: {rows.Reason}."),
        message]));

    public double[] TermsOf(int pair) => Array.ConvertAll(Columns, column => column[pair]);

    /// <summary>Groups the pairs that have the same ratings, interval and covariates.</summary>
    /// <param name="joinStays">Whether pairs with no change of rating need not have the same interval.</param>
    public Groups Distinct(bool joinStays = false)
    {
        Memory.Reclaim(Pairs.Length);
        var (moves, intervals) = (new double[Pairs.Length], new double[Pairs.Length]);
        for (var i = 0; i < Pairs.Length; i++)
        {
            ref var pair = ref Pairs[i];
            moves[i] = (pair.From * Source.Scale.Count) + pair.To;
            intervals[i] = joinStays && pair.From == pair.To ? 0 : pair.Interval;
        }

        return Groups.Find(Pairs.Length, [moves, intervals, .. Columns]);
    }

    /// <summary>Equal for the same pairs in the same order, in any process.</summary>
    public long Fingerprint() => Pairs.Aggregate(0L, (hash, pair) => (hash * 1_000_003) + (pair.From * 64) + pair.To + BitConverter.DoubleToInt64Bits(pair.Interval));

    private static int[] Rows(Inspections inspections)
    {
        Memory.Reclaim(inspections.Count);
        var rows = new int[inspections.Count];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = inspections.Pairs[i].Row;
        }

        return rows;
    }

    private static PairSet Of(Inspections inspections, Design rows) => new(
        inspections,
        rows.Kept.Length == inspections.Count ? inspections.Pairs : Array.ConvertAll(rows.Kept, i => inspections.Pairs[i]),
        rows.Columns,
        Tally.Sum(inspections.LeftOut, rows.LeftOut));
}
