using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Which results show as a chart, not as a table.</summary>
internal static class ResultCharts
{
    // One line for each type.
    private static readonly Entry[] Entries =
    [
        For<Repairable.MeanCumulativeFunction>(function => function.ToChart()),
        For<Repairable.RenewalResiduals>(residuals => residuals.ToChart()),
        For<Policies.CostCurve>(curve => curve.ToChart()),
        For<Ratings.ConditionForecast>(forecast => forecast.ToChart()),
        For<Ratings.YearEffects>(years => years.ToChart()),
        For<Ratings.ExpectedPath>(path => path.ToChart()),
        For<Ratings.RatingDistribution>(distribution => distribution.ToChart()),
        For<Ratings.SharesByAge>(shares => shares.ToChart()),
        For<Ratings.AssetHistory>(history => history.ToChart()),
        For<Ratings.ReplacementForecast>(forecast => forecast.ToChart()),
        For<Ratings.TranslatedInspections>(history => history.ToChart(), when: history => history.Asset is not null),
    ];

    /// <summary>The types of which every result is a chart. A kernel chooses the forms of an output by its type alone.</summary>
    public static IEnumerable<Type> Always => Entries.Where(entry => entry.IsAlways).Select(entry => entry.Type);

    /// <summary>The chart that stands for a result, if it has one.</summary>
    public static GenericChart? Default(Result result) => Array.Find(Entries, entry => entry.Type.IsInstanceOfType(result))?.Chart(result);

    /// <summary>A result as HTML: its chart under its warnings, or else its tables.</summary>
    public static string Html(Result result, bool pictureOnly = false)
    {
        var report = result.Describe();
        return Default(result) is { } chart
            ? HtmlReport.Render([.. report.Blocks.OfType<Warning>()]) + ChartHtml.Render(chart, pictureOnly)
            : HtmlReport.Render(report);
    }

    private static Entry For<T>(Func<T, GenericChart> chart, Func<T, bool>? when = null)
        where T : Result => new(typeof(T), when is null, result => when?.Invoke((T)result) ?? true ? chart((T)result) : null);

    private sealed record Entry(Type Type, bool IsAlways, Func<Result, GenericChart?> Chart);
}
