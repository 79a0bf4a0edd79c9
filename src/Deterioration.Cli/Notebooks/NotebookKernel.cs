using System.Reflection;
using System.Text.RegularExpressions;
using Deterioration.Interactive;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;

namespace Deterioration.Cli.Notebooks;

/// <summary>
/// A C# kernel in this process. It restores no packages: the reference to Deterioration.Interactive is met by the
/// assemblies of this tool, so a run needs no network.
/// </summary>
internal sealed partial class NotebookKernel : IDisposable
{
    private readonly CSharpKernel csharp = new CSharpKernel().UseKernelHelpers().UseWho().UseValueSharing();
    private readonly CompositeKernel root;
    private readonly bool picturesOnly;
    private bool referenced;

    public NotebookKernel(bool picturesOnly)
    {
        this.picturesOnly = picturesOnly;
        root = new CompositeKernel { { csharp, ["c#", "C#"] } };
        root.DefaultKernelName = csharp.Name;
    }

    /// <summary>Executes the code cells in the notebook's folder and records their outputs. Stops at a failure, and describes it.</summary>
    public static async Task<string?> ExecuteAsync(Notebook notebook, bool picturesOnly, CancellationToken token)
    {
        var cells = notebook.Cells.Where(cell => cell.Kind == "code").ToList();
        cells.ForEach(cell => cell.Record(null, []));
        var start = Environment.CurrentDirectory;
        Environment.CurrentDirectory = notebook.Folder;
        try
        {
            using var kernel = new NotebookKernel(picturesOnly);
            var count = 0;
            foreach (var cell in cells.Where(cell => !string.IsNullOrWhiteSpace(cell.Source)))
            {
                cell.Record(++count, await kernel.SubmitAsync(cell.Source, token));
                if (cell.Outputs.OfType<ErrorOutput>().FirstOrDefault() is { } error)
                {
                    return $"code cell {count} failed.\n    {cell.Source.Trim().ReplaceLineEndings("\n    ")}\n{error.Message}";
                }
            }

            return null;
        }
        finally
        {
            Environment.CurrentDirectory = start;
            DropUnusedLibrary(cells);
        }
    }

    public async Task<IReadOnlyList<Output>> SubmitAsync(string code, CancellationToken token)
    {
        var outputs = new List<Output>();
        if (!referenced && DeteriorationExtension.Reference().IsMatch(code))
        {
            csharp.AddAssemblyReferences(LibraryFiles());
            DeteriorationExtension.Load(root, picturesOnly);
            outputs.Add(new DisplayOutput(new Dictionary<string, string> { [DisplayOutput.Html] = Views.ChartHtml.Library }));
            referenced = true;
        }

        code = DeteriorationExtension.Reference().Replace(code, "");
        if (OtherPackage().Match(code) is { Success: true } other)
        {
            return [new ErrorOutput($"{other.Value}: `deterioration run` restores no packages. Deterioration.Interactive brings Plotly.NET, " +
                "Microsoft.Data.Analysis and MathNet.Numerics with it; for others, use Jupyter (`deterioration jupyter install`).")];
        }

        var result = await root.SendAsync(new SubmitCode(code), token).WaitAsync(token);
        token.ThrowIfCancellationRequested();
        return [.. outputs, .. OutputCollector.Collect(result.Events)];
    }

    public void Dispose() => root.Dispose();

    // plotly.js is 3.6 MB, and is sent before it is known whether any chart will be interactive.
    private static void DropUnusedLibrary(List<NotebookCell> cells)
    {
        if (!cells.SelectMany(cell => cell.Outputs).Any(output => output is DisplayOutput { NeedsPlotlyLibrary: true }))
        {
            cells.ForEach(cell => cell.Record(cell.ExecutionCount, cell.Outputs.Where(output => output is not DisplayOutput { IsPlotlyLibrary: true })));
        }
    }

    // What a restore of the package would reference: the libraries and all that they depend on.
    private static HashSet<string> LibraryFiles()
    {
        var files = new HashSet<string>();
        foreach (var name in new[] { "Deterioration.Views", "Plotly.NET.CSharp", "MathNet.Numerics", "CsvHelper" })
        {
            Add(name);
        }

        return files;

        void Add(string name)
        {
            var file = Path.Combine(AppContext.BaseDirectory, name + ".dll");
            if (File.Exists(file) && files.Add(file))
            {
                Array.ForEach(Assembly.Load(name).GetReferencedAssemblies(), dependency => Add(dependency.Name!));
            }
        }
    }

    [GeneratedRegex("""^#[ri][ \t]+"nuget:[^"\n]*"?""", RegexOptions.Multiline)]
    private static partial Regex OtherPackage();
}
