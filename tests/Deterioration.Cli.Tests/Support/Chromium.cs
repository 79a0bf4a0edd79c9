using PuppeteerSharp;

namespace Deterioration.Cli.Tests;

/// <summary>Finds and starts a headless Chromium, Chrome or Edge that is already installed.</summary>
internal static class Chromium
{
    public const string Missing = $"Needs Chromium, Chrome or Edge: install one, or set {Setting} to its program.";

    private const string Setting = "DETERIORATION_BROWSER";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "microsoft-edge", "chrome", "msedge"];

    private static readonly string[] UsualPlaces =
    [
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
    ];

    public static string? Program => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } chosen
        ? chosen
        : Names.Select(Programs.Find).Concat(UsualPlaces).FirstOrDefault(File.Exists);

    /// <summary>Starts a browser that can reach files and this machine's loopback address, and nothing else.</summary>
    public static async Task<IBrowser> LaunchAsync()
    {
        var program = Program ?? throw new DeteriorationException(Missing);
        List<string> arguments =
        [
            "--disable-gpu", "--disable-quic", "--disable-component-update", "--disable-lcd-text", "--no-proxy-server",
            "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
        ];
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            // Chromium refuses to start its sandbox as root.
            arguments.Add("--no-sandbox");
        }

        try
        {
            return await Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = program, Args = [.. arguments], Timeout = 120_000 });
        }
        catch (Exception cause) when (cause is PuppeteerException or System.ComponentModel.Win32Exception)
        {
            throw new DeteriorationException($"The browser {program} did not start: {cause.Message}", cause);
        }
    }
}
