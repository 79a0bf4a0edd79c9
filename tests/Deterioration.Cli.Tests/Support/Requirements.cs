using System.Diagnostics;

namespace Deterioration.Cli.Tests;

/// <summary>Why a test cannot run on this machine, or null if it can. All of these are long tests.</summary>
internal static class Requirements
{
    public static string? Browser { get; } = LongTests.SkipReason ?? (Chromium.Program is null ? Chromium.Missing : null);

    public static string? Jupyter { get; } = Browser ?? (HasClassicNotebook()
        ? null
        : "Needs Jupyter Notebook 6, whose page the test drives (Debian's jupyter-notebook, or `pip install \"notebook<7\"`), on Linux or macOS.");

    public static string? Install { get; } = LongTests.SkipReason ??
        (Programs.Find("git") is null || Programs.Find("jupyter-nbconvert") is null ? "Needs git, and Jupyter's nbconvert." : null);

    public static string? JupyterLab { get; } = Browser ?? Install ?? (File.Exists(Path.Combine(LabPage.Folder, "notebook.js"))
        ? null
        : "Needs JupyterLab's notebook widget: run `npm ci` and `npm run build` in tests/JupyterLab.");

    private static bool HasClassicNotebook() => !OperatingSystem.IsWindows() && Programs.Find("jupyter-notebook") is { } program &&
        Task.Run(() => Programs.RunAsync(new ProcessStartInfo(program, ["--version"]), CancellationToken.None)).Result.Output.StartsWith("6.", StringComparison.Ordinal);
}

/// <summary>A fact that needs a headless browser.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Requirements.Browser;
}

/// <summary>A theory that needs a headless browser.</summary>
internal sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Requirements.Browser;
}

/// <summary>A theory that needs Jupyter, a headless browser and JupyterLab's notebook widget.</summary>
internal sealed class JupyterLabTheoryAttribute : TheoryAttribute
{
    public JupyterLabTheoryAttribute() => Skip = Requirements.JupyterLab;
}

/// <summary>A fact that needs git and Jupyter.</summary>
internal sealed class InstallFactAttribute : FactAttribute
{
    public InstallFactAttribute() => Skip = Requirements.Install;
}

/// <summary>A fact that needs Jupyter and a headless browser.</summary>
internal sealed class JupyterFactAttribute : FactAttribute
{
    public JupyterFactAttribute() => Skip = Requirements.Jupyter;
}
