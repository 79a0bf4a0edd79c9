using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>A stock's spending and ratings, year by year, under one policy. Money is for the whole stock.</summary>
public sealed class RepairCourse : Result
{
    private readonly RepairForecast forecast;

    internal RepairCourse(RepairForecast forecast, RepairPolicy policy, Func<Func<StockFuture, double[]>, Estimate[]> map, double cheapest, double fewestWorst)
    {
        (this.forecast, Policy, ProbabilityCheapest, ProbabilityFewestWorst) = (forecast, policy, cheapest, fewestWorst);
        (Spending, Deferred) = (map(future => future.Spending), map(future => future.Deferred));
        (MeanSpending, DiscountedCost) = (map(future => [future.Spending.Average()])[0], map(future => [future.DiscountedCost])[0]);
        Ratings = new RatingDistribution(
            forecast.Problem.Fit, Title, [.. Enumerable.Range(0, forecast.Years + 1).Select(year => (double)year)], [.. map(future => future.Shares).Chunk(forecast.Problem.Size)]);
    }

    /// <summary>The policy.</summary>
    public RepairPolicy Policy { get; }

    /// <summary>What inspections and repairs cost in each year. Year 0 starts now.</summary>
    public IReadOnlyList<Estimate> Spending { get; }

    /// <summary>The cost of the repairs that each year's inspections call for and the budget cannot pay.</summary>
    public IReadOnlyList<Estimate> Deferred { get; }

    /// <summary>The mean of <see cref="Spending"/> over the years.</summary>
    public Estimate MeanSpending { get; }

    /// <summary>The present value of the spending and of the ratings' yearly costs, up to the end of the forecast.</summary>
    public Estimate DiscountedCost { get; }

    /// <summary>The share of the stock in each rating at the start of each year, before its repairs.</summary>
    public RatingDistribution Ratings { get; }

    /// <summary>The share of the fit's draws in which no other of the policies has a lower <see cref="DiscountedCost"/>.</summary>
    public double ProbabilityCheapest { get; }

    /// <summary>The share of the draws in which no other ends with fewer assets in the worst rating.</summary>
    public double ProbabilityFewestWorst { get; }

    private string Title => $"'{Policy.Name}' for {forecast.Subject}";

    internal override Report Describe() => new(Title, [
        new Table(
            [forecast.Problem.Fit.TimeUnit[..^1], "spending", "deferred", $"in {Ratings.Scale.Labels[^1]}, %"],
            [.. Spending.Select((spending, year) => new Cell[] { year, spending, Deferred[year], RepairOutcome.Percent(Ratings.Shares[year][^1]) })]),
        .. forecast.Footnotes([this])]);
}
