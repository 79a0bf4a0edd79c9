using System.Text;
using Deterioration.Cli;

// Windows consoles default to a code page that has no Greek or Japanese.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl+C asks; a second one ends the process.
    key.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
};

return await Tool.RunAsync(args, Console.Out, Console.Error, cancellation.Token);
