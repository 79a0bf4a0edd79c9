using System.Text.Json.Nodes;
using Deterioration.Interactive;

namespace Deterioration.Cli.Jupyter;

/// <summary>What Jupyter is told about our kernel: .NET Interactive, pinned, with the settings that the library needs.</summary>
internal static class KernelSpecification
{
    public const string Name = "deterioration";
    public const string DisplayName = "C# (Deterioration)";

    public static JsonObject NotebookMetadata() => new()
    {
        ["kernelspec"] = new JsonObject { ["display_name"] = DisplayName, ["language"] = "C#", ["name"] = Name },
        ["language_info"] = new JsonObject { ["file_extension"] = ".cs", ["mimetype"] = "text/x-csharp", ["name"] = "C#", ["pygments_lexer"] = "csharp" },
    };

    /// <summary>The contents of kernel.json.</summary>
    /// <param name="program">The kernel's main assembly.</param>
    /// <param name="feed">The folder that holds our packages.</param>
    /// <param name="cache">Where the kernel unpacks packages.</param>
    /// <param name="sharedCache">The user's own package cache, to be read and not written.</param>
    public static JsonObject Create(string program, string feed, string cache, string? sharedCache) => new()
    {
        // Without --http-local-only the kernel listens on every interface and writes their addresses into the notebook.
        ["argv"] = new JsonArray(Programs.Dotnet, program, "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}"),
        ["display_name"] = DisplayName,
        ["language"] = "C#",
        ["env"] = new JsonObject
        {
            // With tiers, numerical code runs unoptimised for its first seconds.
            ["DOTNET_TieredCompilation"] = "0",
            ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
            [JupyterInterrupt.Switch] = "1",

            // #r "nuget:" runs MSBuild, which reads properties from the environment. So a notebook in any folder finds
            // the packages, offline too, and no NuGet configuration is changed.
            ["RestoreAdditionalProjectSources"] = feed,
            ["RestoreIgnoreFailedSources"] = "true",
            ["NuGetAudit"] = "false",

            // NuGet never unpacks a version twice, so a new build of the same version needs a cache that we may empty.
            ["NUGET_PACKAGES"] = cache,
            ["RestoreAdditionalProjectFallbackFolders"] = sharedCache ?? "",
        },
    };
}
