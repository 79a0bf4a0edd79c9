using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Interactive.Commands;
using Deterioration.Views;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Directives;
using Microsoft.DotNet.Interactive.Formatting;

namespace Deterioration.Interactive;

/// <summary>The <see cref="Verb"/>s as magics, <c>#!charts</c> and <c>#!deterioration</c>.</summary>
internal static class Magics
{
    private static readonly Option Notebooks = new("--notebooks", "FOLDER", "write the lessons and the other notebooks to a folder");

    public static void Add(CSharpKernel kernel, IReadOnlyList<ModelCommand> models, ChartDisplay charts)
    {
        foreach (var verb in Verb.All(models))
        {
            Add(kernel, "#!" + verb.Name, verb.Summary, verb.Options, (line, context) => RunAsync(kernel, verb, line, context));
        }

        Add(kernel, "#!charts", "Chooses how charts show: #!charts pictures, or #!charts interactive", [], (line, context) =>
        {
            if (line is not ["pictures" or "interactive"])
            {
                throw new DeteriorationException("Write #!charts pictures, or #!charts interactive.");
            }

            charts.Choose(pictures: line is ["pictures"], context);
            return Task.CompletedTask;
        });
        Add(kernel, "#!deterioration", "Lists the magics, data sets and lessons", [Notebooks], (line, context) =>
        {
            var arguments = new FitArguments(line, [Notebooks], name => $"Unknown option {name}.");
            if (arguments.Words.Count > 0)
            {
                throw new DeteriorationException($"#!deterioration takes only {Notebooks}, not '{arguments.Words[0]}'.");
            }

            _ = arguments.Text(Notebooks) is { } folder
                ? context.DisplayAs(PackagedNotebooks.Write(folder), PlainTextFormatter.MimeType)
                : context.DisplayAs(HtmlReport.Render(Overview.Describe(models)), HtmlFormatter.MimeType);
            return Task.CompletedTask;
        });
    }

    // The kernel refuses an option that is not declared, and completes those that are. Their values are read from the line itself.
    private static void Add(CSharpKernel kernel, string name, string description, IEnumerable<Option> options, Func<List<string>, KernelInvocationContext, Task> run)
    {
        var directive = new KernelActionDirective(name) { Description = description };
        foreach (var option in options.DistinctBy(option => option.Name))
        {
            directive.Parameters.Add(new KernelDirectiveParameter(option.Name, option.Help) { Flag = option.Value is null });
        }

        kernel.AddDirective(directive, async (command, context) =>
        {
            try
            {
                await run(MagicLine.Arguments(command, name), context);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new DeteriorationException(failure.Message, failure);
            }
        });
    }

    private static async Task RunAsync(CSharpKernel kernel, Verb verb, List<string> line, KernelInvocationContext context)
    {
        if (line.Count == 0 || FitHelp.IsAsked(line))
        {
            context.DisplayAs(verb.Help(line, true), PlainTextFormatter.MimeType);
            return;
        }

        var command = verb.Parse(line);
        var name = command.Arguments.Text(Options.Name) ?? verb.Name;
        if (!SyntaxFacts.IsValidIdentifier(name) || SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None)
        {
            throw new DeteriorationException($"--name must be a C# variable name, such as deckFit, not '{name}'.");
        }

        var result = command.Run(Source(kernel, command.Source), Supervision.Ambient?.Token ?? context.CancellationToken);
        await kernel.SetValueAsync(name, result, result.GetType());
        if (command.WantsJson)
        {
            context.DisplayAs(command.Json(result), PlainTextFormatter.MimeType);
            return;
        }

        context.Display(result);
    }

    // A variable of data, or of a path, goes before a file of the same name.
    private static object Source(CSharpKernel kernel, string word) =>
        kernel.TryGetValue<object?>(word, out var value) && value is not null && (value is DataFrame or Observations or string || !File.Exists(word)) ? value
        : SyntaxFacts.IsValidIdentifier(word) && !Path.Exists(word) ? throw new DeteriorationException($"There is no variable or file named '{word}'.")
        : word;
}
