using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Deterioration.Cli.Jupyter;

namespace Deterioration.Cli.Notebooks;

/// <summary>Makes an executed notebook fit to commit: readable where scripts and style elements are stripped, and tied to no machine.</summary>
internal static partial class StaticNotebook
{
    /// <summary>Converts a notebook that was executed with pictures only.</summary>
    public static void Convert(Notebook notebook)
    {
        // Version 4.4 is the last without cell ids, which editors fill with random text.
        notebook.Json["metadata"] = KernelSpecification.NotebookMetadata();
        notebook.Json["nbformat"] = 4;
        notebook.Json["nbformat_minor"] = 4;
        foreach (var cell in notebook.Cells)
        {
            cell.Json.Remove("id");
            (cell.Json["metadata"] as JsonObject)?.Remove("execution");
            if (cell.Kind == "code")
            {
                cell.Record(cell.ExecutionCount, cell.Outputs.Select(output => WithRelativePaths(WithoutNeedOfStyles(output), notebook.Folder)));
            }
        }
    }

    private static Output WithoutNeedOfStyles(Output output) => output is DisplayOutput display && display.Data.TryGetValue(DisplayOutput.Html, out var html)
        ? new DisplayOutput(new Dictionary<string, string>(display.Data) { [DisplayOutput.Html] = WithoutNeedOfStyles(html) })
        : output;

    // The two rules of our tables' style sheet that matter for reading: text at the left, and intervals under their values.
    private static string WithoutNeedOfStyles(string html) =>
        StackedTable().Replace(html, table => table.Value.Replace(" <small>", "<br><small>", StringComparison.Ordinal))
            .Replace(" class=\"t\">", " class=\"t\" align=\"left\" style=\"text-align:left\">", StringComparison.Ordinal);

    private static Output WithRelativePaths(Output output, string folder) => output switch
    {
        StreamOutput stream => stream with { Text = WithRelativePaths(stream.Text, folder) },
        DisplayOutput display => new DisplayOutput(display.Data.ToDictionary(
            pair => pair.Key, pair => pair.Key.StartsWith("text/", StringComparison.Ordinal) ? WithRelativePaths(pair.Value, folder) : pair.Value)),
        _ => output,
    };

    // Stops short of the top folders, whose names ("/data") could be part of any text.
    private static string WithRelativePaths(string text, string folder)
    {
        var relative = ".";
        for (var parent = new DirectoryInfo(folder); parent.Parent?.Parent is not null; parent = parent.Parent)
        {
            text = Regex.Replace(text, Regex.Escape(parent.FullName) + @"(?![\w.-])", relative);
            relative = relative == "." ? ".." : relative + "/..";
        }

        return text;
    }

    [GeneratedRegex("<table class=\"stack\">.*?</table>", RegexOptions.Singleline)]
    private static partial Regex StackedTable();
}
