using System.Numerics;
using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// Histories as a model can use them: each step from one visit to the next with its covariates, and each visit with the
/// hidden ratings that are possible. A step that is forbidden or lacks a covariate is left out, and the history starts afresh.
/// </summary>
internal sealed class HistorySet
{
    private const string ForbiddenReason = "no hidden history leads to this rating";

    private readonly List<int> forbidden = [];

    private HistorySet(CriteriaInspections source, ConversionPattern pattern, int[] ends, Design design, IReadOnlyList<LeftOutRows>? leftOut = null)
    {
        (Source, Pattern, Possible, StepOf) = (source, pattern, new ulong[source.Visits.Length], new int[source.Visits.Length]);
        var kept = Restrict(ends, design.Kept);
        Steps = [.. kept.Select(place => ends[design.Kept[place]])];
        Columns = Array.ConvertAll(design.Columns, column => kept.Select(place => column[place]).ToArray());
        Spans = Groups.Find(Steps.Length, [Array.ConvertAll(Steps, Interval), .. Columns]);
        if (forbidden is [var first, ..] && source.Records.Options.Strict)
        {
            throw Tally.Refusal(Explain(first, withRow: true), ForbiddenReason);
        }

        LeftOut = leftOut ?? Tally.Sum(source.LeftOut, [.. design.LeftOut, .. forbidden.Take(1).Select(visit => new LeftOutRows(ForbiddenReason, forbidden.Count, Explain(visit, withRow: true)))]);
    }

    public CriteriaInspections Source { get; }

    public ConversionPattern Pattern { get; }

    public Visit[] Visits => Source.Visits;

    /// <summary>For each visit, a bit for each hidden rating that its whole history allows.</summary>
    public ulong[] Possible { get; }

    /// <summary>The visit at which each step ends.</summary>
    public int[] Steps { get; }

    /// <summary>For each visit, the step that ends at it; -1 where a history starts.</summary>
    public int[] StepOf { get; }

    /// <summary>One column for each term, over the steps.</summary>
    public double[][] Columns { get; }

    /// <summary>The steps that have the same interval and covariates.</summary>
    public Groups Spans { get; }

    public IReadOnlyList<LeftOutRows> LeftOut { get; }

    /// <summary>The visits that the pattern cannot reach from those before.</summary>
    public IReadOnlyList<int> Forbidden => forbidden;

    /// <summary>The old ratings that start a history of more than one visit.</summary>
    public HashSet<int> Starts => [.. Steps.Where(visit => StepOf[visit - 1] < 0 && Source.IsOld(Visits[visit - 1])).Select(visit => Visits[visit - 1].Rating)];

    public IEnumerable<string> Warnings => forbidden.Count == 0 ? Source.Warnings : Source.Warnings.Append(
        $"The conversion cannot explain {Format.Count(forbidden.Count, "inspection")} without a repair: {string.Join("; ", forbidden.Take(3).Select(visit => Explain(visit, withRow: false)))}" +
        $"{(forbidden.Count > 3 ? "; and more" : "")}. Each starts a new history. If these are no repairs, the pattern or the time of the change is wrong.");

    /// <summary>For a new fit.</summary>
    public static (HazardDesign Design, HistorySet Set) Bind(CriteriaInspections source, CovariateChoice covariates, ConversionChoice conversion)
    {
        ArgumentNullException.ThrowIfNull(source);
        var (pattern, ends) = (conversion.Bind(source.OldScale, source.Scale), Ends(source));
        var (hazards, design) = covariates.Bind(source.Scale, source.Records, Rows(source, ends));
        return (hazards, new HistorySet(source, pattern, ends, design));
    }

    /// <summary>For a fit that exists.</summary>
    public static HistorySet Bind(CriteriaInspections source, HazardDesign hazards, ConversionPattern pattern, IReadOnlyList<LeftOutRows>? savedLeftOut = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        source.RequireScales(pattern.OldScale, pattern.Scale);
        var ends = Ends(source);
        return new(source, pattern, ends, Design.Build(source.Records, hazards.Covariates, Rows(source, ends), source.Records.Options.Strict), savedLeftOut);
    }

    public static IEnumerable<int> Ratings(ulong bits)
    {
        for (; bits != 0; bits &= bits - 1)
        {
            yield return BitOperations.TrailingZeroCount(bits);
        }
    }

    public double Interval(int visit) => Visits[visit].Time - Visits[visit - 1].Time;

    public double[] TermsOf(int step) => Array.ConvertAll(Columns, column => column[step]);

