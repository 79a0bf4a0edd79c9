using Deterioration.Policies;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Charts of repair policies.</summary>
public static class RepairCharts
{
    /// <summary>Each policy's cost and its share in the worst rating, with their intervals.</summary>
    public static GenericChart ToChart(this RepairComparison comparison)
    {
        var names = comparison.Outcomes.Select(outcome => outcome.Policy.Name).ToList();
        return Plot.Grid(
            [
                new Plot(title: CostTitle(comparison.Problem, comparison.Criterion)).Bars(names, comparison.Outcomes.Select(outcome => outcome.Cost), color: 0),
                Share(null, $"Found in rating {comparison.Problem.Labels[^1]}").Bars(names, comparison.Outcomes.Select(outcome => outcome.WorstShare), color: 1),
            ],
            title: comparison.Title,
            rowHeight: 320);
    }

    /// <summary>The cost at each inspection interval, and the share found in the worst rating against its limit.</summary>
    public static GenericChart ToChart(this InspectionChoice choice)
    {
        var axis = $"Inspection interval ({choice.Problem.Fit.TimeUnit})";
        var (costs, shares) = (new Plot(axis, title: CostTitle(choice.Problem, choice.Criterion)), Share(axis, $"Found in rating {choice.Problem.Labels[^1]}"));
        foreach (var group in choice.Outcomes.Index().GroupBy(
            each => !choice.Keeps(each.Index) ? ("Fails the limit", Palette.Grey) : each.Item == choice.Best ? ("Best", 1) : ("Keeps the limit", 0), each => each.Item))
        {
            var ((name, color), intervals) = (group.Key, group.Select(outcome => outcome.Policy.Interval).ToList());
            costs.Points(intervals, group.Select(outcome => outcome.Cost), name, color);
            shares.Points(intervals, group.Select(outcome => outcome.WorstShare), name, color);
        }

        costs.XAxis["tickvals"] = shares.XAxis["tickvals"] = choice.Outcomes.Count <= 12 ? choice.Outcomes.Select(outcome => outcome.Policy.Interval).ToArray() : null;
        return Plot.Grid([costs, choice.Limit < 1 ? shares.HorizontalLine(choice.Limit, "limit") : shares], title: choice.Title, rowHeight: 340);
    }

    /// <summary>Each policy's yearly spending and its share in the worst rating, with their intervals as bands.</summary>
    public static GenericChart ToChart(this RepairForecast forecast)
    {
        var axis = $"Time from now ({forecast.Problem.Fit.TimeUnit})";
        var (spending, shares) = (new Plot(axis, title: "Spending"), Share(axis, $"Share in rating {forecast.Problem.Labels[^1]}"));
        spending.YAxis["rangemode"] = "tozero";
        foreach (var course in forecast.Courses)
        {
            spending.Line(course.Ratings.Times.SkipLast(1), course.Spending, course.Policy.Name);
            shares.Line(course.Ratings.Times, course.Ratings.Shares.Select(year => year[^1]), course.Policy.Name);
        }

        return Plot.Grid([spending, shares], title: $"Repairs to {forecast.Subject}", rowHeight: 340);
    }

    /// <summary>The shares of all the ratings over time, in a panel for each policy.</summary>
    public static GenericChart RatingPlot(this RepairForecast forecast) => Plot.Grid(
        forecast.Courses.Select(course => new Plot(title: course.Policy.Name).Shares(course.Ratings)),
        columns: forecast.Courses.Count == 4 ? 2 : 3,
        title: $"Ratings of {forecast.Subject}",
        rowHeight: 320);

    private static string CostTitle(RepairProblem problem, CostCriterion criterion) =>
        criterion == CostCriterion.Discounted ? "Discounted cost of a new asset" : $"Long-run cost per {problem.Fit.TimeUnit[..^1]}";

    private static Plot Share(string? xTitle, string title)
    {
        var plot = new Plot(xTitle, title: title);
        (plot.YAxis["tickformat"], plot.YAxis["rangemode"]) = ("~%", "tozero");
        return plot;
    }
}
