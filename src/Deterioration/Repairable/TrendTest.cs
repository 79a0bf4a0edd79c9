using Deterioration.Reporting;
using MathNet.Numerics.Distributions;

namespace Deterioration.Repairable;

/// <summary>
/// Whether failures come faster or slower with age, with no fitted model. Each statistic is the sum of the failures' distances from the mean age
/// under observation of their system, over an estimate of its standard deviation. A system whose observation ends at a failure does not count that failure.
/// </summary>
public sealed class TrendTest : Result
{
    // Of failures to a system, or of systems with failures. With fewer to a system, the completed gaps are the short ones and vary too little.
    private const int Enough = 10;

    internal TrendTest(FailureLog log)
    {
        var systems = log.Systems.Select(Score.Of).Where(score => score.Variance > 0).ToList();
        if (systems.Count == 0)
        {
            throw new DeteriorationException("A trend test needs a failure before the end of its system's observation.");
        }

        var total = systems.Sum(score => score.Sum);
        Laplace = total / Math.Sqrt(systems.Sum(score => score.Variance));
        Robust = systems.Count >= Enough && systems.Sum(score => score.Sum * score.Sum) is > 0 and var squares ? total / Math.Sqrt(squares) : null;

        // Windows cut the long gaps short.
        var hasWholeGaps = log.PartlyObserved is null && log.FailureCount >= Enough * log.Systems.Count;
        LewisRobinson = hasWholeGaps && Variation(log) is > 1e-9 and var variation ? Laplace / variation : null;
    }

    /// <summary>Laplace's statistic: standard normal for a homogeneous Poisson process, and positive if failures speed up.</summary>
    public double Laplace { get; }

    /// <summary>Laplace's over the gaps' coefficient of variation, which allows for a renewal process. Null with windows, or under 10 failures to a system.</summary>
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

    // The completed gaps' coefficient of variation, with ties spaced out.
    private static double Variation(FailureLog log)
    {
        var gaps = log.Gaps.Where(gap => !gap.IsOpen).ToList();
        var mean = gaps.Sum(gap => gap.To - gap.From) / log.FailureCount;
        var squares = gaps.Sum(gap => Math.Pow(gap.FirstLength - mean, 2) + ((gap.Count - 1) * Math.Pow(gap.End.Step - mean, 2)));
        return Math.Sqrt(squares / (log.FailureCount - 1)) / mean;
    }

    /// <summary>One system's sum, and its variance if failures fall evenly over the ages at which it was observed.</summary>
    private readonly record struct Score(double Sum, double Variance)
    {
        public static Score Of(SystemHistory system)
        {
            var time = system.ObservedTime;
            var middle = system.Windows.Sum(window => (window.To - window.From) / time * (window.From + window.To) / 2);
            var spread = system.Windows.Sum(window => Math.Pow(window.To - middle, 3) - Math.Pow(window.From - middle, 3)) / (3 * time);
            var sum = system.Groups.Sum(group => group.Count * (group.AgeAt((group.Count + 1.0) / 2) - middle));
            return system.Groups is [.., var last] && last.Age == system.End
                ? new(sum - (system.End - middle), (system.Failures.Count - 1) * spread)
                : new(sum, system.Failures.Count * spread);
        }
    }
}
