using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>
/// For each inspection interval, the cheapest repairs that keep the share found in the worst rating within a limit, and the best of these.
/// Under a limit policy iteration does not apply, so every policy is tried.
/// </summary>
public sealed class InspectionChoice : Result
{
    // Counts of policies times intervals: the most that are tried in every draw, and the most that are tried at all.
    private const int MostInEveryDraw = 4000, MostTried = 1_000_000;

    private readonly double certainty;
    private readonly int? chosen;
    private readonly bool screened;

    internal InspectionChoice(RepairProblem problem, RatingForecast asset, double limit, IEnumerable<double> choices, CostCriterion criterion, double certainty)
    {
        (Problem, Criterion, Title) = (problem, criterion, asset.Titled("Inspection interval"));
        (Limit, this.certainty) = (RequireShare(limit, "limit on the share in the worst rating", 0.01), RequireShare(certainty, "certainty", 0.95));
        double[] intervals = [.. choices.Select(RepairPolicy.RequireInterval).Distinct().Order()];
        var count = problem.Choices.Aggregate((double)intervals.Length, (product, actions) => product * actions.Length);
        if (count is 0 or > MostTried)
        {
            throw new DeteriorationException(count == 0 ? "Give at least one interval to try."
                : $"These repairs and intervals make {Format.Plain(count)} policies, and at most {Format.Count(MostTried)} can be tried. Give fewer of either.");
        }

        screened = count > MostInEveryDraw;
        var rules = Workers.Map(intervals.Length, i => screened ? Screen(asset, intervals[i]) : [.. problem.Rules()]);
        var mostDraws = Math.Clamp(1_000_000 / rules.Sum(each => each.Length), 250, Fit.IntervalDraws);
        var drawn = new DrawnCosts<(double Cost, double WorstShare)[][]>(problem.Fit, point => [.. intervals.Select((interval, i) =>
            problem.Cycle(asset, point, interval) is var cycle ? Array.ConvertAll(rules[i], rule => cycle.Judge(rule, criterion)) : [])], mostDraws);
        var picks = intervals.Select((_, i) => Pick(drawn, i)).ToArray();

        ProbabilitiesWithinLimit = Array.ConvertAll(picks, pick => pick.Within);
        chosen = picks.Index().Where(each => Keeps(each.Index)).OrderBy(each => each.Item.Cost).Select(each => (int?)each.Index).FirstOrDefault();
        Outcomes = RepairOutcome.Of(
            problem, asset, [.. intervals.Select((interval, i) => problem.Policy($"interval {Format.Plain(interval)}", interval, rules[i][picks[i].Rule]))], criterion,
            drawn.ProbabilityLeast(draw => Array.ConvertAll(draw, all => all.Min(each => each.WorstShare <= limit ? each.Cost : double.PositiveInfinity))), chosen, mostDraws);
    }

    /// <summary>For each interval, shortest first, the cheapest policy that keeps the limit; where none does, the one that comes closest.</summary>
    public IReadOnlyList<RepairOutcome> Outcomes { get; }

    /// <summary>For each of the <see cref="Outcomes"/>, the share of the fit's draws in which it keeps the limit.</summary>
    public IReadOnlyList<double> ProbabilitiesWithinLimit { get; }

    /// <summary>Whether any of the intervals keeps the limit with the certainty asked for.</summary>
    public bool IsFeasible => chosen is not null;

    /// <summary>The cheapest of those that do.</summary>
    /// <exception cref="DeteriorationException">None does.</exception>
    public RepairOutcome Best => chosen is { } index ? Outcomes[index] : throw new DeteriorationException(Failure);

    /// <summary>The best interval and its repairs.</summary>
    public RepairPolicy Policy => Best.Policy;

    internal RepairProblem Problem { get; }

    internal CostCriterion Criterion { get; }

    internal double Limit { get; }

    internal string Title { get; }

    private string Aim => $"the share found in rating {Problem.Labels[^1]} within {Format.Plain(100 * Limit)}%"
        + (Problem.Fit.Points.Length > 1 ? $" with probability {Format.Plain(certainty)}" : "");

    private string Failure => $"No policy at these intervals keeps {Aim}. Try shorter intervals, or repairs at better ratings.";

    internal bool Keeps(int index) => ProbabilitiesWithinLimit[index] >= certainty;

    internal override Report Describe() => new(Title, [
        IsFeasible
            ? new Paragraph($"The best interval is {Problem.Span(Policy.Interval)}, with {Policy.Summary}. "
                + (Limit < 1 ? $"Of the policies that keep {Aim}, it" : "It") + $" has the least {Problem.Describe(Criterion)}.")
            : new Warning(Failure),
        new Table(
            ["interval", "repairs", Problem.Describe(Criterion), Problem.WorstHeader, "probability within limit", "probability best", "verdict"],
            [.. Outcomes.Select((each, i) => new Cell[]
            {
                new(Format.Plain(each.Policy.Interval), each.Policy.Interval), Problem.Brief(each.Policy), each.Cost, RepairOutcome.Percent(each.WorstShare),
                Cell.Fixed(ProbabilitiesWithinLimit[i], 2), Cell.Fixed(each.ProbabilityBest, 2), i == chosen ? "best" : Keeps(i) ? "allowed" : "fails",
            })]),
        new Note("Each row has the cheapest repairs that keep the limit, or else those that come closest. \"Probability best\" is the chance that an owner "
            + "who knew the true hazards would choose that interval."
            + (screened ? " The policies are many, so only those that none beats in both cost and share, at the estimates or in one of ten draws, were tried in every draw." : "")),
        .. Problem.Footnotes()]);

    private static double RequireShare(double share, string what, double example) => share is > 0 and <= 1
        ? share
        : throw new DeteriorationException($"The {what} must be above 0 and at most 1, such as {Format.Plain(example)}, not {Format.Plain(share)}.");

    private (int Rule, double Cost, double Within) Pick(DrawnCosts<(double Cost, double WorstShare)[][]> drawn, int interval)
    {
        var all = drawn.Map(draw => Array.ConvertAll(draw[interval], each => each.Cost))
            .Select((cost, rule) => (Rule: rule, Cost: cost.Value, Within: drawn.Probability(draw => draw[interval][rule].WorstShare <= Limit))).ToList();
        return all.FindAll(each => each.Within >= certainty) is { Count: > 0 } allowed
            ? allowed.MinBy(each => each.Cost)
            : all.MinBy(each => (Math.Round(drawn.Draws.Average(draw => draw[interval][each.Rule].WorstShare), 12), each.Cost));
    }

    // Whatever the limit, the best rule at a point is one that no other beats there in both cost and share.
    private RepairAction[][] Screen(RatingForecast asset, double interval)
    {
        using var supervision = new Supervision("Screening policies", 0, null, default);
        var (rules, kept) = (Problem.Rules().ToArray(), new SortedSet<int>());
        foreach (var point in Problem.Fit.Thinned(10).Append(Problem.Fit.Estimation.Point).Distinct())
        {
            supervision.Token.ThrowIfCancellationRequested();
            var (cycle, least) = (Problem.Cycle(asset, point, interval), double.PositiveInfinity);
            foreach (var (index, (_, share)) in rules.Select(rule => cycle.Judge(rule, Criterion)).Index().OrderBy(each => each.Item))
            {
                if (!(share >= least))
                {
                    least = share;
                    kept.Add(index);
                }
            }
        }

        return [.. kept.Select(index => rules[index])];
    }
}
