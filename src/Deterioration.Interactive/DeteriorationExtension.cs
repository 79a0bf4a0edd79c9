using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Deterioration.Interactive.Commands;
using Deterioration.Views;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Plotly.NET;

namespace Deterioration.Interactive;

/// <summary>Sets a .NET Interactive kernel up for deterioration models.</summary>
public static partial class DeteriorationExtension
{
    // It hides the kernel's own HTML(text), which does the same but on .NET 10 fills the cell with warning CS1701.
    private const string QuietHtml =
        "Microsoft.AspNetCore.Html.IHtmlContent HTML(string content) => new Microsoft.AspNetCore.Html.HtmlString(content);";

    private static readonly ConditionalWeakTable<CSharpKernel, object?> Loaded = [];

    static DeteriorationExtension() => AssemblyLoadContext.Default.Resolving += UseKernelsFSharp;

    /// <summary>The namespaces that a cell can use without naming them.</summary>
    internal static IEnumerable<string> Namespaces => new[] { typeof(Result), typeof(HtmlReport) }
        .SelectMany(type => type.Assembly.GetExportedTypes())
        .Select(type => type.Namespace!)
        .Concat(["Microsoft.Data.Analysis", "Plotly.NET", "Plotly.NET.CSharp"])
        .Distinct()
        .Order(StringComparer.Ordinal);

    /// <summary>
    /// Adds the namespaces, tables, charts, progress bar and magics. <c>#r "nuget: Deterioration.Interactive"</c> calls
    /// this; call it yourself only in a kernel that you host. A second call does nothing.
    /// </summary>
    /// <param name="kernel">A C# kernel, or a composite kernel that holds one.</param>
    public static void Load(Kernel kernel) => Load(kernel, picturesOnly: false);

    /// <summary>As <see cref="Load(Kernel)"/>. With pictures only, no magic makes the charts interactive.</summary>
    internal static void Load(Kernel kernel, bool picturesOnly, IReadOnlyList<ModelCommand>? models = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        var csharp = kernel as CSharpKernel ?? kernel.FindKernels(child => child is CSharpKernel).FirstOrDefault() as CSharpKernel
            ?? throw new ArgumentException("Deterioration.Interactive needs a C# kernel.", nameof(kernel));
        if (Loaded.TryAdd(csharp, null))
        {
            SetUp(csharp, picturesOnly, models ?? ModelCommand.All);
        }
    }

    /// <summary>The line of a cell that references this package.</summary>
    [GeneratedRegex("""^#r[ \t]+"nuget:[ \t]*Deterioration\.Interactive[ \t]*(,[^"\n]*)?"[ \t]*""", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    internal static partial Regex Reference();

    // Not inlined, so that no Plotly type is touched before the handler for FSharp.Core is in place.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SetUp(CSharpKernel kernel, bool picturesOnly, IReadOnlyList<ModelCommand> models)
    {
        Formatters.Register();

        // Microsoft.Data.Analysis's own extension loads after this one, and its formatter writes out every row of a frame.
        kernel.RegisterForDisposal(kernel.RootKernel.KernelEvents.Subscribe(happened =>
        {
            if (happened is KernelExtensionLoaded)
            {
                Formatters.RegisterDataFrame();
            }
        }));

        // The reference may have been made in an F# cell, and the using lines need these.
        Type[] libraries = [typeof(Result), typeof(HtmlReport), typeof(GenericChart), typeof(Plotly.NET.CSharp.Chart), typeof(DataFrame)];
        kernel.AddAssemblyReferences(libraries.Select(type => type.Assembly.Location));

        // Deferred, since what is submitted from within a running submission is forgotten when that one ends.
        // Both Plotly namespaces have a Chart; the one made for C# wins.
        var usings = string.Concat(Namespaces.Select(name => $"using {name};"));
        kernel.DeferCommand(new SubmitCode(usings + "using System.IO; using Chart = Plotly.NET.CSharp.Chart;" + QuietHtml));
        var charts = new ChartDisplay(picturesOnly);
        charts.Attach(kernel.RootKernel);
        foreach (var language in kernel.RootKernel.FindKernels(other => other.Name == "fsharp").Prepend(kernel))
        {
            CellSupervisor.Attach(language);
        }

        Magics.Add(kernel, models, charts);
    }

    // Plotly.NET asks for a later FSharp.Core than the one that the kernel has already loaded, and works with either.
    private static Assembly? UseKernelsFSharp(AssemblyLoadContext context, AssemblyName name) =>
        name is { Name: "FSharp.Core", Version: not null } ? context.LoadFromAssemblyName(new AssemblyName(name.Name)) : null;
}
