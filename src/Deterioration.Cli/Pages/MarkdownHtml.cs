using System.Globalization;
using System.Text.RegularExpressions;
using Deterioration.Views;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Deterioration.Cli.Pages;

/// <summary>Renders a Markdown cell as Jupyter reads it.</summary>
internal static partial class MarkdownHtml
{
    /// <summary>How every formula starts, for KaTeX to find.</summary>
    public const string MathsOpening = "<span class=\"math";

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables().UseAutoLinks().UseTaskLists().UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
        .Build();

    /// <summary>Renders Markdown written in one folder for a page in another. Local pictures are embedded.</summary>
    public static string Render(string markdown, string sourceFolder, string pageFolder)
    {
        // As in Jupyter, maths is lifted out before Markdown sees its bars, stars and line starts.
        // Markdig's own maths misses "$i$th", and formulas that begin on the line of their "$$".
        var formulas = new List<string>();
        var document = Markdown.Parse(CodeOrMaths().Replace(markdown, Lift), Pipeline);
        foreach (var link in document.Descendants<LinkInline>())
        {
            Relocate(link, sourceFolder, pageFolder);
        }

        return Placeholder().Replace(document.ToHtml(Pipeline), match => formulas[int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)]);

        string Lift(Match match)
        {
            var (display, inline) = (match.Groups["display"], match.Groups["inline"]);
            if (!display.Success && !inline.Success)
            {
                return match.Value;
            }

            formulas.Add($"{MathsOpening}{(display.Success ? " display" : "")}\">{HtmlReport.Escape(display.Value + inline.Value)}</span>");
            return $"\uE000{formulas.Count - 1}\uE001";
        }
    }

    private static void Relocate(LinkInline link, string sourceFolder, string pageFolder)
    {
        var parts = (link.Url ?? "").Split('#', 2);
        var target = Path.Combine(sourceFolder, Uri.UnescapeDataString(parts[0]));
        if (parts[0] == "" || !Path.Exists(target))
        {
            return;
        }

        if (link.IsImage && File.Exists(target))
        {
            var type = Path.GetExtension(target).TrimStart('.').ToLowerInvariant();
            link.Url = $"data:image/{(type == "svg" ? "svg+xml" : type)};base64,{Convert.ToBase64String(File.ReadAllBytes(target))}";
        }
        else
        {
            parts[0] = Path.GetRelativePath(pageFolder, target).Replace('\\', '/');
            link.Url = string.Join('#', parts);
        }
    }

    [GeneratedRegex(
        """
        (?<ticks>`+).+?(?<!`)\k<ticks>(?!`)
        | \$\$(?<display>.+?)\$\$
        | (?<display>\\begin\{(?<environment>[a-z]+\*?)\}.+?\\end\{\k<environment>\})
        | \\.
        | \$(?<inline>(?:\\.|(?!\n\s*\n)[^$\\])+)\$
        """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CodeOrMaths();

    [GeneratedRegex("\uE000([0-9]+)\uE001")]
    private static partial Regex Placeholder();
}
