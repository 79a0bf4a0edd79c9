using Deterioration.Data;
using Deterioration.Reporting;
using Deterioration.Views;
using Plotly.NET;

namespace Deterioration.Interactive.Commands;

/// <summary>The page that --report writes: one file that needs no network.</summary>
internal static class FitPage
{
    private const int MostTraces = 24;

    public static string Render(FitCommand command, Observations data, Fit fit, bool picturesOnly)
    {
        var title = HtmlReport.Escape(fit.Title);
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
            body { max-width: 900px; margin: 2rem auto; padding: 0 1.25rem; font: 14px/1.5 system-ui, "Segoe UI", "Helvetica Neue", sans-serif; }
            h2 { margin-top: 1.6em; border-bottom: 1px solid #8886; }
            section { margin: 1.2em 0; break-inside: avoid; }
            </style>
            </head>
            <body>
            <h1>{{title}}</h1>
            <p><code>{{HtmlReport.Escape(Line(command))}}</code></p>
            {{Part("Data", picturesOnly, () => [data])}}
            {{Part("Fit", picturesOnly, () => [fit, .. checks])}}
            {{Part("Results", picturesOnly, () => command.Model.ReportAny(data, fit))}}
            {{(picturesOnly ? "" : ChartHtml.Library)}}
            </body>
            </html>

            """;
    }

    // What decides the result, with no folder names: the page is for sending to others.
    private static string Line(FitCommand command) => string.Join(' ', command.Arguments.Words.Select(word => Path.GetFileName(word))
        .Prepend(command.Model.Name).Prepend("fit")
        .Concat(command.Arguments.Given.Where(given => Options.Output.All(option => option.Name != given.Key)).SelectMany(given => new[] { given.Key, given.Value }))
        .Where(word => word != "")
        .Select(word => word.AsSpan().ContainsAny(" |;(") ? $"\"{word}\"" : word));

    // A fit that stands is still reported if a forecast from it cannot be made.
    private static string Part(string heading, bool picturesOnly, Func<IEnumerable<object>> items)
    {
        List<string> sections = [];
        try
        {
            foreach (var item in items())
            {
                sections.Add(Render(item, picturesOnly));
            }
        }
        catch (DeteriorationException failure)
        {
            sections.Add(HtmlReport.Render([new Warning("The rest of this part is left out. " + failure.Message)]));
        }

        return $"<h2>{heading}</h2>" + string.Concat(sections.Select(section => $"\n<section>{section}</section>"));
    }

    private static string Render(object item, bool picturesOnly) => item switch
    {
        Result result => ResultCharts.Html(result, picturesOnly),
        GenericChart chart => ChartHtml.Render(chart, picturesOnly),
        string text => HtmlReport.Render([new Paragraph(text)]),
        _ => throw new ArgumentOutOfRangeException(nameof(item)),
    };
}
