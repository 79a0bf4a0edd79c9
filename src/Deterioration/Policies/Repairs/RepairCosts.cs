using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>
/// What an owner can do to an asset and what it costs, and the questions that follow. An asset is inspected at a fixed interval,
/// repaired at once according to the rating found, and then deteriorates by a fit's hazards. Costs are for one asset, in any one currency.
/// </summary>
/// <remarks>The repairs that a fit has estimated are not used, since they would be counted twice. Its jumps, phases and misreading are.</remarks>
public sealed class RepairCosts : Result
{
    /// <summary>Starts a price list with no repairs.</summary>
    /// <param name="inspection">The cost of inspecting one asset once.</param>
    /// <param name="discountRate">The yearly rate r: a cost t years ahead counts for 1 / (1 + r)ᵗ of itself.</param>
    public RepairCosts(double inspection, double discountRate = 0.04)
    {
        Inspection = RequireCost(inspection, "an inspection");
        DiscountRate = discountRate is >= 1e-9 and < 1 ? discountRate : throw new DeteriorationException(
            $"The discount rate must lie between 0 and 1, such as 0.04 for 4%, not {Format.Plain(discountRate)}. For no discounting, use CostCriterion.LongRunAverage.");
    }

    internal double Inspection { get; }

    internal double DiscountRate { get; }

    internal IReadOnlyList<(string Name, Rating From, Rating To, double Cost)> Repairs { get; private init; } = [];

    internal IReadOnlyList<(Rating Rating, double Cost)> YearlyCosts { get; private init; } = [];

    /// <summary>These costs, with a repair that takes an asset from one rating to a better one.</summary>
    public RepairCosts WithRepair(string name, Rating from, Rating to, double cost) => WithRepair(name, [from], to, cost);

    /// <summary>These costs, with a repair that applies to several ratings. It replaces any repair of that name at those ratings.</summary>
    public RepairCosts WithRepair(string name, IReadOnlyList<Rating> from, Rating to, double cost)
    {
        if (string.IsNullOrWhiteSpace(name) || from.Count == 0)
        {
            throw new DeteriorationException("A repair needs a name, and a rating that it applies to.");
        }

        RequireCost(cost, $"'{name}'");
        return new(Inspection, DiscountRate) { Repairs = [.. Repairs, .. from.Select(rating => (name, rating, to, cost))], YearlyCosts = YearlyCosts };
    }

    /// <summary>These costs, with a cost for each year that an asset spends in a rating, seen or not: delays to traffic, say, or risk.</summary>
    public RepairCosts WithYearlyCost(Rating rating, double cost) =>
        new(Inspection, DiscountRate) { Repairs = Repairs, YearlyCosts = [.. YearlyCosts, (rating, RequireCost(cost, $"a year in rating {rating}"))] };

    /// <summary>The cheapest action for each rating. An asset found in the worst rating is always repaired.</summary>
    /// <param name="asset">The kind of asset: <c>fit.At(...)</c> or <c>fit.AtMeans()</c>.</param>
    /// <param name="interval">The years between inspections.</param>
    /// <param name="criterion">The cost to minimise.</param>
    public OptimalRepairs Optimal(RatingForecast asset, double interval, CostCriterion criterion = CostCriterion.Discounted) =>
        new(new RepairProblem(this, asset.Fit), asset, RepairPolicy.RequireInterval(interval), criterion);

    /// <summary>The cheapest inspection interval, with its repairs, that keeps the share of assets found in the worst rating within a limit.</summary>
    /// <param name="asset">The kind of asset.</param>
    /// <param name="worstShare">The limit on the long-run share that inspections find in the worst rating, such as 0.01. 1 sets none.</param>
    /// <param name="intervals">The intervals to try. Default: 1 to 10 years.</param>
    /// <param name="criterion">The cost to minimise.</param>
    /// <param name="certainty">How sure it must be, given the fit's uncertainty, that the limit is kept.</param>
    public InspectionChoice BestInterval(
        RatingForecast asset, double worstShare, IEnumerable<double>? intervals = null, CostCriterion criterion = CostCriterion.Discounted, double certainty = 0.95) =>
        new(new RepairProblem(this, asset.Fit), asset, worstShare, intervals ?? [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], criterion, certainty);

    /// <summary>The costs of policies side by side, and the probability that each is the cheapest of them.</summary>
    public RepairComparison Compare(RatingForecast asset, IEnumerable<RepairPolicy> policies, CostCriterion criterion = CostCriterion.Discounted) =>
        new(new RepairProblem(this, asset.Fit), asset, RepairPolicy.RequireDistinct(policies), criterion);

    /// <summary>Spending and ratings year by year under each policy, from today's stock. An equal part of the stock is inspected each year.</summary>
    /// <param name="stock">The assets: <c>fit.Stock()</c>, or <c>fit.At(...).Stock(counts)</c>.</param>
    /// <param name="policies">The policies. An interval must be a whole number of years, or a year divided by a whole number.</param>
    /// <param name="years">How far ahead.</param>
    /// <param name="budget">The most that can be spent on the whole stock in a year. A repair that it cannot pay for waits until the next inspection.</param>
    public RepairForecast Forecast(StockForecast stock, IEnumerable<RepairPolicy> policies, int years = 50, double? budget = null) =>
        new(new RepairProblem(this, stock.Fit), stock, RepairPolicy.RequireDistinct(policies), years, budget);

    internal override Report Describe() => new("Repair costs", [
        new Table(["repair", "from rating", "to rating", "cost"], [.. Repairs.GroupBy(repair => (repair.Name, repair.From)).Select(same => same.Last())
            .GroupBy(repair => (repair.Name, repair.To, repair.Cost), repair => repair.From.ToString())
            .Select(same => new Cell[] { same.Key.Name, Format.List(same), same.Key.To.ToString(), new(Format.Plain(same.Key.Cost), same.Key.Cost) })]),
        new Paragraph($"An inspection costs {Format.Plain(Inspection)}. "
            + string.Concat(YearlyCosts.GroupBy(each => each.Rating).Select(same => $"A year in rating {same.Key} costs {Format.Plain(same.Last().Cost)}. "))
            + $"The discount rate is {Format.Plain(100 * DiscountRate)}%.")]);

    private static double RequireCost(double cost, string of) =>
        cost is >= 0 and < 1e100 ? cost : throw new DeteriorationException($"The cost of {of} must be a finite number, zero or more, not {Format.Plain(cost)}.");
}
