using Deterioration.Views;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Deterioration.Interactive;

/// <summary>Whether a kernel's charts are interactive or pictures only, and the plotly.js that the former need.</summary>
/// <param name="alwaysPictures">Whether the host has settled on pictures, whatever the notebook asks.</param>
internal sealed class ChartDisplay(bool alwaysPictures)
{
    private readonly List<string> libraryOutputs = [];
    private bool picturesChosen;
    private KernelCommand? served;

    private bool PicturesOnly => picturesChosen || alwaysPictures;

    public void Attach(Kernel kernel)
    {
        Formatters.RegisterResults(PicturesOnly);
        if (KernelInvocationContext.Current is { } loading)
        {
            SendLibrary(loading);
        }

        // Running the reference's cell again clears its output but does not load the extension again.
        kernel.AddMiddleware((command, context, next) =>
        {
            if (context.Command is SubmitCode cell && DeteriorationExtension.Reference().IsMatch(cell.Code))
            {
                SendLibrary(context);
            }

            return next(command, context);
        });
    }

    /// <summary>Changes how the charts from here on are shown.</summary>
    public void Choose(bool pictures, KernelInvocationContext context)
    {
        picturesChosen = pictures;
        Formatters.RegisterResults(PicturesOnly);

        // Jupyter has no message that removes an output, but one can be emptied from a later cell.
        FormattedValue[] nothing = [new(HtmlFormatter.MimeType, "")];
        libraryOutputs.ForEach(id => context.Publish(new DisplayedValueUpdated("", id, context.Command, nothing)));
        libraryOutputs.Clear();
        served = null;
        SendLibrary(context);
    }

    private void SendLibrary(KernelInvocationContext context)
    {
        if (PicturesOnly || context.Command == served)
        {
            return;
        }

        served = context.Command;
        libraryOutputs.Add(Guid.NewGuid().ToString());
        FormattedValue[] library = [new(HtmlFormatter.MimeType, ChartHtml.Library)];
        context.Publish(new DisplayedValueProduced(ChartHtml.Library, context.Command, library, libraryOutputs[^1]));
    }
}
