using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>A stock's spending and ratings, year by year, under each of several policies.</summary>
public sealed class RepairForecast : Result
{
    private readonly StockForecast stock;

    internal RepairForecast(RepairProblem problem, StockForecast stock, RepairPolicy[] policies, int years, double? budget)
    {
        if (years is < 1 or > 500)
        {
            throw new DeteriorationException($"The forecast must reach from 1 to 500 years ahead, not {Format.Count(years)}.");
        }

        (Problem, this.stock, Years, Budget) = (problem, stock, years, budget);
        var work = Projections(stock.KindsAt(problem.Fit.Estimation.Point)).Sum(each => each.Work);

        // A stock of many kinds gets fewer draws, so that a forecast takes a second or two.
        var (steps, fewest) = problem.Fit.Design.Clocks.Length == 0 ? (1, 200) : (years, 50);
        var mostDraws = (int)Math.Clamp(1e9 / (work + (5000.0 * steps * stock.KindCount)), fewest, problem.Fit.MostDraws);
        var drawn = new DrawnCosts<StockFuture[]>(problem.Fit, Run, mostDraws);
        var cheapest = drawn.ProbabilityLeast(draw => Array.ConvertAll(draw, future => future.DiscountedCost));
        var soundest = drawn.ProbabilityLeast(draw => Array.ConvertAll(draw, future => future.Shares[^1]));
        Courses = [.. policies.Select((policy, i) => new RepairCourse(this, policy, part => drawn.Map(draw => part(draw[i])), cheapest[i], soundest[i]))];

        StockProjection[] Projections(StockKind[] kinds) =>
            Array.ConvertAll(policies, policy => new StockProjection(problem, kinds, stock.Count, policy, years, budget));

        StockFuture[] Run(double[] point)
        {
            var kinds = stock.KindsAt(point);
            var projections = Projections(kinds);
            var byRounds = projections.Select(each => each.RoundsPerYear).Distinct()
                .ToDictionary(rounds => rounds, rounds => StockProjection.Step.Of(problem, kinds, rounds, years));
            return Array.ConvertAll(projections, each => each.Run(byRounds[each.RoundsPerYear], problem.Readings(point)));
        }
    }

    /// <summary>The forecast under each policy, in the order given.</summary>
    public IReadOnlyList<RepairCourse> Courses { get; }

    internal RepairProblem Problem { get; }

    internal int Years { get; }

    internal double? Budget { get; }

    internal string Subject => Format.Count(stock.Count, "asset") + (Budget is { } budget ? $", with a budget of {Format.Plain(budget)} per {Problem.Fit.TimeUnit[..^1]}" : "");

    /// <summary>The forecast under one policy, by its name.</summary>
    public RepairCourse this[string name] => Courses.FirstOrDefault(course => course.Policy.Name == name)
        ?? throw new DeteriorationException($"There is no policy '{name}'. The policies are {Format.List(Courses.Select(course => course.Policy.Name))}.");

    internal IEnumerable<Block> Footnotes(IEnumerable<RepairCourse> courses) => [
        .. Problem.NeglectWarnings(courses.Select(course => course.Policy)),
        .. Tally.Describe(stock.Assets.LeftOut),
        .. Problem.Footnotes(
            $"Costs are expected values for the whole stock, {stock.Assets.Basis}. An equal part of it is inspected each {Problem.Fit.TimeUnit[..^1]}."
                + (Budget is null ? "" : " A repair that the budget cannot pay for waits until the asset's next inspection."),
            RepairLimits.OfStock(Problem.Fit))];

    internal override Report Describe() => new($"{Format.Count(Years, Problem.Fit.TimeUnit[..^1])} of repairs to {Subject}", [
        new Table(
            ["policy", "mean spending", "discounted cost", "probability cheapest", $"in {Problem.Labels[^1]} at the end, %", $"probability fewest in {Problem.Labels[^1]}"],
            [.. Courses.Select(each => new Cell[]
            {
                each.Policy.Name, each.MeanSpending, each.DiscountedCost, Cell.Fixed(each.ProbabilityCheapest, 2),
                RepairOutcome.Percent(each.Ratings.Shares[^1][^1]), Cell.Fixed(each.ProbabilityFewestWorst, 2),
            })]),
        new Note("Costs stop at the end of the forecast, so read them together with the state that the stock is left in."),
        .. Footnotes(Courses)]);
}
