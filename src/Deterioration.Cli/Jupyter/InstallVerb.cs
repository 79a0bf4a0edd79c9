using System.Diagnostics;
using System.Text.Json;
using Deterioration.Data;

namespace Deterioration.Cli.Jupyter;

/// <summary><c>deterioration jupyter install</c>. All that it writes is in the kernel's own folder, so removing the kernel removes it all.</summary>
internal static class InstallVerb
{
    // The last release of .NET Interactive. The libraries in Directory.Packages.props are of the same build.
    private const string KernelPackage = "Microsoft.dotnet-interactive";
    private const string KernelVersion = "1.0.712001";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private static string Home => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    public static async Task<int> RunAsync(string[] arguments, TextWriter output, CancellationToken token)
    {
        var parsed = VerbArguments.Parse(arguments, "--data-dir");
        if (parsed.Words.Count > 0)
        {
            throw new DeteriorationException($"`jupyter install` takes only --data-dir FOLDER, not '{parsed.Words[0]}'.");
        }

        var folder = Directory.CreateDirectory(Path.Combine(parsed.Folder ?? DataFolder(), "kernels", KernelSpecification.Name)).FullName;
        var program = await InstallKernelAsync(folder, output, token);
        var feed = Path.Combine(folder, "packages");
        var cache = Path.Combine(folder, "cache");
        CopyPackages(feed, cache);

        var sharedCache = Setting("NUGET_PACKAGES") ?? Path.Combine(Home, ".nuget", "packages");
        var specification = KernelSpecification.Create(program, feed, cache, Directory.Exists(sharedCache) && sharedCache != cache ? sharedCache : null);
        AtomicFile.WriteText(Path.Combine(folder, "kernel.json"), FileKind.Ours, specification.ToJsonString(Indented));
        output.WriteLine($"Installed the kernel \"{KernelSpecification.DisplayName}\" in {folder}.");
        output.WriteLine(Programs.Find("jupyter") is null
            ? "Jupyter itself is not on the PATH. Install it (for example, `pip install notebook`), then run `jupyter notebook`."
            : "Start Jupyter with `jupyter notebook`. Restart any of these kernels that is already running.");
        return 0;
    }

    private static async Task<string> InstallKernelAsync(string folder, TextWriter output, CancellationToken token)
    {
        var tools = Directory.CreateDirectory(Path.Combine(folder, "dotnet-interactive-" + KernelVersion)).FullName;
        if (FindProgram() is { } installed)
        {
            return installed;
        }

        output.WriteLine($"Fetching {KernelPackage} {KernelVersion}");
        var (exitCode, said, complained) = await Programs.RunAsync(
            new ProcessStartInfo(Programs.Dotnet, ["tool", "install", KernelPackage, "--version", KernelVersion, "--tool-path", tools]), token);
        return exitCode == 0 && FindProgram() is { } program
            ? program
            : throw new DeteriorationException($"`dotnet tool install {KernelPackage}` failed:\n{said}{complained}".TrimEnd());

        // The assembly, not the tool's launcher, which finds .NET only in its usual place. Half an install has no launcher.
        string? FindProgram() => Directory.EnumerateFiles(tools).Any()
            ? Directory.EnumerateFiles(tools, "Microsoft.DotNet.Interactive.App.dll", SearchOption.AllDirectories).FirstOrDefault()
            : null;
    }

    private static void CopyPackages(string feed, string cache)
    {
        var packages = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "packages"), "*.nupkg");
        foreach (var stale in Directory.GetDirectories(Directory.CreateDirectory(cache).FullName, "deterioration*").Append(feed).Where(Directory.Exists))
        {
            Directory.Delete(stale, recursive: true);
        }

        Directory.CreateDirectory(feed);
        foreach (var package in packages)
        {
            AtomicFile.Write(Path.Combine(feed, Path.GetFileName(package)), FileKind.Ours, stream => stream.Write(File.ReadAllBytes(package)));
        }
    }

    // Where `jupyter --data-dir` points. Worked out here, so that the kernel can be installed before Jupyter.
    private static string DataFolder() => Setting("JUPYTER_DATA_DIR") ?? (
        OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter")
        : OperatingSystem.IsMacOS() ? Path.Combine(Home, "Library", "Jupyter")
        : Path.Combine(Setting("XDG_DATA_HOME") ?? Path.Combine(Home, ".local", "share"), "jupyter"));

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
