using System.Diagnostics;

namespace Deterioration.Cli.Tests;

/// <summary>An empty folder with an empty package cache and Jupyter settings of its own, in which to run programs as a new user would.</summary>
internal sealed class NewMachine : IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    public string this[params string[] parts] => Path.Combine([Folder.Path, .. parts]);

    public void Dispose() => Folder.Dispose();

    /// <summary>Runs a program in the folder, requires success, and returns its output.</summary>
    public async Task<string> RunAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder.Path,
            Environment =
            {
                ["DOTNET_ROOT"] = Path.GetDirectoryName(Programs.Dotnet),
                ["NUGET_PACKAGES"] = this["cache"],
                ["JUPYTER_DATA_DIR"] = this["jupyter"],
                ["JUPYTER_CONFIG_DIR"] = this["jupyter"],
                ["JUPYTER_RUNTIME_DIR"] = this["jupyter"],
                ["DETERIORATION_DATA"] = null,
            },
        };
        using var timeout = new CancellationTokenSource(ToolProcess.Patience);
        var (exitCode, output, error) = await Programs.RunAsync(start, timeout.Token);
        Assert.True(exitCode == 0, $"{program} {string.Join(' ', arguments)}\n{output}{error}");
        return output;
    }
}
