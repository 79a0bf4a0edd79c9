using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>What a policy costs for one asset, among others that it is compared with.</summary>
public sealed class RepairOutcome : Result
{
    private readonly RepairProblem problem;
    private readonly CostCriterion criterion;

    private RepairOutcome(RepairProblem problem, CostCriterion criterion, RepairPolicy policy, Estimate[] figures, Estimate extraCost, double probabilityBest)
    {
        (this.problem, this.criterion, Policy, ExtraCost, ProbabilityBest) = (problem, criterion, policy, extraCost, probabilityBest);
        (DiscountedCost, AverageCost, WorstShare) = (figures[0], figures[1], figures[2]);
    }

    /// <summary>The policy.</summary>
    public RepairPolicy Policy { get; }

    /// <summary>The present value of all costs of a new asset, the first inspection being now.</summary>
    public Estimate DiscountedCost { get; }

    /// <summary>The cost per year in the long run.</summary>
    public Estimate AverageCost { get; }

    /// <summary>The long-run share of inspections that find the worst rating. Between inspections the share in that rating is lower.</summary>
    public Estimate WorstShare { get; }

    /// <summary>How much more it costs than the policy chosen, by the criterion. The interval is of the difference itself.</summary>
    public Estimate ExtraCost { get; }

    /// <summary>The share of the fit's draws in which it is the best. Among inspection intervals, in which its interval is.</summary>
    public double ProbabilityBest { get; }

    internal Estimate Cost => criterion == CostCriterion.Discounted ? DiscountedCost : AverageCost;

    /// <summary>Evaluates policies on the same draws.</summary>
    /// <param name="problem">The costs.</param>
    /// <param name="asset">The kind of asset.</param>
    /// <param name="policies">The policies.</param>
    /// <param name="criterion">The cost that they are ranked by.</param>
    /// <param name="probabilities">That each is the best, if they have more rivals than each other.</param>
    /// <param name="chosen">The one that extra costs are measured from. Default: the cheapest.</param>
    /// <param name="mostDraws">The draws that the probabilities came from.</param>
    internal static RepairOutcome[] Of(
        RepairProblem problem, RatingForecast asset, RepairPolicy[] policies, CostCriterion criterion,
        double[]? probabilities = null, int? chosen = null, int mostDraws = Fit.IntervalDraws)
    {
        var (rules, column) = (Array.ConvertAll(policies, problem.Rule), criterion == CostCriterion.Discounted ? 0 : 1);
        var drawn = new DrawnCosts<double[][]>(problem.Fit, Evaluate, mostDraws);
        var figures = drawn.Map(draw => [.. draw.SelectMany(each => each)]).Chunk(3).ToArray();
        var reference = chosen ?? figures.Index().MinBy(each => each.Item[column].Value).Index;
        var extra = drawn.Map(draw => Array.ConvertAll(draw, each => each[column] - draw[reference][column]));
        probabilities ??= drawn.ProbabilityLeast(draw => Array.ConvertAll(draw, each => each[column]));
        return [.. policies.Select((policy, i) => new RepairOutcome(problem, criterion, policy, figures[i], extra[i], probabilities[i]))];

        double[][] Evaluate(double[] point)
        {
            var (result, cycle) = (new double[rules.Length][], (RepairCycle?)null);
            for (var i = 0; i < rules.Length; i++)
            {
                cycle = i > 0 && policies[i].Interval == policies[i - 1].Interval ? cycle! : problem.Cycle(asset, point, policies[i].Interval);
                var (average, worstShare) = cycle.LongRun(rules[i]);
                result[i] = [cycle.Discounted(rules[i])[0], average, worstShare];
            }

            return result;
        }
    }

    internal static Cell Percent(Estimate share) => Cell.Of(new Estimate(100 * share.Value, 100 * share.Lower, 100 * share.Upper), share.Value < 0.001 ? 4 : 2);

    internal override Report Describe() => new($"Policy: {Policy.Name}", [
        new Paragraph($"Inspection interval: {problem.Span(Policy.Interval)}. Repairs: {Policy.Summary}."),
        new Table(["discounted cost", problem.AverageHeader, problem.WorstHeader], [[DiscountedCost, AverageCost, Percent(WorstShare)]]),
        .. problem.Footnotes()]);
}
