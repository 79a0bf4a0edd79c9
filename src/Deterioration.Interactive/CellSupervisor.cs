using Deterioration.Inference;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;

namespace Deterioration.Interactive;

/// <summary>Gives each cell a progress bar and cancellation, and shows the failures that a user can act on as plain messages.</summary>
internal static class CellSupervisor
{
    private const string Interrupted = "Interrupted. Your variables are kept.";

    public static void Attach(Kernel kernel)
    {
        JupyterInterrupt.Listen();
        kernel.AddMiddleware((command, context, next) =>
            context.Command is SubmitCode ? Supervise(kernel as CSharpKernel, context, () => next(command, context)) : next(command, context));
    }

    private static async Task Supervise(CSharpKernel? kernel, KernelInvocationContext context, Func<Task> run)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, JupyterInterrupt.Token);
        var bar = new ProgressBar(context);
        Supervision.Ambient = new Supervision.Host(() => bar, cancellation.Token);

        // The C# kernel catches what a cell throws and reports it with a stack trace, after which the cell can show nothing
        // more. It publishes the compiler's diagnostics just before, which is the one moment to get in first.
        var before = kernel?.ScriptState;
        using var watch = context.KernelEvents.Subscribe(happened =>
        {
            if (happened is DiagnosticsProduced && kernel?.ScriptState != before && kernel?.ScriptState.Exception is { } thrown)
            {
                Explain(thrown);
            }
        });

        try
        {
            await run();
        }
        catch (Exception thrown)
        {
            // From a magic or a formatter.
            if (!Explain(thrown))
            {
                throw;
            }
        }
        finally
        {
            bar.Clear();
        }

        bool Explain(Exception thrown)
        {
            bar.Clear();
            var message = (thrown is AggregateException many ? many.Flatten().InnerException : thrown) switch
            {
                DeteriorationException refusal => refusal.Message,
                OperationCanceledException when cancellation.IsCancellationRequested => Interrupted,
                _ => null,
            };
            if (message is not null)
            {
                context.Fail(context.Command, message: message);
            }

            return message is not null;
        }
    }
}
