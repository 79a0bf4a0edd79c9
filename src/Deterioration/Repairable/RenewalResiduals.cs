using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics.Statistics;

namespace Deterioration.Repairable;

/// <summary>One gap on the transformed time scale.</summary>
public sealed record RenewalResidual
{
    internal RenewalResidual(string system, double age, double transformedGap, double value, bool isOpen) =>
        (System, Age, TransformedGap, Value, IsOpen) = (system, age, transformedGap, value, isOpen);

    /// <summary>The system's name.</summary>
    public string System { get; }

    /// <summary>The age at the gap's end.</summary>
    public double Age { get; }

    /// <summary>The growth of the system's own Λ over the gap.</summary>
    public double TransformedGap { get; }

    /// <summary>-log(1 - F) of that: standard exponential if the model is right.</summary>
    public double Value { get; }

    /// <summary>Whether observation ended before the next failure, so that the whole gap is longer.</summary>
    public bool IsOpen { get; }
}

/// <summary>The gaps of a log on a fitted process's time scale, to check its renewal distribution and its trend.</summary>
public sealed class RenewalResiduals : Result
{
    private const int Steps = 200;

    private const int MostTies = 1_000_000;

    private readonly FailureLog log;
    private readonly List<Gap> gaps;
    private readonly Trend[] trends;
    private readonly RenewalDistribution renewal;
    private readonly bool hasFactors;

    internal RenewalResiduals(TrendRenewalFit fit)
    {
        (log, renewal, hasFactors) = (fit.Observed, fit.Process.Renewal, fit.Process.FactorVariance > 0);
        if (log.Count - log.Gaps.Count >= MostTies)
        {
            throw new DeteriorationException(
                $"Residuals are of single failures, and the log's counts hold {Format.Count(log.FailureCount)}. Check the fit with MeanCumulative().");
        }

        gaps = [.. log.Gaps.SelectMany(gap => gap.Singly())];
        trends = OwnTrends(fit);
        Values = gaps.ConvertAll(gap => new RenewalResidual(log.Systems[gap.System].Name, gap.To, Length(gap, gap.To), Hazard(gap, gap.To), gap.IsOpen));
        Successive = [.. Enumerable.Range(1, gaps.Count - 1).Where(FollowsFailure).Select(i => (Values[i - 1].Value, Values[i].Value))];

        bool FollowsFailure(int i) => !gaps[i].IsOpen && gaps[i - 1] is { IsOpen: false } before && (before.System, before.To) == (gaps[i].System, gaps[i].From);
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

    /// <summary>
    /// The failures of all systems up to each age, and the conditional intensity integrated to there. Their difference is a martingale whose variance
    /// is the second. A plain plot of residuals against age would not do: an early gap cannot be long, whatever the model.
    /// </summary>
    internal (double Age, int Observed, double Expected)[] ByAge()
    {
        var step = log.OldestAge / Steps;
        var (observed, expected) = (new int[Steps + 1], new double[Steps + 1]);
        foreach (var gap in gaps)
        {
            var (last, before) = (Math.Clamp((int)Math.Ceiling(gap.To / step), 1, Steps), 0.0);
            for (var i = Math.Min((int)(gap.From / step) + 1, last); i <= last; i++)
            {
                var hazard = Hazard(gap, i == last ? gap.To : i * step);
                (expected[i], before) = (expected[i] + hazard - before, hazard);
            }

            observed[last] += gap.IsOpen ? 0 : 1;
        }

        return [.. Enumerable.Range(0, Steps + 1).Select(i => (i * step, observed.Take(i + 1).Sum(), expected.Take(i + 1).Sum()))];
    }

    internal override Report Describe() => new("Residuals on the transformed time scale", [
        new Table(
            ["system", "age", "gap in Λ", "residual", "ends with"],
            [.. Values.Select(each => new Cell[] { each.System, each.Age, each.TransformedGap, each.Value, each.IsOpen ? "end of observation" : "failure" })]),
        new Note("If the model is right, residuals are independent and standard exponential." +
            (SerialCorrelation is { } rho ? $" Successive ones have rank correlation {Format.Fixed(rho, 2)}, from {Format.Count(Successive.Count, "pair")}." : "")),
        .. hasFactors ? [new Note("Each system's factor is one seeded draw from its distribution given the system's history.")] : Array.Empty<Block>(),
    ]);

    // The expected factor would fit each system's few gaps too well. With a drawn one, the residuals have their proper distribution.
    private static Trend[] OwnTrends(TrendRenewalFit fit)
    {
        var (point, random) = (fit.Estimation.Point, new RandomStream(1));
        var likelihood = new TrendRenewalLikelihood(fit.Coordinates, fit.Observed).At(point);
        return [.. fit.Observed.Systems.Select((system, index) =>
        {
            likelihood.Integrate(index);
            return fit.Coordinates.TrendAt(point, system.Terms).Times(likelihood.Factor.Quantile(random.Uniform()));
        })];
    }

    private double Length(Gap gap, double age) => trends[gap.System].Cumulative(age) - trends[gap.System].Cumulative(gap.From);

    private double Hazard(Gap gap, double age) => renewal.CumulativeHazard(Length(gap, age));
}
