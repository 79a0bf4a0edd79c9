using System.Diagnostics;
using Deterioration.Inference;
using Deterioration.Views;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Deterioration.Interactive;

/// <summary>The one bar that a cell's computations share. It appears only if there is something to wait for.</summary>
internal sealed class ProgressBar(KernelInvocationContext context) : IProgress<FitProgress>
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly string id = Guid.NewGuid().ToString();
    private long? lastChange;
    private bool shown;
    private bool partial;
    private bool cleared;

    public void Report(FitProgress value)
    {
        lock (gate)
        {
            lastChange ??= Stopwatch.GetTimestamp();
            var finished = value.Done >= value.Total;
            if (cleared || (Stopwatch.GetElapsedTime(lastChange.Value) < Pause && !(finished && partial)))
            {
                return;
            }

            var percent = 100 * value.Done / Math.Max(1, value.Total);
            Show($"<div>{HtmlReport.Escape(value.Task)} <progress max=\"100\" value=\"{percent}\" style=\"width:20em;vertical-align:middle\"></progress> {percent}%</div>");
            partial = !finished;
            lastChange = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Empties the bar for good. Jupyter has no message that removes one output.</summary>
    public void Clear()
    {
        lock (gate)
        {
            if (shown && !cleared)
            {
                Show("");
            }

            cleared = true;
        }
    }

    // Published on the cell's own context, since reports come from the chains' threads.
    private void Show(string html)
    {
        FormattedValue[] values = [new(HtmlFormatter.MimeType, html)];
        context.Publish(shown
            ? new DisplayedValueUpdated(html, id, context.Command, values)
            : new DisplayedValueProduced(html, context.Command, values, id));
        shown = true;
    }
}
