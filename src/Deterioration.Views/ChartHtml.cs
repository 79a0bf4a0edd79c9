using System.Text.RegularExpressions;
using Deterioration.Views.Pictures;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>
/// Renders Plotly.NET charts as HTML that needs no network. Each is a picture, which becomes interactive if scripts run
/// and the page holds <see cref="Library"/>, anywhere.
/// </summary>
internal static partial class ChartHtml
{
    private const string LibraryResource = "Plotly.NET.plotly-2.28.0.min.js";

    // The class names keep MathJax off users' labels.
    private const string Opening = "<div class=\"dtr-chart tex2jax_ignore mathjax_ignore\">";
    private const string Source = "<script type=\"application/json\">";
    private const string Closing = "</script></div><script>window.dtrDraw&&dtrDraw()</script>";

    // Text on a transparent chart gets a grey that nobody would choose, and a style rule turns that grey into the page's
    // colour. So it follows a change of theme, while colours that the user set, tooltips and saved pictures keep theirs.
    // Charts are found by class, not by id, so that the same chart is always the same HTML.
    private const string Drawing = """
        window.dtrDraw = () => document.querySelectorAll('.dtr-chart>script').forEach(async source => {
          const chart = source.parentNode, figure = JSON.parse(source.textContent), layout = figure.layout ??= {};
          const picture = chart.firstChild;
          chart.replaceChildren();
          if (/^(transparent|rgba\(.*,\s*0(\.0*)?\s*\))$/.test(layout.paper_bgcolor)) {
            layout.font = { color: 'rgb(51, 51, 52)', ...layout.font };
            layout.modebar = { bgcolor: 'rgba(0,0,0,0)', color: '#999', activecolor: '#777', ...layout.modebar };
          }
          chart.style.height = (layout.height ?? 450) + 'px';
          figure.config = { responsive: true, displaylogo: false, typesetMath: false, ...figure.config };
          try {
            await Plotly.newPlot(chart, figure);
          } catch (error) {
            chart.style.height = '';
            chart.replaceChildren(picture, document.createElement('br'), 'The interactive chart could not be drawn: ' + error.message);
          }
        });
        document.head.insertAdjacentHTML('beforeend', `<style>.dtr-chart{max-width:900px}
          .dtr-chart text[style*="rgb(51, 51, 52)"]:not(.hoverlayer *){fill:currentColor!important}</style>`);
        dtrDraw();
        """;

    /// <summary>A script element with plotly.js (3.6 MB) and the code that draws the charts before and after it.</summary>
    public static string Library => field ??= ReadLibrary();

    /// <summary>A chart's picture, followed unless it is to stand alone by the figure that replaces it.</summary>
    public static string Render(GenericChart chart, bool pictureOnly = false)
    {
        var figure = FigureJson.Of(chart);
        return Opening + Image(figure) + (pictureOnly ? "</div>" : Source + ScriptSafe(figure) + Closing);
    }

    /// <summary>Cuts HTML at its interactive charts: the odd items are Plotly figures as JSON, the even ones the HTML around them.</summary>
    public static string[] Split(string html) =>
        Regex.Split(html, $"{Regex.Escape(Opening)}(?:<img [^>]*>|[^<]*){Regex.Escape(Source)}([^<]*){Regex.Escape(Closing)}");

    /// <summary>Whether HTML has a chart that <see cref="Library"/> would draw.</summary>
    public static bool NeedsLibrary(string html) => html.Contains(Closing, StringComparison.Ordinal);

    private static string Image(string figure)
    {
        if (Picture.Obstacle is { } sentence)
        {
            return sentence;
        }

        var picture = CellPicture.Of(figure, []);
        return $"<img alt=\"{HtmlReport.Escape(picture.Description)}\" style=\"max-width:100%\" src=\"data:image/png;base64,{picture.Base64}\">";
    }

    // In JSON these characters occur only inside strings, where an escape means the same.
    private static string ScriptSafe(string json) => Markup().Replace(json, match => $"\\u{(int)match.Value[0]:x4}");

    private static string ReadLibrary()
    {
        using var reader = new StreamReader(typeof(GenericChart).Assembly.GetManifestResourceStream(LibraryResource)
            ?? throw new InvalidOperationException($"This version of Plotly.NET does not embed {LibraryResource}."));

        // Hiding the module systems makes plotly.js a global, under Jupyter's require.js too.
        // Without the setting it would reconfigure the notebook's MathJax.
        return "<script>window.PlotlyConfig={MathJaxConfig:'local'};(function(define,module,exports){\n" +
            $"{reader.ReadToEnd()}\n}})();\n{Drawing}</script>";
    }

    [GeneratedRegex("[<>&\u2028\u2029]")]
    private static partial Regex Markup();
}
