using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Deterioration.Cli.Tests;

/// <summary>Runs the tool as a user does, in a process of its own.</summary>
internal static class ToolProcess
{
    public const string Reference = "#r \"nuget: Deterioration.Interactive\"";

    /// <summary>Only a guard against hanging: far longer than anything takes.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    public static async Task<(int ExitCode, string Output, string Error)> RunAsync(string folder, params string[] arguments)
    {
        using var timeout = new CancellationTokenSource(Patience);
        return await Programs.RunAsync(new ProcessStartInfo(Programs.Dotnet, [typeof(Tool).Assembly.Location, .. arguments]) { WorkingDirectory = folder }, timeout.Token);
    }

    public static async Task<string> SucceedAsync(string folder, params string[] arguments)
    {
        var (exitCode, output, error) = await RunAsync(folder, arguments);
        Assert.True(exitCode == 0, output + error);
        return output;
    }

    /// <summary>Runs the tool in this process, which is quicker, where no path is relative.</summary>
    public static async Task<(int ExitCode, string Output, string Error)> CallAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return (await Tool.RunAsync(arguments, output, error, CancellationToken.None), output.ToString(), error.ToString());
    }

    /// <summary>The object that a fit gives with --json. The options are separated by spaces.</summary>
    public static Task<JsonNode> FitAsync(string model, string file, string options) =>
        JsonAsync(["fit", model, file, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    /// <summary>The object that a command gives with --json, in this process.</summary>
    public static async Task<JsonNode> JsonAsync(params string[] arguments)
    {
        var (exitCode, output, error) = await CallAsync([.. arguments, "--json"]);
        Assert.True(exitCode == 0, error);
        return JsonNode.Parse(output)!;
    }

    /// <summary>One field of each of a fit's parameters.</summary>
    public static double[] Each(this JsonNode fit, string field) => [.. fit["parameters"]!.AsArray().Select(parameter => (double)parameter![field]!)];

    /// <summary>A notebook's JSON. A cell that starts with "# " is Markdown.</summary>
    public static string NotebookOf(params string[] cells) => new JsonObject
    {
        ["cells"] = new JsonArray([.. cells.Select(CellOf)]),
        ["metadata"] = Jupyter.KernelSpecification.NotebookMetadata(),
        ["nbformat"] = 4,
        ["nbformat_minor"] = 5,
    }.ToJsonString();

    private static JsonObject CellOf(string source, int index)
    {
        var cell = new JsonObject { ["cell_type"] = "markdown", ["id"] = $"cell-{index}", ["metadata"] = new JsonObject(), ["source"] = source };
        if (!source.StartsWith("# ", StringComparison.Ordinal))
        {
            (cell["cell_type"], cell["execution_count"], cell["outputs"]) = ("code", null, new JsonArray());
        }

        return cell;
    }
}
