using Deterioration.Reporting;
using MathNet.Numerics.Statistics;

namespace Deterioration.Repairable;

/// <summary>One gap on the transformed time scale.</summary>
/// <param name="System">The system's name.</param>
/// <param name="Age">The age at the gap's end.</param>
/// <param name="TransformedGap">The growth of Λ over the gap.</param>
/// <param name="Value">-log(1 - F) of that: standard exponential if the model is right.</param>
/// <param name="IsOpen">Whether observation ended before the next failure, so that the whole gap is longer.</param>
public sealed record RenewalResidual(string System, double Age, double TransformedGap, double Value, bool IsOpen);

/// <summary>The gaps of a log on a fitted process's time scale, to check its renewal distribution and its trend.</summary>
public sealed class RenewalResiduals : Result
{
    internal RenewalResiduals(FailureLog log, TrendRenewalProcess process)
    {
        Values = [.. log.Gaps.Select(gap =>
        {
            var length = process.Trend.Cumulative(gap.To) - process.Trend.Cumulative(gap.From);
            return new RenewalResidual(log.Systems[gap.System].Name, gap.To, length, length > 0 ? -process.Renewal.LogSurvival(Math.Log(length)).Value : 0, gap.IsOpen);
        })];
        Successive = [.. Enumerable.Range(1, Values.Count - 1).Where(i => log.Gaps[i].From > 0 && !Values[i].IsOpen).Select(i => (Values[i - 1].Value, Values[i].Value))];
    }

    /// <summary>The residuals, system by system in order of age.</summary>
    public IReadOnlyList<RenewalResidual> Values { get; }

    /// <summary>The rank correlation of each completed gap with the one before it; null with fewer than 10 pairs. It should be near 0.</summary>
    public double? SerialCorrelation =>
        Successive.Count >= 10 && Correlation.Spearman(Successive.Select(pair => pair.Before), Successive.Select(pair => pair.After)) is var rho && !double.IsNaN(rho) ? rho : null;

    internal IReadOnlyList<(double Before, double After)> Successive { get; }

    /// <summary>Nelson and Aalen's cumulative hazard at each completed residual, which allows for the open ones. It should equal the residual.</summary>
    internal IEnumerable<(double Residual, Estimate Hazard)> CumulativeHazard()
    {
        var (hazard, variance) = (0.0, 0.0);
        foreach (var (rank, residual) in Values.OrderBy(each => each.Value).ThenBy(each => each.IsOpen).Index().Where(each => !each.Item.IsOpen))
        {
            var step = 1.0 / (Values.Count - rank);
            (hazard, variance) = (hazard + step, variance + (step * step));
            var factor = Math.Exp(1.96 * Math.Sqrt(variance) / hazard);
            yield return (residual.Value, new Estimate(hazard, hazard / factor, hazard * factor));
        }
    }

    internal override Report Describe() => new("Residuals on the transformed time scale", [
        new Table(
            ["system", "age", "gap in Λ", "residual", "ends with"],
            [.. Values.Select(each => new Cell[] { each.System, each.Age, each.TransformedGap, each.Value, each.IsOpen ? "end of observation" : "failure" })]),
        new Note("If the model is right, residuals are independent and standard exponential." +
            (SerialCorrelation is { } rho ? $" Successive ones have rank correlation {Format.Fixed(rho, 2)}, from {Format.Count(Successive.Count, "pair")}." : "")),
    ]);
}
