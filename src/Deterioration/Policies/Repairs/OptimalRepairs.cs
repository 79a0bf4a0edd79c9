using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>
/// The cheapest action for each rating. For a maximum-likelihood fit it is the optimum at the estimates. For a posterior it has the
/// least mean cost of the policies that are optimal in some draw.
/// </summary>
public sealed class OptimalRepairs : Result
{
    private const int MostCandidates = 20, CandidatesShown = 5;

    private readonly RepairProblem problem;
    private readonly CostCriterion criterion;
    private readonly RepairAction[] rule;
    private readonly Estimate[] costs;
    private readonly double[] agreement;
    private readonly string title;

    internal OptimalRepairs(RepairProblem problem, RatingForecast asset, double interval, CostCriterion criterion)
    {
        (this.problem, this.criterion, title) = (problem, criterion, asset.Titled("Optimal repairs"));
        var optima = new DrawnCosts<RepairAction[]>(problem.Fit, Optimum);
        var same = EqualityComparer<RepairAction[]>.Create((a, b) => a!.SequenceEqual(b!), each => each.Aggregate(0, HashCode.Combine));
        var rules = optima.Draws.CountBy(each => each, same).OrderByDescending(each => each.Value).Take(MostCandidates).Select(each => each.Key)
            .Prepend(Optimum(problem.Fit.Estimation.Point)).Distinct(same).ToArray();

        // Long-run costs tie where rules differ only in ratings that no asset returns to. The first rule is right about those too.
        var means = Evaluate(rules).Select(outcome => outcome.Cost.Value).ToList();
        rule = rules[means.FindIndex(mean => mean <= means.Min() * (1 + 1e-10))];
        Candidates = Evaluate([rule, .. rules.Zip(means).Where(each => each.First != rule).OrderBy(each => each.Second).Select(each => each.First)]);
        costs = problem.Fit.Map(point => problem.Cycle(asset, point, interval).Discounted(rule), average: true);
        agreement = [.. rule.Select((action, rating) => optima.Probability(draw => draw[rating] == action))];

        RepairAction[] Optimum(double[] point) => problem.Cycle(asset, point, interval).Optimum(criterion);

        RepairOutcome[] Evaluate(RepairAction[][] all) => RepairOutcome.Of(
            problem, asset, [.. all.Select((each, i) => problem.Policy(i == 0 ? "optimal" : $"rival {Format.Count(i)}", interval, each))], criterion,
            Array.ConvertAll(all, each => optima.Probability(draw => same.Equals(draw, each))), chosen: 0);
    }

    /// <summary>The optimal policy, named "optimal".</summary>
    public RepairPolicy Policy => Best.Policy;

    /// <summary>Its costs, and the probability that no other policy at this interval is cheaper.</summary>
    public RepairOutcome Best => Candidates[0];

    /// <summary>It and its rivals, cheapest first: the policies that are optimal in some of the fit's draws, or the 20 that most often are.</summary>
    public IReadOnlyList<RepairOutcome> Candidates { get; }

    // A rival whose probability rounds to 0 is only clutter.
    private List<RepairOutcome> Shown => [.. Candidates.Where(each => each == Best || each.ProbabilityBest >= 0.005).Take(CandidatesShown)];

    /// <summary>The name of the repair to make on finding a rating, or null to do nothing.</summary>
    public string? RepairAt(Rating rating) => rule[rating.On(problem.Fit.Scale)].Name;

    /// <summary>The present value of all costs of an asset that is found in a rating now, this inspection included.</summary>
    public Estimate DiscountedCostFrom(Rating rating) => costs[rating.On(problem.Fit.Scale)];

    internal override Report Describe() => new(title, [
        new Paragraph($"With inspections {problem.Span(Policy.Interval)} apart, these actions give the least {problem.Describe(criterion)}. "
            + "The worst rating is always repaired."),
        new Table(["rating found", "action", "rating after", "probability optimal", "discounted cost from here"], [.. rule.Select((action, rating) =>
            new Cell[] { problem.Labels[rating], action.Name ?? "do nothing", problem.Labels[action.To], Cell.Fixed(agreement[rating], 2), costs[rating] })]),
        new Table(
            ["repairs", "discounted cost", problem.AverageHeader, problem.WorstHeader, "probability optimal"],
            [.. Shown.Select(each =>
                new Cell[] { problem.Brief(each.Policy), each.DiscountedCost, each.AverageCost, RepairOutcome.Percent(each.WorstShare), Cell.Fixed(each.ProbabilityBest, 2) })],
            Shown.Count == 1 ? "The policy as a whole" : "The policy as a whole, and its closest rivals"),
        .. problem.Footnotes()]);
}
