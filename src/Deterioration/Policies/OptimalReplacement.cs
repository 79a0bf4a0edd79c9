using Deterioration.Repairable;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>The best interval of a <see cref="PeriodicReplacement"/>, and what it costs.</summary>
public sealed class OptimalReplacement : Result
{
    private readonly TrendRenewalFit? fit;
    private readonly Lazy<double> shareNever;

    internal OptimalReplacement(PeriodicReplacement policy, Estimate interval, Estimate cost, Estimate variance, TrendRenewalFit? fit = null)
    {
        (Policy, this.fit) = (policy, fit);
        (Interval, Cost, CostVariance, TrueCost) = (interval, cost, variance, cost.Value);
        shareNever = new(() => fit?.ShareOfDraws(policy.NeverPays) ?? (NeverReplace ? 1 : 0));
    }

    /// <summary>τ*. It is infinite if the system is best never replaced, and its upper limit is if that cannot be ruled out.</summary>
    public Estimate Interval { get; }

    /// <summary>C(τ*), the expected cost per unit time; under an approximation, that approximation's own figure.</summary>
    public Estimate Cost { get; }

    /// <summary>The long-run variance of the cost per unit time at τ*, from the randomness of failures.</summary>
    public Estimate CostVariance { get; }

    /// <summary>Whether no finite interval beats repairing for ever. <see cref="Cost"/> is then the limit of C.</summary>
    public bool NeverReplace => double.IsInfinity(Interval.Value);

    /// <summary>The share of a fit's draws in which the system is best never replaced.</summary>
    public double ShareNeverReplace => shareNever.Value;

    /// <summary>What the interval costs under the exact renewal function.</summary>
    public double TrueCost { get; private init; }

    /// <summary>How much worse an approximation's interval truly is than the best one, as a share of the best. 0 for an exact method.</summary>
    public double Regret { get; private init; }

    internal PeriodicReplacement Policy { get; }

    internal double? OldestAge => fit?.Data?.OldestAge;

    private string? Approximation { get; init; }

    internal OptimalReplacement Approximated(string name, double trueCost, double regret) =>
        new(Policy, Interval, Cost, CostVariance) { Approximation = name, TrueCost = trueCost, Regret = regret };

    internal IEnumerable<Block> Remarks()
    {
        if (OldestAge is { } oldest && Interval.Value > oldest)
        {
            yield return new Warning($"No system was observed beyond age {Format.Significant(oldest)}, so this answer rests on the trend's continuing in the same form.");
        }

        if (double.IsInfinity(Interval.Upper) && ShareNeverReplace is > 0 and < 1)
        {
            yield return new Warning($"The data do not settle whether to replace at all: never replacing is best in {Format.Percent(ShareNeverReplace)} of the draws.");
        }

        foreach (var block in fit?.Subject().Concat(fit.Footnotes()) ?? [])
        {
            yield return block;
        }
    }

    internal override Report Describe()
    {
        List<Cell[]> rows = [["interval", Interval], ["cost per unit time", Cost], ["variance of cost per unit time", CostVariance]];
        if (Approximation is not null)
        {
            rows.AddRange([["true cost of this interval", TrueCost], ["regret, %", 100 * Regret]]);
        }

        var advice = NeverReplace
            ? $"Never replace: no interval costs less than repairing for ever, whose cost per unit time tends to {Format.Significant(Cost.Value)}."
            : $"Replace at age {Format.Significant(Interval.Value)}.";
        return new("Optimal periodic replacement" + (Approximation is null ? "" : $", by {Approximation}"), [
            new Paragraph($"{Policy.Terms} {advice}"), new Table(["quantity", "value"], rows), .. Remarks()]);
    }
}
