using System.Collections;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>How fast one group, or one asset, worsens beside others with the same covariates.</summary>
public sealed record GroupFactor
{
    internal GroupFactor(string name, int pairs, Estimate factor, double chance) => (Name, Pairs, Factor, ChanceAmongFastest) = (name, pairs, factor, chance);

    /// <summary>Its name in the data.</summary>
    public string Name { get; }

    /// <summary>The number of its pairs of inspections.</summary>
    public int Pairs { get; }

    /// <summary>The median and the interval of what multiplies its rates of worsening. The mean over all such groups is 1.</summary>
    public Estimate Factor { get; }

    /// <summary>The probability that it is among the fastest tenth of those listed, rounded up to a whole number of them.</summary>
    public double ChanceAmongFastest { get; }
}

/// <summary>The factor of every group, or of every asset, the fastest first. <c>ToChart()</c> draws the ranking.</summary>
public sealed class GroupFactors : Result, IReadOnlyList<GroupFactor>
{
    private const int MostShown = 20;

    private readonly GroupFactor[] rows;

    internal GroupFactors(RatingFit fit, PairSet set)
    {
        var evidence = new FactorEvidence(fit.Layout, set);
        var groups = evidence.Groups;
        if (groups.Count == 0)
        {
            throw set.Refusal("There is no usable pair of inspections to learn a factor from.");
        }

        (Fit, FastestCount) = (fit, (groups.Count + 9) / 10);
        var draws = Draw(evidence, fit);
        var bars = Workers.Map(draws.Length, draw => Bar.Of(draws[draw], FastestCount));

        // Groups with the same pairs must get the same answer, so one speaks for all and their chances are pooled.
        var kinds = Enumerable.Range(0, groups.Count).GroupBy(group => evidence.KindOf[group]).Select(same => same.ToArray()).ToArray();
        var answers = Workers.Map(kinds.Length, kind => (
            Factor: Samples.Interval(Array.ConvertAll(draws, logs => Math.Exp(logs[kinds[kind][0]])), fit.Level),
            Chance: kinds[kind].Average(group => draws.Zip(bars, (logs, bar) => bar.ShareOf(logs[group])).Average())));
        rows =
        [
            .. from each in Enumerable.Range(0, groups.Count)
               let answer = answers[evidence.KindOf[each]]
               orderby answer.Factor.Value descending
               select new GroupFactor(groups.Names[each], groups.Pairs[each].Length, answer.Factor, answer.Chance),
        ];
    }

    /// <summary>The number of groups or assets.</summary>
    public int Count => rows.Length;

    internal RatingFit Fit { get; }

    internal FactorChoice Choice => Fit.Design.Factors!;

    /// <summary>How many make the fastest tenth.</summary>
    internal int FastestCount { get; }

    internal string Title => $"Factors by {Choice.Owner}";

    /// <summary>One, by its rank from 0.</summary>
    public GroupFactor this[int index] => rows[index];

    /// <summary>One, by name.</summary>
    public GroupFactor this[string name] => CellText.Find(rows.Select(row => row.Name), name) is >= 0 and var index ? rows[index]
        : throw new DeteriorationException(
            $"There is no {Choice.Owner} {CellText.Quote(name)} with a usable pair of inspections. Those that have one include {Format.List(rows.Select(row => row.Name), 5)}.");

    /// <inheritdoc/>
    public IEnumerator<GroupFactor> GetEnumerator() => rows.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Every group or asset, the fastest first.</summary>
    public override DataFrame ToDataFrame() => TableOf(rows).ToDataFrame();

    internal override Report Describe()
    {
        var isCut = Count > MostShown;
        var caption = isCut ? $"The {MostShown - 5} fastest and the 5 slowest of {Format.Count(Count)}. ToDataFrame() has all." : null;
        var (faster, slower) = (rows.Count(row => row.Factor.Lower > 1), rows.Count(row => row.Factor.Upper < 1));
        return new(Title, [
            new Paragraph($"Of {Format.Count(Count, Choice.Noun)}, the interval is wholly above 1 for {Format.Count(faster)} and wholly below it for {Format.Count(slower)}."),
            TableOf(isCut ? [.. rows[..(MostShown - 5)], .. rows[^5..]] : rows) with { Caption = caption },
            new Note($"A factor multiplies every rate of worsening, beyond what the covariates explain; 1 is the mean. The fastest tenth is " +
                $"{Format.Count(FastestCount, Choice.Noun)}. One with few pairs stays close to the usual factor, with a wide interval."),
            .. FactorWords.Limits(Fit, "what each one's inspections leave unknown of its factor", average: false),
            .. Fit.Footnotes().OfType<Warning>()]);
    }

    // Joint draws of the log factors, since a rank depends on all of them. Single precision halves the memory for a large stock.
    private static float[][] Draw(FactorEvidence evidence, RatingFit fit)
    {
        using var supervision = new Supervision("Ranking", 0, null, default);
        var wanted = Math.Clamp(4_000_000 / evidence.Groups.Count, 200, 8000);
        var points = fit.Thinned(Math.Min(wanted, evidence.Affordable(fit).Length));
        var draws = Workers.Map(points.Length, i =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            var (beliefs, random) = (evidence.At(points[i]), new RandomStream(0, i));
            return Enumerable.Range(0, wanted / points.Length)
                .Select(_ => Array.ConvertAll(evidence.KindOf, kind => (float)beliefs[kind].Quantile(random.Uniform()))).ToArray();
        });
        return [.. draws.SelectMany(each => each)];
    }

    private Table TableOf(GroupFactor[] shown) => new(
        [Choice.Owner, "pairs", "factor", "chance of being among the fastest tenth"],
        [.. shown.Select(row => new Cell[] { row.Name, row.Pairs, Cell.Of(row.Factor, 2), Cell.Fixed(row.ChanceAmongFastest, 2) })]);

    // The slowest log factor among the fastest in one draw. Those that equal it, as all do where σ is 0, share the places left.
    private readonly record struct Bar(float Log, double ShareOfEqual)
    {
        public static Bar Of(float[] logs, int places)
        {
            float[] sorted = [.. logs];
            Array.Sort(sorted);
            var log = sorted[^places];
            var (first, last) = (Array.IndexOf(sorted, log), Array.LastIndexOf(sorted, log));
            return new(log, (last + 1.0 - (sorted.Length - places)) / (last + 1 - first));
        }

        public double ShareOf(float log) => log > Log ? 1 : log == Log ? ShareOfEqual : 0;
    }
}
