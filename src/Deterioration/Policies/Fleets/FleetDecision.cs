using Deterioration.Lifetimes;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>The better way to replace one type of device: the policy of least expected cost among those whose expected risk is within the limit.</summary>
public sealed class FleetDecision : Result
{
    // Enough for a probability with a Monte Carlo error of about 0.02.
    private const int MostDraws = 600;

    internal FleetDecision(DeviceType type, FleetTerms terms)
    {
        (Type, Terms) = (type, terms);
        var draws = Array.ConvertAll(type.Thinned(MostDraws), life => PolicyCosts.Solve(terms, life));
        var (best, known) = (PolicyCosts.Uncertain(terms, draws), Array.ConvertAll(draws, draw => PolicyCosts.Known(terms, draw)));
        (Policy, BatchInterval) = (best.Policy, best.Policy == FleetPolicy.Batch ? best.Inspections * terms.InspectionInterval : null);
        Probability = known.Count(each => each.Policy == Policy) / (double)draws.Length;
        OneByOneCost = type.Summarise(Array.ConvertAll(draws, best.OneByOne), null, average: true);
        BatchCost = best.Inspections is { } n ? type.Summarise(Array.ConvertAll(draws, draw => best.Batch(draw, n)), null, average: true) : null;
        (OneByOneRisk, BatchRisk) = (best.OneByOneRisk, best.Inspections is null ? null : best.BatchRisk);
    }

    /// <summary>The type.</summary>
    public DeviceType Type { get; }

    /// <summary>The better policy.</summary>
    public FleetPolicy Policy { get; }

    /// <summary>The time between batches, a multiple of the inspection interval. Null unless the policy is batch.</summary>
    public double? BatchInterval { get; }

    /// <summary>The probability that this policy would be the one chosen if the type's lifetime distribution were known.</summary>
    public double Probability { get; }

    /// <summary>The long-run cost of one-by-one replacement, for one device and unit of time.</summary>
    public Estimate OneByOneCost { get; }

    /// <summary>The same for batches at the best interval within the risk limit. Null if there is none.</summary>
    public Estimate? BatchCost { get; }

    /// <summary>The largest expected share that an inspection finds failed under one-by-one replacement.</summary>
    public double OneByOneRisk { get; }

    /// <summary>The same for the batches of <see cref="BatchCost"/>.</summary>
    public double? BatchRisk { get; }

    internal FleetTerms Terms { get; }

    internal static string Words(FleetPolicy policy) => policy switch
    {
        FleetPolicy.OneByOne => "one by one",
        FleetPolicy.Batch => "batch",
        _ => "inspect more often",
    };

    internal static Report Describe(IReadOnlyList<FleetDecision> decisions)
    {
        var terms = decisions[0].Terms;
        var counts = decisions.CountBy(decision => decision.Policy).OrderBy(count => count.Key).Select(count => $"{Words(count.Key)}, {Format.Count(count.Value, "type")}");
        return new Report("Batch or one-by-one replacement", [
            new Paragraph($"A device costs {Format.Plain(terms.OneByOneCost)} to replace by itself and {Format.Plain(terms.BatchCost)} in a batch. " +
                $"The inspection interval is {Format.Plain(terms.InspectionInterval)}" +
                (terms.RiskLimit < 1 ? $", and no inspection may expect to find more than {Format.Plain(100 * terms.RiskLimit)}% failed." : ".") +
                (decisions.Count > 1 ? $" Chosen: {string.Join("; ", counts)}." : "")),
            new Table(
                ["type", "policy", "batch interval", "P(better)", "one-by-one cost", "batch cost", "one-by-one risk", "batch risk"],
                [.. decisions.Select(each => new Cell[]
                {
                    each.Type.Name, Words(each.Policy), each.BatchInterval is { } interval ? new Cell(Format.Plain(interval), interval) : Cell.Empty,
                    Cell.Fixed(each.Probability, 2), DeviceTypes.Brief(each.OneByOneCost), each.BatchCost is { } cost ? DeviceTypes.Brief(cost) : Cell.Empty,
                    Cell.Fixed(each.OneByOneRisk, 3), Cell.Fixed(each.BatchRisk, 3),
                })]),
            new Note("Costs are for one device and unit of time, in the long run. Risk is the largest expected share found failed at one inspection. " +
                "P(better) is the probability that the policy would be chosen if the type's lifetime distribution were known."),
            .. decisions[0].Type.Footnotes(average: true)]);
    }

    internal override Report Describe() => Describe([this]);
}
