using Deterioration.Inference;
using Deterioration.Interactive.Commands;

namespace Deterioration.Cli;

/// <summary>Runs a <see cref="Verb"/> in a terminal.</summary>
internal static class DataVerb
{
    public static int Run(Verb verb, string[] arguments, TextWriter output, TextWriter error, CancellationToken token)
    {
        if (FitHelp.IsAsked(arguments))
        {
            output.WriteLine(verb.Help(arguments, false));
            return 0;
        }

        var command = verb.Parse(arguments);
        Result result;
        using (var progress = new ProgressLine(error))
        {
            Supervision.Ambient = new Supervision.Host(Console.IsErrorRedirected ? null : () => progress, token);
            result = command.Run(command.Source, token);
        }

        output.WriteLine(command.WantsJson ? command.Json(result) : result.ToString());
        return 0;
    }

    /// <summary>One line of a terminal, rewritten as the work goes on and emptied at its end.</summary>
    private sealed class ProgressLine(TextWriter terminal) : IProgress<FitProgress>, IDisposable
    {
        private int width;

        public void Report(FitProgress value) => Show($"{value.Task} {100 * value.Done / Math.Max(1, value.Total)}%");

        public void Dispose() => Show("");

        private void Show(string text)
        {
            width = Math.Max(width, text.Length);
            terminal.Write(width == 0 ? "" : text.PadRight(width) + "\r");
        }
    }
}
