using Deterioration.Repairable;
using Deterioration.Reporting;
using MathNet.Numerics;

namespace Deterioration.Policies;

/// <summary>
/// Repair every failure at c₁, and replace the system at c₂ whenever it reaches age t. In the long run that costs
/// C(t) = (c₁ E N(t) + c₂) / t per unit time (Saito and Dohi's eq. 4).
/// </summary>
public sealed class PeriodicReplacement : Result
{
    private const int PointsInCurve = 120;

    /// <summary>The policy with its costs, in any one currency.</summary>
    /// <param name="repairCost">c₁.</param>
    /// <param name="replacementCost">c₂.</param>
    /// <param name="riskAversion">An optimum minimises C(t) plus this times <see cref="CostVariance"/>. It is in units of one over money.</param>
    public PeriodicReplacement(double repairCost, double replacementCost, double riskAversion = 0) => (RepairCost, ReplacementCost, RiskAversion) =
        (Check.Positive(repairCost, "The repair cost"), Check.Positive(replacementCost, "The replacement cost"), Check.NotNegative(riskAversion, "The risk aversion"));

    /// <summary>c₁.</summary>
    public double RepairCost { get; }

    /// <summary>c₂.</summary>
    public double ReplacementCost { get; }

    /// <summary>The weight of the variance in what an optimum minimises.</summary>
    public double RiskAversion { get; }

    internal string Terms => $"A repair costs {Format.Plain(RepairCost)} and a replacement {Format.Plain(ReplacementCost)}." +
        (RiskAversion > 0 ? $" The optimum minimises the cost plus {Format.Plain(RiskAversion)} times its variance." : "");

    /// <summary>C(t), the expected cost per unit time. An infinite interval means never replacing.</summary>
    public double Cost(TrendRenewalProcess process, double interval, RenewalMethod method = RenewalMethod.Exact) =>
        Cost(process, interval, age => process.ExpectedFailures(age, method));

    /// <summary>C(t), with its interval from the uncertainty of the parameters.</summary>
    public Estimate Cost(TrendRenewalFit fit, double interval) => fit.MapProcesses(process => [Cost(process, interval)])[0];

    /// <summary>V(t) = c₁² Var N(t) / t. Cycles are independent, each new system having a new factor, so the total cost over a long time T has variance V(t) T.</summary>
    public double CostVariance(TrendRenewalProcess process, double interval) => RepairCost * RepairCost * (double.IsPositiveInfinity(interval)
        ? process.Trend.FinalIntensity is > 0 and var rate ? VarianceOfNever(process, rate) : 0
        : process.FailureVariance(Check.Positive(interval, "The replacement interval")) / interval);

    /// <summary>The best of all intervals (eq. 6), or never replacing.</summary>
    public OptimalReplacement Optimum(TrendRenewalProcess process) => Optimum(process, RenewalMethod.Exact);

    /// <summary>The optimum by a given method. For an approximation it also reports the true cost of the interval, and the regret.</summary>
    public OptimalReplacement Optimum(TrendRenewalProcess process, RenewalMethod method) =>
        Optimum(process, age => process.ExpectedFailures(age, method), process.Renewal.RenewalFunction(method).IsExact ? null : RenewalFunction.Name(method));

    /// <summary>The optimum under an approximation to M(x) of your own. The search relies on its being at least 0, and at least x / μ - 2.</summary>
    public OptimalReplacement Optimum(TrendRenewalProcess process, Func<double, double> renewalFunction) => Optimum(
        process,
        age => process.OverFactors(age, x => renewalFunction(x) is var value && !double.IsNaN(value) ? value
            : throw new DeteriorationException($"The renewal function given has no value at {Format.Plain(x)}.")),
        "the renewal function given");

    /// <summary>The best interval, with the range over which the uncertainty of the parameters moves it.</summary>
    public OptimalReplacement Optimum(TrendRenewalFit fit)
    {
        var found = fit.MapProcesses(process =>
        {
            var interval = Search(process, age => process.ExpectedFailures(age));
            return [interval, Cost(process, interval), CostVariance(process, interval)];
        });
        return new OptimalReplacement(this, found[0], found[1], found[2], fit);
    }

