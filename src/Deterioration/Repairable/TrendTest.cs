using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics.Distributions;

namespace Deterioration.Repairable;

/// <summary>
/// Whether failures come faster or slower with age, with no fitted model. Both statistics are standard normal without a trend,
/// and positive if failures speed up. A system whose observation ends at a failure does not count that failure.
/// </summary>
public sealed class TrendTest : Result
{
    internal TrendTest(FailureLog log)
    {
        var (sum, variance) = (0.0, 0.0);
        foreach (var system in log.Systems)
        {
            foreach (var age in system.Failures.Where(age => age < system.End))
            {
                (sum, variance) = (sum + age - (system.End / 2), variance + (system.End * system.End / 12));
            }
        }

        double[] gaps = [.. log.Gaps.Where(gap => !gap.IsOpen).Select(gap => gap.To - gap.From)];
        var variation = gaps.Length < 3 ? 0 : Math.Sqrt(Samples.Variance(gaps)) / Samples.Mean(gaps);
        if (!(variance > 0 && variation > 1e-9))
        {
            throw new DeteriorationException("A trend test needs at least three failures, with gaps that differ, and one before the end of its system's observation.");
        }

        Laplace = sum / Math.Sqrt(variance);
        LewisRobinson = Laplace / variation;
    }

    /// <summary>Laplace's statistic, which takes the failures without a trend to be a Poisson process.</summary>
    public double Laplace { get; }

    /// <summary>Laplace's statistic over the coefficient of variation of the completed gaps, which allows for a renewal process.</summary>
    public double LewisRobinson { get; }

    /// <summary>The two-sided p-value of <see cref="LewisRobinson"/>.</summary>
    public double PValue => TwoSided(LewisRobinson);

    internal override Report Describe() => new("Trend test", [
        new Table(
            ["test", "no trend means", "statistic", "p-value"],
            [Row("Laplace", "a Poisson process", Laplace), Row("Lewis-Robinson", "a renewal process", LewisRobinson)]),
        new Paragraph(PValue < 0.05 ? $"Failures come {(LewisRobinson > 0 ? "faster" : "slower")} with age, at the 5% level." : "No trend is shown, at the 5% level."),
        new Note("The verdict is Lewis and Robinson's. With only a few failures to a system it is rough: compare fitted models as well."),
    ]);

    private static double TwoSided(double statistic) => 2 * Normal.CDF(0, 1, -Math.Abs(statistic));

    private static Cell[] Row(string name, string without, double statistic) =>
        [name, without, Cell.Fixed(statistic, 2), new Cell(Format.Significant(TwoSided(statistic), 2), TwoSided(statistic))];
}
