using Deterioration.Lifetimes;

namespace Deterioration.Policies;

/// <summary>The long-run cost and the risk of each policy, averaged over one or more lifetime distributions.</summary>
internal sealed class PolicyCosts
{
    // The renewal density of a Weibull distribution has its highest peak, and the batch cost its deepest dip, within this many characteristic lives.
    private const double Lives = 2;
    private const int MostSteps = 200;

    private readonly FleetTerms terms;

    /// <summary>Finds the best policy.</summary>
    /// <param name="terms">The costs and the limit.</param>
    /// <param name="draws">The failures under each distribution.</param>
    /// <param name="candidates">The batch intervals to try, in inspections, rising from 1.</param>
    public PolicyCosts(FleetTerms terms, InspectedRenewals[] draws, IEnumerable<double> candidates)
    {
        this.terms = terms;
        var (peak, cheapest) = (0.0, double.PositiveInfinity);
        foreach (var n in candidates)
        {
            var (share, cost) = (0.0, 0.0);
            foreach (var draw in draws)
            {
                (share, cost) = (share + draw.At(n), cost + Batch(draw, n));
            }

            peak = Math.Max(peak, share / draws.Length);
            if (peak <= terms.RiskLimit && cost / draws.Length < cheapest)
            {
                (Inspections, cheapest, BatchRisk) = (n, cost / draws.Length, peak);
            }
        }

        OneByOneRisk = Math.Max(peak, draws.Average(draw => draw.LongRunShare));
        Policy = OneByOneRisk <= terms.RiskLimit && draws.Average(OneByOne) <= cheapest ? FleetPolicy.OneByOne : Inspections is null ? FleetPolicy.Neither : FleetPolicy.Batch;
    }

    public FleetPolicy Policy { get; }

    /// <summary>The cheapest batch interval within the risk limit, in inspections, if there is one.</summary>
    public double? Inspections { get; }

    public double BatchRisk { get; }

    public double OneByOneRisk { get; }

    public static InspectedRenewals Solve(FleetTerms terms, LifeCurve life) => new(life, terms.InspectionInterval, Lives * life.AgeAt(1), MostSteps);

    /// <summary>The best policy if the lifetime distribution were known.</summary>
    public static PolicyCosts Known(FleetTerms terms, InspectedRenewals draw) =>
        new(terms, [draw], Enumerable.Range(1, draw.Steps).Select(step => step * draw.Stride).Prepend(1));

    /// <summary>The policy of least expected cost whose expected risk is within the limit.</summary>
    public static PolicyCosts Uncertain(FleetTerms terms, InspectedRenewals[] draws)
    {
        var (reach, candidates) = (draws.Select(draw => draw.Steps * draw.Stride).Order().ElementAt(draws.Length / 2), new List<double>());
        for (var n = 1.0; n <= reach; n = Math.Ceiling(n * 1.01))
        {
            candidates.Add(n);
        }

        return new(terms, draws, candidates);
    }

    /// <summary>The cost of a place for a unit of time.</summary>
    public double OneByOne(InspectedRenewals draw) => terms.OneByOneCost * draw.LongRunShare / terms.InspectionInterval;

    /// <summary>The same with a batch at every n-th inspection, which also replaces the failures found then.</summary>
    public double Batch(InspectedRenewals draw, double n) => (terms.BatchCost + (terms.OneByOneCost * draw.Through(n - 1))) / (n * terms.InspectionInterval);
}
