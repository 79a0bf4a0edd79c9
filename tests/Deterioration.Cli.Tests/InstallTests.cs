using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security;
using System.Text.Json.Nodes;

namespace Deterioration.Cli.Tests;

/// <summary>The packages built here, used in an empty folder with an empty package cache and no network.</summary>
public sealed class InstallTests : IDisposable
{
    // Of four assets one moves in a year, so exp(-hazard) is 3/4.
    private const string Pairs = "from,to,years\n1,1,1\n1,1,1\n1,1,1\n1,2,1\n";
    private static readonly double LogHazard = Math.Log(-Math.Log(0.75));

    private readonly TemporaryFolder folder = new();

    public InstallTests() => folder.Write("pairs.csv", Pairs);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Tool_FromItsPackage_InstallsFitsAndCarriesTheLibraries()
    {
        var feed = Path.Combine(folder.Path, "feed");
        var configuration = typeof(Tool).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        await RunAsync(Programs.Dotnet, false, "pack", Repository.File("src/Deterioration.Cli"), "--no-build", "-c", configuration, "-o", feed, "--disable-build-servers");
        UseSources(feed);

        await RunAsync(Programs.Dotnet, true, "tool", "install", "Deterioration.Cli", "--tool-path", "tools");
        var json = await RunAsync(Path.Combine(folder.Path, "tools", "deterioration"), true, "fit", "markov", "pairs.csv", "--from", "1", "--to", "2", "--interval", "3", "--json");

        Assert.Equal(LogHazard, (double)JsonNode.Parse(json)!["parameters"]![0]!["estimate"]!, 1e-6);
        Assert.NotEmpty(Directory.GetFiles(Path.Combine(folder.Path, "tools"), "Deterioration.Interactive.*.nupkg", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Core_InAConsoleProgram_FitsWithNoKernelOrCharts()
    {
        // The machine's cache, read as a feed, stands in for the public one. It is the only source of other people's packages.
        var cache = (await RunAsync(Programs.Dotnet, false, "nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1].Trim();
        UseSources(Path.Combine(AppContext.BaseDirectory, "packages"), cache);
        folder.Write("Forecast.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><UseAppHost>false</UseAppHost><NuGetAudit>false</NuGetAudit></PropertyGroup>
              <ItemGroup><PackageReference Include="Deterioration" Version="{Tool.Version}" /></ItemGroup>
            </Project>
            """);
        folder.Write("Program.cs", """
            using Deterioration.Data;
            using Deterioration.Ratings;

            var fit = new MarkovHazardModel().Fit(Inspections.ReadPairs("pairs.csv", from: "from", to: "to", interval: "years"));
            System.Console.WriteLine(fit.Parameters[0].Estimate.ToString(System.Globalization.CultureInfo.InvariantCulture));
            """);

        await RunAsync(Programs.Dotnet, true, "build", "-o", "out", "--disable-build-servers");
        var printed = await RunAsync(Programs.Dotnet, true, Path.Combine("out", "Forecast.dll"));

        Assert.Equal(LogHazard, double.Parse(printed, CultureInfo.InvariantCulture), 1e-6);
        Assert.DoesNotContain(Directory.GetFiles(Path.Combine(folder.Path, "out")).Select(Path.GetFileName), name =>
            name!.Contains("Plotly", StringComparison.Ordinal) || name.Contains("Interactive", StringComparison.Ordinal));
    }

    // Our own packages come only from the first source, whatever an earlier build left in the last.
    private void UseSources(params string[] sources) => folder.Write("nuget.config", $"""
        <configuration>
          <packageSources><clear />{string.Concat(sources.Select((source, i) => $"<add key=\"s{i}\" value=\"{SecurityElement.Escape(source)}\" />"))}</packageSources>
          <packageSourceMapping>
            <clear />
            {string.Concat(sources.Select((_, i) => $"<packageSource key=\"s{i}\"><package pattern=\"{(i == 0 ? "Deterioration*" : "*")}\" /></packageSource>"))}
          </packageSourceMapping>
        </configuration>
        """);

    private async Task<string> RunAsync(string program, bool emptyCache, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder.Path, Environment = { ["DOTNET_ROOT"] = Path.GetDirectoryName(Programs.Dotnet) } };
        if (emptyCache)
        {
            start.Environment["NUGET_PACKAGES"] = Path.Combine(folder.Path, "cache");
        }

        using var timeout = new CancellationTokenSource(ToolProcess.Patience);
        var (exitCode, output, error) = await Programs.RunAsync(start, timeout.Token);
        Assert.True(exitCode == 0, output + error);
        return output;
    }
}
