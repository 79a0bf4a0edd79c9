using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics.Distributions;

namespace Deterioration.Repairable;

/// <summary>
/// Whether failures come faster or slower with age, with no fitted model. Each statistic is the sum of the failures' distances from the middle of
/// their system's observation, over an estimate of its standard deviation. A system whose observation ends at a failure does not count that failure.
/// </summary>
public sealed class TrendTest : Result
{
    // Of failures to a system, or of systems with failures. With fewer to a system, the completed gaps are the short ones and vary too little.
    private const int Enough = 10;

    internal TrendTest(FailureLog log)
    {
        var systems = log.Systems.Select(system => (system.End, Ages: system.Failures.Where(age => age < system.End).ToList())).Where(system => system.Ages.Count > 0).ToList();
        if (systems.Count == 0)
        {
            throw new DeteriorationException("A trend test needs a failure before the end of its system's observation.");
        }

        var scores = systems.ConvertAll(system => system.Ages.Sum(age => age - (system.End / 2)));
        Laplace = scores.Sum() / Math.Sqrt(systems.Sum(system => system.Ages.Count * system.End * system.End / 12));
        Robust = systems.Count >= Enough && scores.Sum(score => score * score) is > 0 and var squares ? scores.Sum() / Math.Sqrt(squares) : null;

        double[] gaps = [.. log.Gaps.Where(gap => !gap.IsOpen).Select(gap => gap.To - gap.From)];
        LewisRobinson = gaps.Length >= Enough * log.Systems.Count && Math.Sqrt(Samples.Variance(gaps)) / Samples.Mean(gaps) is > 1e-9 and var variation
            ? Laplace / variation
            : null;
    }

    /// <summary>Laplace's statistic: standard normal for a homogeneous Poisson process, and positive if failures speed up.</summary>
    public double Laplace { get; }

    /// <summary>Laplace's over the gaps' coefficient of variation, which allows for a renewal process. Null with under 10 failures to a system.</summary>
    public double? LewisRobinson { get; }

    /// <summary>Laplace's with its variance taken between systems, which allows any process of constant mean rate. Null if under 10 systems failed.</summary>
    public double? Robust { get; }

    /// <summary>The two-sided p-value of <see cref="Robust"/>, or failing that of <see cref="LewisRobinson"/>, or else of <see cref="Laplace"/>.</summary>
    public double PValue => TwoSided(Robust ?? LewisRobinson ?? Laplace);

    internal override Report Describe()
    {
        (string Name, string Without, double? Statistic)[] tests =
            [("Laplace", "a Poisson process", Laplace), ("Lewis-Robinson", "a renewal process", LewisRobinson), ("robust Laplace", "a constant mean rate", Robust)];
        var rows = tests.Where(test => test.Statistic is not null).Select(test => (test.Name, test.Without, test.Statistic, P: TwoSided(test.Statistic!.Value))).ToList();
        return new("Trend test", [
            new Table(
                ["test", "no trend means", "statistic", "p-value"],
                rows.ConvertAll(row => new Cell[] { row.Name, row.Without, Cell.Fixed(row.Statistic, 2), new(Format.Significant(row.P, 2), row.P) })),
            new Paragraph($"By the {rows[^1].Name} test at the 5% level, " + (PValue < 0.05 ? $"failures come {(Laplace > 0 ? "faster" : "slower")} with age." : "no trend is shown.")),
        ]);
    }

    private static double TwoSided(double statistic) => 2 * Normal.CDF(0, 1, -Math.Abs(statistic));
}
