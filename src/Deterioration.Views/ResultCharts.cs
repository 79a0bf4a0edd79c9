using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Which results show as a chart, not as a table.</summary>
internal static class ResultCharts
{
    /// <summary>The chart that stands for a result, if it has one. One line for each type.</summary>
    public static GenericChart? Default(Result result) => result switch
    {
        Repairable.MeanCumulativeFunction function => function.ToChart(),
        Repairable.RenewalResiduals residuals => residuals.ToChart(),
        Policies.CostCurve curve => curve.ToChart(),
        Ratings.ExpectedPath path => path.ToChart(),
        Ratings.RatingDistribution distribution => distribution.ToChart(),
        Ratings.SharesByAge shares => shares.ToChart(),
        Ratings.AssetHistory history => history.ToChart(),
        Ratings.ReplacementForecast forecast => forecast.ToChart(),
        Ratings.TranslatedInspections { Asset: not null } history => history.ToChart(),
        _ => null,
    };

    /// <summary>A result as HTML: its chart under its warnings, or else its tables.</summary>
    public static string Html(Result result)
    {
        var report = result.Describe();
        return Default(result) is { } chart
            ? HtmlReport.Render([.. report.Blocks.OfType<Warning>()]) + ChartHtml.Render(chart)
            : HtmlReport.Render(report);
    }
}
