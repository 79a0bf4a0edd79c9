using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>Repair policies side by side, for one kind of asset.</summary>
public sealed class RepairComparison : Result
{
    internal RepairComparison(RepairProblem problem, RatingForecast asset, RepairPolicy[] policies, CostCriterion criterion) =>
        (Problem, Criterion, Title, Outcomes) = (problem, criterion, asset.Titled("Repair policies"), RepairOutcome.Of(problem, asset, policies, criterion));

    /// <summary>Each policy's costs, in the order given.</summary>
    public IReadOnlyList<RepairOutcome> Outcomes { get; }

    /// <summary>The cheapest by the criterion.</summary>
    public RepairOutcome Best => Outcomes.MinBy(outcome => outcome.Cost.Value)!;

    internal RepairProblem Problem { get; }

    internal CostCriterion Criterion { get; }

    internal string Title { get; }

    /// <summary>One policy's costs, by its name.</summary>
    public RepairOutcome this[string name] => Outcomes.FirstOrDefault(outcome => outcome.Policy.Name == name)
        ?? throw new DeteriorationException($"There is no policy '{name}'. The policies are {Format.List(Outcomes.Select(outcome => outcome.Policy.Name))}.");

    internal override Report Describe() => new(Title, [
        new Paragraph($"By {Problem.Describe(Criterion)}, the cheapest is '{Best.Policy.Name}'. Extra cost is measured from it."),
        new Table(
            ["policy", "interval", "discounted cost", Problem.AverageHeader, Problem.WorstHeader, "extra cost", "probability cheapest"],
            [.. Outcomes.Select(each => new Cell[]
            {
                each.Policy.Name, new(Format.Plain(each.Policy.Interval), each.Policy.Interval), each.DiscountedCost, each.AverageCost,
                RepairOutcome.Percent(each.WorstShare), each.ExtraCost, Cell.Fixed(each.ProbabilityBest, 2),
            })]),
        .. Problem.NeglectWarnings(Outcomes.Select(outcome => outcome.Policy)),
        .. Problem.Footnotes()]);
}
