using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Deterioration.Cli.Notebooks;

/// <summary>Turns the events of one cell into the outputs that Jupyter would be left showing.</summary>
internal static class OutputCollector
{
    public static IEnumerable<Output> Collect(IEnumerable<KernelEvent> events)
    {
        var outputs = new List<Output>();
        var places = new Dictionary<string, int>();
        foreach (var happened in events)
        {
            switch (happened)
            {
                case StandardOutputValueProduced written:
                    Write("stdout", Text(written));
                    break;
                case StandardErrorValueProduced or ErrorProduced:
                    Write("stderr", Text((DisplayEvent)happened));
                    break;
                case DiagnosticsProduced compiled:
                    // Errors come again with the failure.
                    foreach (var warning in compiled.Diagnostics.Where(diagnostic => diagnostic.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Warning))
                    {
                        Write("stderr", $"warning {warning.Code}: {warning.Message}\n");
                    }

                    break;
                case DisplayedValueUpdated updated when places.TryGetValue(updated.ValueId, out var place):
                    outputs[place] = Display(updated);
                    break;
                case ReturnValueProduced { Value: DisplayedValue }:
                    // A cell that ends in display(x) has shown x already.
                    break;
                case DisplayedValueProduced or ReturnValueProduced:
                    var shown = (DisplayEvent)happened;
                    places[shown.ValueId ?? ""] = outputs.Count;
                    outputs.Add(Display(shown));
                    break;
                case CommandFailed failed:
                    outputs.Add(new ErrorOutput(failed.Message));
                    break;
            }
        }

        // A progress bar ends as an empty display.
        return outputs.Where(output => output is not DisplayOutput display || display.Data.Values.Any(value => value != ""));

        void Write(string stream, string text)
        {
            if (outputs is [.., StreamOutput last] && last.Name == stream)
            {
                outputs[^1] = last with { Text = last.Text + text };
            }
            else
            {
                outputs.Add(new StreamOutput(stream, text));
            }
        }
    }

    private static DisplayOutput Display(DisplayEvent shown) => new(shown.FormattedValues.ToDictionary(value => value.MimeType, value => value.Value));

    private static string Text(DisplayEvent written) => (written.FormattedValues.FirstOrDefault()?.Value ?? $"{written.Value}\n").ReplaceLineEndings("\n");
}
