using System.Text.RegularExpressions;
using Deterioration.Reporting;

namespace Deterioration.Views.Pictures;

/// <summary>Words what a picture has left out of its figure.</summary>
internal static partial class Omissions
{
    /// <summary>One sentence, or null if all is there. Ask once the picture has been drawn.</summary>
    public static string? Sentence(Setting figure, IEnumerable<string> traces, bool hasPanels, bool lacksCharacters)
    {
        var settings = figure["data"].Unread("").Concat(figure["layout"].Unread(""))
            .Where(name => hasPanels && !Immaterial().IsMatch(name))
            .Select(name => $"the setting {AxisNumber().Replace(name, "")}");
        List<string> all = [.. traces.Concat(settings).Distinct()];
        if (lacksCharacters)
        {
            all.Add("characters that no font here has with the rest of their label");
        }

        return all.Count == 0 ? null : $"This picture leaves out {Format.List(all, 4)}. See the interactive chart.";
    }

    // Settings that act on the pointer, or that change only the finish and not what a reader learns.
    [GeneratedRegex(
        """
        hover | spike | ^(template|legend\w*|title|margin|modebar|dragmode|autosize|customdata|meta|uid|showscale|cliponaxis)\b
        | ^marker\.line\b | font\.family$ | ^shapes\.layer$ | ^grid\.(roworder|[xy]axes)$
        | ^[xy]axis\d*\.(anchor|automargin|fixedrange|mirror|zeroline\w*|exponentformat|minexponent|title\.standoff)$
        | ^[xy]axis\d*\.(tick(len|width|mode|color)|line(color|width))$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Immaterial();

    [GeneratedRegex(@"(?<=^[xy]axis)\d+")]
    private static partial Regex AxisNumber();
}
