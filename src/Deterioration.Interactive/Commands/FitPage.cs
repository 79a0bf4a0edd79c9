using Deterioration.Data;
using Deterioration.Reporting;
using Deterioration.Views;
using Plotly.NET;

namespace Deterioration.Interactive.Commands;

/// <summary>The page that --report writes: one file that needs no network.</summary>
internal static class FitPage
{
    private const int MostTraces = 24;

    public static string Render(ModelCommand model, IReadOnlyList<string> line, Observations data, Fit fit)
    {
        var title = HtmlReport.Escape(fit.Title);
        var command = string.Join(' ', line.Select(word => word.Any(c => c is ' ' or '|' or ';' or '(') ? $"\"{word}\"" : word));
        List<object> checks = [fit.IntervalPlot()];
        if (fit.Estimation.Chains is not null)
        {
            checks.Add(fit.TracePlot([.. fit.Parameters.Take(MostTraces).Select(parameter => parameter.Name)]));
        }

        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{{title}}</title>
            <style>
            :root { color-scheme: light dark; }
            body { max-width: 900px; margin: 2rem auto; padding: 0 1.25rem; font: 15px/1.5 system-ui, "Segoe UI", "Helvetica Neue", sans-serif; }
            h2 { margin-top: 1.6em; border-bottom: 1px solid #8886; }
            section { margin: 1.2em 0; break-inside: avoid; }
            </style>
            </head>
            <body>
            <h1>{{title}}</h1>
            <p><code>fit {{HtmlReport.Escape(command)}}</code></p>
            {{Part("Data", [data])}}
            {{Part("Fit", [fit, .. checks])}}
            {{Part("Results", model.ReportAny(data, fit))}}
            {{ChartHtml.Library}}
            </body>
            </html>

            """;
    }

    private static string Part(string heading, IEnumerable<object> items) => $"<h2>{heading}</h2>" + string.Concat(items.Select(item => $"\n<section>{Render(item)}</section>"));

    private static string Render(object item) => item switch
    {
        Result result => ResultCharts.Html(result),
        GenericChart chart => ChartHtml.Render(chart),
        string text => HtmlReport.Render([new Paragraph(text)]),
        _ => throw new ArgumentOutOfRangeException(nameof(item)),
    };
}
