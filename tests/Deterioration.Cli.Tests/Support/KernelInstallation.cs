using System.Text.Json.Nodes;
using Deterioration.Cli.Jupyter;

namespace Deterioration.Cli.Tests;

/// <summary>Installs the kernel for one class of tests.</summary>
internal static class KernelInstallation
{
    private const int PortsEach = 20;

    private static int lastPort = Random.Shared.Next(10_000, 19_000);

    /// <summary>Runs <c>jupyter install</c> for a data folder, and gives the path of kernel.json.</summary>
    public static async Task<string> InstallAsync(string dataFolder)
    {
        await ToolProcess.SucceedAsync(Path.GetDirectoryName(dataFolder)!, "jupyter", "install", "--data-dir", dataFolder);

        // Kernels that start at one moment choose the same free port, and all but one die. So each class has ports of its own.
        var file = Path.Combine(dataFolder, "kernels", KernelSpecification.Name, "kernel.json");
        var specification = JsonNode.Parse(File.ReadAllText(file))!;
        var last = Interlocked.Add(ref lastPort, PortsEach);
        specification["argv"]!.AsArray().Add("--http-port-range");
        specification["argv"]!.AsArray().Add($"{last - PortsEach + 1}-{last}");
        File.WriteAllText(file, specification.ToJsonString());
        return file;
    }
}
