using Deterioration.Ratings;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of a stock's forecast, and of its test on the past.</summary>
public static class ForecastCharts
{
    private const int CalibrationBins = 8;

    /// <summary>A panel for each rating: the past as inspections found it, then the forecast with its limits.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this ConditionForecast forecast)
    {
        var history = forecast.History;
        var panels = forecast.Scale.Labels.Select((label, rating) =>
        {
            var panel = new Plot(Capital(forecast.TimeWord), Capital(forecast.Measure), $"Rating {label}") { YAxis = { ["rangemode"] = "tozero" } };
            var found = history.Counts.Select(counts => counts[rating]).ToList();
            var ahead = forecast.Counts.Select(counts => counts[rating]);
            var name = $"Forecast, with {Format.Percent(forecast.Level)} limits";

            // The forecast sets out from the latest count, so that even one year ahead is a line.
            return found.Count == 0 ? panel.Line(forecast.Times, ahead, name, 0) : WithYears(panel, history.Times[0], forecast.Times[^1])
                .Line(history.Times, found, "Found by inspections", Palette.Grey)
                .Line([history.Times[^1], .. forecast.Times], [Estimate.Exact(found[^1]), .. ahead], name, 0);
        });
        return Plot.Grid(panels, Columns(forecast.Scale.Count), forecast.Title, rowHeight: 230);
    }

    /// <summary>A panel for each rating: each forecaster's counts with their limits, beside the count that was found.</summary>
    public static GenericChart ToChart(this Backtest test)
    {
        var trials = test[test.Models[0]];
        var shown = test.Models.Where(model => model != Baselines.NoChange.Name).ToList();
        string[] labels = [.. trials.Select(result => $"{Format.Plain(result.Origin)} + {Format.Plain(result.Horizon)}")];
        var panels = trials[0].Counts.Select((first, rating) =>
        {
            var panel = new Plot("Assets", title: $"Rating {first.Rating}").RowLabels(labels);
            foreach (var (i, model) in shown.Index())
            {
                var rows = trials.Select((_, row) => row + (0.5 * (i + 0.5) / shown.Count) - 0.25);
                panel.Intervals(rows, test[model].Select(result => result.Counts[rating].Forecast), model, ColourOf(i), horizontal: true);
            }

            return panel.Markers(trials.Select(result => (double)result.Counts[rating].Actual), trials.Select((_, row) => (double)row), "found", 1, "diamond");
        });
        return Plot.Grid(panels, Columns(trials[0].Counts.Count), $"Counts by origin + horizon, with {Format.Percent(test.Level)} limits", 110 + (24 * trials.Count));
    }

    /// <summary>The share of assets found in the worst rating, against the chance that they were given. An honest forecast lies on the diagonal.</summary>
    public static GenericChart CalibrationPlot(this Backtest test)
    {
        var plot = new Plot("Chance given", "Share found in it", $"Calibration: the chance of rating {test.Results[0].Counts[^1].Rating}");
        plot.Line([0, 1], [0.0, 1], "honest", Palette.Grey, dashed: true);
        foreach (var (i, model) in test.Models.Where(model => model != Baselines.NoChange.Name).Index())
        {
            // Bins narrow towards 0, where most assets are.
            var bins = test[model]
                .SelectMany(result => result.Chances.Zip(result.Trial.Found, (chances, found) => (Chance: chances[^1], Reached: found == chances.Length - 1)))
                .GroupBy(asset => Math.Min(CalibrationBins - 1, (int)(CalibrationBins * Math.Sqrt(asset.Chance))))
                .ToList();
            var shares = bins.Select(bin => Share(bin.Count(asset => asset.Reached), bin.Count()));
            plot.Points(bins.Select(bin => bin.Average(asset => asset.Chance)), shares, model, ColourOf(i));
        }

        return plot.ToChart();
    }

    /// <summary>Each forecaster's ranked probability score, by horizon. Lower is better.</summary>
    public static GenericChart ScorePlot(this Backtest test)
    {
        var plot = new Plot($"Horizon ({test.Schedule.Unit})", "Ranked probability score", "Scores: lower is better");
        foreach (var (i, model) in test.Models.Index())
        {
            var horizons = test[model].GroupBy(result => result.Horizon).OrderBy(same => same.Key).ToList();
            plot.Bars(horizons.Select(same => Format.Plain(same.Key)), horizons.Select(ScoreDifference.MeanScore), model, i == 0 ? Palette.Grey : ColourOf(i - 1));
        }

        return plot.ToChart();
    }

    /// <summary>Each year's factor on the rates of worsening and of repair, with its band.</summary>
    [DefaultChart]
    public static GenericChart ToChart(this YearEffects effects)
    {
        List<Plot> panels = [Panel("Worsening", effects.Worsening, 1)];
        if (effects.Repair.Count > 0)
        {
            panels.Add(Panel("Repair", effects.Repair, 0));
        }

        return Plot.Grid(panels, 2, "Each year's factor on the rates", rowHeight: 320);

        Plot Panel(string title, IReadOnlyList<Estimate> factors, int colour) =>
            WithYears(new Plot("Year", "Times the usual rate", title) { YAxis = { ["rangemode"] = "tozero" } }, effects.Years[0], effects.Years[^1])
                .HorizontalLine(1)
                .Line(effects.Years, factors, null, colour)
                .Points(effects.Years, factors.Select(factor => factor.Value), null, colour);
    }

    // The counted matrix is green and the first model blue. Orange is kept for what was found.
    private static int ColourOf(int place) => place switch { 0 => 2, 1 => 0, _ => place + 1 };

    private static int Columns(int ratings) => ratings is 2 or 4 ? 2 : 3;

    private static string Capital(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    // Ticks between years would read 2012.5.
    private static Plot WithYears(Plot panel, double first, double last)
    {
        panel.XAxis["dtick"] = last - first is >= 1 and <= 8 ? Math.Ceiling((last - first) / 4) : null;
        return panel;
    }

    // With Wilson's 95% limits.
    private static Estimate Share(int count, int total)
    {
        const double Square = 1.96 * 1.96;
        var centre = (count + (Square / 2)) / (total + Square);
        var width = Math.Sqrt(Square * ((count * (total - (double)count) / total) + (Square / 4))) / (total + Square);
        return new((double)count / total, Math.Min(centre - width, (double)count / total), Math.Max(centre + width, (double)count / total));
    }
}
