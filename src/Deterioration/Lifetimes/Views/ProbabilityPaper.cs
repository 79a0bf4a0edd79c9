using Deterioration.Lifetimes;
using MathNet.Numerics;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>A sheet on which the share failed of one <see cref="LifeDistribution"/> is a straight line against the log of age.</summary>
internal sealed class ProbabilityPaper(LifeDistribution paper, string title)
{
    private const int MostWhiskers = 30;

    private static readonly double[] Shares = [1e-7, 1e-6, 1e-5, 1e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.99, 0.9999];

    private readonly Plot plot = new Plot("Age", $"Share failed, on {(paper.IsWeibull() ? "Weibull" : paper.Name().ToLowerInvariant())} paper", title).LogX();
    private double youngest = double.PositiveInfinity;
    private double oldest;

    /// <summary>Adds an estimate with no model as marks, with the limits of some of them.</summary>
    public ProbabilityPaper Marks(SurvivalEstimate estimate, string name, bool withLimits, int? color = null)
    {
        // At an exact failure the mark is halfway up its step, which also keeps the last one on the sheet.
        var marks = LifetimeCharts.Thinned([.. estimate.Steps.Select((step, i) =>
        {
            var before = i == 0 ? 1 : estimate.Steps[i - 1].Survival.Value;
            return (Step: step, Height: Height(step.From == step.To ? (before + step.Survival.Value) / 2 : step.Survival.Value));
        }).Where(mark => double.IsFinite(mark.Height))]).ToList();
        if (marks.Count == 0)
        {
            return this;
        }

        Reach(marks[0].Step.To, marks[^1].Step.To);
        plot.Markers(marks.Select(mark => mark.Step.To), marks.Select(mark => mark.Height), name, color, symbol: "circle-open");
        if (withLimits)
        {
            Whiskers([.. marks.Select(mark => mark.Step)], name, color);
        }

        return this;
    }

    /// <summary>Adds a fitted distribution between two ages.</summary>
    public ProbabilityPaper Line(DeviceType type, double from, double to, string name, bool withBand)
    {
        var ages = Generate.LogSpaced(25, Math.Log10(from), Math.Log10(to));
        var heights = ages.Select(age => withBand ? type.Map(curve => Height(curve, age))
            : Estimate.Exact(type.Centre is { } centre ? Height(centre, age) : type.Map(curve => Height(curve, age)).Value));
        plot.Line(ages, heights, name);
        Reach(from, to);
        return this;
    }

    public GenericChart ToChart()
    {
        if (oldest == 0)
        {
            throw new DeteriorationException("A probability plot needs an age by which some devices, but not all, have failed.");
        }

        plot.YAxis["tickvals"] = Array.ConvertAll(Shares, share => Height(1 - share));
        plot.YAxis["ticktext"] = Array.ConvertAll(Shares, share => Reporting.Format.Plain(100 * share) + "%");
        LifetimeCharts.LogTicks(plot.XAxis, youngest, oldest);
        return plot.ToChart();
    }

    private double Height(double survival) => paper.Score(-Math.Log(survival));

    private double Height(LifeCurve curve, double age) =>
        curve.Distribution == paper || (curve.Distribution.IsWeibull() && paper.IsWeibull()) ? curve.Score(age) : paper.Score(curve.CumulativeHazard(age));

    private void Reach(double from, double to) => (youngest, oldest) = (Math.Min(youngest, from), Math.Max(oldest, to));

    // Of many marks, those that stand far enough apart. A limit that says nothing would only squeeze the sheet.
    private void Whiskers(SurvivalStep[] steps, string name, int? color)
    {
        var gap = Math.Log(steps[^1].To / steps[0].To) / MostWhiskers;
        var shown = steps.Where(step => step.Survival is { Lower: > 1e-12, Upper: < 1, IsExact: false }
                && Height(step.Survival.Lower) - Height(step.Survival.Upper) < 10)
            .DistinctBy(step => steps.Length <= MostWhiskers ? step.To : Math.Floor(Math.Log(step.To) / gap)).ToList();
        plot.Curve(
            shown.SelectMany(step => new[] { step.To, step.To, double.NaN }),
            shown.SelectMany(step => new[] { Height(step.Survival.Upper), Height(step.Survival.Lower), double.NaN }),
            name, color, width: 1, opacity: 0.6);
    }
}
