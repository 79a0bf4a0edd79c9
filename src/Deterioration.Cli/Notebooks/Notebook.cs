using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Deterioration.Cli.Notebooks;

/// <summary>A Jupyter notebook. It is kept as its JSON, so that whatever we do not use is written back as it was.</summary>
internal sealed partial class Notebook
{
    // As Jupyter writes it, so that saving there changes little.
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private Notebook(string file, JsonObject json)
    {
        File = file;
        Json = json;
        Cells = [.. json["cells"]!.AsArray().Select(cell => new NotebookCell(cell!.AsObject()))];
    }

    /// <summary>The full path that it was read from.</summary>
    public string File { get; }

    public string Name => Path.GetFileNameWithoutExtension(File);

    public string Folder => Path.GetDirectoryName(File)!;

    public JsonObject Json { get; }

    public IReadOnlyList<NotebookCell> Cells { get; }

    /// <summary>Reads the files named, and those anywhere in the folders named.</summary>
    public static IReadOnlyList<Notebook> ReadAll(IReadOnlyList<string> paths) => paths.Count == 0
        ? throw new DeteriorationException("Name a notebook, or a folder of them.")
        : [.. paths.SelectMany(Find).Select(Path.GetFullPath).Distinct().Select(Read)];

    public static Notebook Read(string file)
    {
        try
        {
            return JsonNode.Parse(System.IO.File.ReadAllText(file)) is JsonObject json && json["cells"] is JsonArray cells && cells.All(cell => cell is JsonObject)
                ? new Notebook(Path.GetFullPath(file), json)
                : throw new JsonException("It has no list of cells.");
        }
        catch (Exception cause) when (cause is JsonException or InvalidOperationException)
        {
            throw new DeteriorationException($"{file} is not a Jupyter notebook. {cause.Message}", cause);
        }
    }

    /// <summary>The format stores text as a string or as a list of lines.</summary>
    public static string Text(JsonNode? node) => node is JsonArray lines ? string.Concat(lines.Select(Text)) : node?.GetValue<string>() ?? "";

    public static JsonArray Lines(string text) => [.. Line().Matches(text).Select(line => (JsonNode)line.Value)];

    public string Serialize() => Json.ToJsonString(Layout) + "\n";

    private static List<string> Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return System.IO.File.Exists(path) ? [path] : throw new DeteriorationException($"There is no notebook or folder '{path}'.");
        }

        // Jupyter's checkpoints and the copies that `run` writes are not sources.
        var files = Directory.EnumerateFiles(path, "*.ipynb", SearchOption.AllDirectories)
            .Where(file => !Path.GetRelativePath(path, file).Split(Path.DirectorySeparatorChar).Any(part => part is ".ipynb_checkpoints" or "artifacts"))
            .Order(StringComparer.Ordinal)
            .ToList();
        return files.Count > 0 ? files : throw new DeteriorationException($"The folder '{path}' holds no .ipynb file.");
    }

    [GeneratedRegex(@"[^\n]*\n|[^\n]+")]
    private static partial Regex Line();
}