    /// <summary>Each system's outlook, as by <see cref="TrendRenewalFit.Systems"/>, with the best interval for its own covariates and factor.</summary>
    public SystemOutlooks BySystem(TrendRenewalFit fit, double? horizon = null) =>
        new SystemForecaster(fit, horizon, process => Search(process, age => process.ExpectedFailures(age))).Run();

    /// <summary>C(t) over a range of intervals, by default around the optimum.</summary>
    public CostCurve Curve(TrendRenewalProcess process, double? from = null, double? to = null, RenewalMethod method = RenewalMethod.Exact)
    {
        var optimum = Optimum(process, method);
        var intervals = Grid(process, optimum, from, to);
        return new CostCurve(intervals, Array.ConvertAll(intervals, interval => Estimate.Exact(Cost(process, interval, method))), optimum);
    }

    /// <summary>C(t) with its band, by default around the optimum.</summary>
    public CostCurve Curve(TrendRenewalFit fit, double? from = null, double? to = null)
    {
        var optimum = Optimum(fit);
        var intervals = Grid(fit.Process, optimum, from, to);
        return new CostCurve(intervals, fit.MapProcesses(process => Array.ConvertAll(intervals, interval => Cost(process, interval))), optimum);
    }

    internal override Report Describe() => new("Periodic replacement", [
        new Formula(["C(t) = (c₁ E N(t) + c₂) / t"]), new Table(["repair cost", "replacement cost", "risk aversion"], [[RepairCost, ReplacementCost, RiskAversion]])]);

    /// <summary>Whether never replacing is best. It cannot be where failures speed up without end.</summary>
    internal bool NeverPays(TrendRenewalProcess process) =>
        double.IsFinite(process.Trend.FinalIntensity) && double.IsInfinity(Search(process, age => process.ExpectedFailures(age)));

    // A system that is never replaced keeps its factor, whose effect does not average out.
    private static double VarianceOfNever(TrendRenewalProcess process, double rate) =>
        process.FactorVariance > 0 ? double.PositiveInfinity : rate * process.Renewal.Variance / Math.Pow(process.Renewal.Mean, 3);

    private double Cost(TrendRenewalProcess process, double interval, Func<double, double> failures) => double.IsPositiveInfinity(interval)
        ? RepairCost * process.Trend.FinalIntensity / process.Renewal.Mean
        : ((RepairCost * failures(Check.Positive(interval, "The replacement interval"))) + ReplacementCost) / interval;

    private double Objective(TrendRenewalProcess process, double interval, Func<double, double> failures) =>
        Cost(process, interval, failures) + (RiskAversion > 0 ? RiskAversion * CostVariance(process, interval) : 0);

    private double Search(TrendRenewalProcess process, Func<double, double> failures) =>
        new IntervalSearch(process, RepairCost, ReplacementCost, interval => Objective(process, interval, failures)).Minimize();

    private OptimalReplacement Optimum(TrendRenewalProcess process, Func<double, double> failures, string? approximation)
    {
        var interval = Search(process, failures);
        var optimum = new OptimalReplacement(
            this, Estimate.Exact(interval), Estimate.Exact(Cost(process, interval, failures)), Estimate.Exact(CostVariance(process, interval)));
        if (approximation is null)
        {
            return optimum;
        }

        var (paid, least) = (Objective(process, interval, Exact), Objective(process, Search(process, Exact), Exact));
        return optimum.Approximated(approximation, Cost(process, interval), paid > least ? (paid / least) - 1 : 0);

        double Exact(double age) => process.ExpectedFailures(age);
    }

    private double[] Grid(TrendRenewalProcess process, OptimalReplacement optimum, double? from, double? to)
    {
        // With no optimum, the ages observed set the scale, or else the age by which repairs have cost as much as a replacement.
        var centre = !optimum.NeverReplace ? optimum.Interval.Value
            : optimum.OldestAge ?? (process.Trend.AgeAt(process.Renewal.Mean * (1 + (ReplacementCost / RepairCost))) is var age && double.IsFinite(age) ? age : -1 / process.Trend.Alpha);
        var last = Check.Positive(to ?? (2.5 * Math.Max(centre, from ?? 0)), "The longest interval");
        var first = Check.Positive(from ?? (last / 8), "The shortest interval");
        return first < last ? Generate.LinearSpaced(PointsInCurve, first, last) : throw new DeteriorationException("The shortest interval must be less than the longest.");
    }
}
