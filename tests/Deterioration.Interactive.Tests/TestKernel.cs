using Deterioration.Interactive.Commands;
using Deterioration.Views;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;

// The kernel's formatters and its capture of the console are global.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Deterioration.Interactive.Tests;

/// <summary>A C# kernel in this process, with the extension loaded.</summary>
internal sealed class TestKernel : IDisposable
{
    private readonly CSharpKernel csharp = new();
    private readonly CompositeKernel root;

    public TestKernel(IReadOnlyList<ModelCommand>? models = null)
    {
        root = [csharp];
        root.DefaultKernelName = csharp.Name;
        Type[] libraries =
        [
            typeof(Result), typeof(HtmlReport), typeof(Plotly.NET.GenericChart), typeof(Plotly.NET.CSharp.Chart), typeof(Microsoft.Data.Analysis.DataFrame),
            typeof(MathNet.Numerics.SpecialFunctions),
        ];
        csharp.AddAssemblyReferences(libraries.Select(type => type.Assembly.Location));
        DeteriorationExtension.Load(root, picturesOnly: false, models);
    }

    public IObservable<KernelEvent> Events => root.KernelEvents;

    public async Task<IReadOnlyList<KernelEvent>> SubmitAsync(string code, CancellationToken token = default) =>
        (await root.SendAsync(new SubmitCode(code), token)).Events;

    /// <summary>Runs a cell that must succeed, and gives the last thing that it shows.</summary>
    public async Task<string> ShowAsync(string code, string mimeType = "text/html")
    {
        var events = await SubmitAsync(code);
        Assert.Null(events.OfType<CommandFailed>().FirstOrDefault()?.Message);
        return events.OfType<DisplayEvent>().Last(shown => shown.FormattedValues.Any(value => value.Value != ""))
            .FormattedValues.Single(value => value.MimeType == mimeType).Value;
    }

    public async Task<CommandFailed> FailAsync(string code) => Assert.Single((await SubmitAsync(code)).OfType<CommandFailed>());

    public Task SetAsync<T>(string name, T value) => csharp.SetValueAsync(name, value, typeof(T));

    public T Get<T>(string name)
    {
        Assert.True(csharp.TryGetValue<T>(name, out var value), $"There is no variable {name}.");
        return value;
    }

    public void Dispose() => root.Dispose();
}