    /// <summary>A step as a pair of these ratings.</summary>
    public Pair PairOf(int visit, int from, int to) => new(from, to, Interval(visit), Visits[visit].Asset, Visits[visit - 1].Row, Visits[visit].Row);

    /// <summary>The steps as pairs of plausible hidden ratings: for starting values, and for whatever needs only their covariates.</summary>
    public PairSet Guess()
    {
        var (ratings, stretch) = (new int[Visits.Length], (Pattern.Scale.Count - 1.0) / (Pattern.OldScale.Count - 1));
        foreach (var (i, visit) in Visits.Index())
        {
            // Alternate assets lean to either side, so that both parts of a split rating are used.
            var (least, target) = (StepOf[i] < 0 ? 0 : ratings[i - 1], (visit.Rating + (visit.Asset % 2 == 0 ? -0.4 : 0.4)) * stretch);
            ratings[i] = Nearest(Possible[i] >> least << least, target);
        }

        var pairs = Array.ConvertAll(Steps, visit => PairOf(visit, ratings[visit - 1], ratings[visit]));
        return new PairSet(Source.AsPairs(Pattern.Scale, pairs), pairs, Columns, LeftOut);
    }

    /// <summary>Equal for the same steps in the same order, in any process.</summary>
    public long Fingerprint() => Steps.Aggregate(1L, (hash, visit) =>
        (hash * 1_000_003) + (Visits[visit - 1].Rating * 128) + Visits[visit].Rating + BitConverter.DoubleToInt64Bits(Interval(visit)));

    /// <summary>"asset 7 at 2011, OK after old B".</summary>
    public string Explain(int visit, bool withRow) => (withRow ? Source.Records.Where(Visits[visit].Row) + ": " : "") +
        $"asset {Source.Histories.AssetNames[Visits[visit].Asset]} at {Source.When(Visits[visit])}, {Source.Label(Visits[visit])} after {Source.Label(Visits[visit - 1])}";

    /// <summary>The error for a history whose first rating is old, where a fit has no shares for it.</summary>
    public static DeteriorationException UnknownStart(CriteriaInspections source, Visit visit) => new(
        $"The history of asset {source.Histories.AssetNames[visit.Asset]} starts at {source.When(visit)} with {source.Label(visit)}, and this fit does not know " +
        "which new ratings lie behind such a start. Give build dates, or state it with the model's WithStart.");

    private static int Nearest(ulong bits, double target)
    {
        var (best, rest) = (BitOperations.TrailingZeroCount(bits), bits & (bits - 1));
        return rest != 0 && best + BitOperations.TrailingZeroCount(rest) < 2 * target ? Nearest(rest, target) : best;
    }

    private static int[] Ends(CriteriaInspections source) => [.. Enumerable.Range(0, source.Visits.Length).Where(source.Follows)];

    private static int[] Rows(CriteriaInspections source, int[] ends) => Array.ConvertAll(ends, visit => source.Visits[visit - 1].Row);

    private static ulong Bits(IEnumerable<int> ratings) => ratings.Aggregate(0UL, (bits, rating) => bits | (1UL << rating));

    // Ratings never improve, and stand still when no time passes. Returns the places, among the usable steps, of those that are allowed.
    private List<int> Restrict(int[] ends, int[] usable)
    {
        var behind = Pattern.Start.Select(old => Bits(Pattern.Conversion.Where(row => row.Columns.Contains(old.Rating)).Select(row => row.Rating))).ToArray();
        var atStart = Array.ConvertAll(Pattern.Start, old => Bits(old.Columns));
        var (kept, next) = (new List<int>(), 0);
        foreach (var (i, visit) in Visits.Index())
        {
            var (own, first) = Source.IsOld(visit) ? (behind[visit.Rating], atStart[visit.Rating]) : (1UL << (visit.Rating - behind.Length), 1UL << (visit.Rating - behind.Length));
            (Possible[i], StepOf[i]) = (first, -1);
            if (next == usable.Length || ends[usable[next]] != i)
            {
                continue;
            }

            if ((own & (Interval(i) > 0 ? ulong.MaxValue << BitOperations.TrailingZeroCount(Possible[i - 1]) : Possible[i - 1])) is not 0 and var reached)
            {
                (Possible[i], StepOf[i]) = (reached, kept.Count);
                kept.Add(next);
            }
            else
            {
                forbidden.Add(i);
            }

            next++;
        }

        for (var i = Visits.Length - 1; i > 0; i--)
        {
            Possible[i - 1] &= StepOf[i] < 0 ? ulong.MaxValue : Interval(i) > 0 ? ulong.MaxValue >> BitOperations.LeadingZeroCount(Possible[i]) : Possible[i];
        }

        return kept;
    }
}
