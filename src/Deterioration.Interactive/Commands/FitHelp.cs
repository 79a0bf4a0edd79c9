using System.Text;

namespace Deterioration.Interactive.Commands;

/// <summary>The help of a command and its magic, made from the options themselves.</summary>
internal static class FitHelp
{
    private const int Indent = 26;
    private const int Width = 110;

    public static bool IsAsked(IReadOnlyList<string> line) => line.Any(word => word is "--help" or "-h");

    /// <summary>The help for the model that the line starts with, or else for all.</summary>
    public static string Render(IReadOnlyList<string> line, IReadOnlyList<ModelCommand> models, bool inNotebook)
    {
        var named = models.Where(model => line.Count > 0 && model.Name == line[0]).ToList();
        var text = new StringBuilder(inNotebook
            ? "#!fit MODEL DATA [options]\nFits a model to a file, a DataFrame variable or observations that are already read, and leaves the fit in a variable.\n"
            : "deterioration fit MODEL FILE [options]\nFits a model to delimited text or an Excel workbook. Several files are read as one table.\n");
        text.Append("A COLUMN is given by its name, or by its number from 1.\n");
        foreach (var model in named.Count > 0 ? named : models)
        {
            var layouts = string.Concat(model.Layouts.Select(layout => $"\n  {model.Name} FILE {layout}"));
            text.Append(Section($"{model.Name}: {model.Summary} ({string.Join(", ", model.Methods)}){layouts}\n", model.OwnOptions));
        }

        return text + Common(Options.Estimation, Options.Output, inNotebook);
    }

    public static string Section(string heading, IEnumerable<Option> options) => $"\n{heading}\n{string.Concat(options.Select(Describe))}";

    /// <summary>The sections that end every command's help.</summary>
    public static string Common(IEnumerable<Option> estimation, IEnumerable<Option> output, bool inNotebook) => string.Concat(
        Section("Reading", Options.Reading),
        Section("Estimation", estimation),
        Section("Sampling (not for mle)", Options.Sampling),
        Section("Output", output.Where(option => inNotebook || option.Name != Options.Name.Name))).TrimEnd();

    private static string Describe(Option option)
    {
        List<string> lines = [$"  {option} ".PadRight(Indent - 1)];
        foreach (var word in option.Help.Split(' '))
        {
            if (lines[^1].Length + word.Length >= Width || (lines[^1].Length >= Indent && lines[^1].EndsWith(' ')))
            {
                lines.Add(new string(' ', Indent - 1));
            }

            lines[^1] += " " + word;
        }

        return string.Concat(lines.Select(line => line.TrimEnd() + "\n"));
    }
}
