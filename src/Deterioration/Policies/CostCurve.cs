using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>The expected cost per unit time of a <see cref="PeriodicReplacement"/>, over a range of intervals.</summary>
public sealed class CostCurve : Result
{
    internal CostCurve(double[] intervals, Estimate[] costs, OptimalReplacement optimum) => (Intervals, Costs, Optimum) = (intervals, costs, optimum);

    /// <summary>The replacement intervals, evenly spaced.</summary>
    public IReadOnlyList<double> Intervals { get; }

    /// <summary>The cost at each.</summary>
    public IReadOnlyList<Estimate> Costs { get; }

    /// <summary>The best of all intervals, inside this range or not.</summary>
    public OptimalReplacement Optimum { get; }

    internal override Report Describe() => new("Cost of periodic replacement", [
        new Table(["interval", "cost per unit time"], [.. Intervals.Zip(Costs, (interval, cost) => new Cell[] { interval, cost })]), .. Optimum.Remarks()]);
}
