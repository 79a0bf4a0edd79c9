using System.Text.Json.Nodes;
using Deterioration.Views;

namespace Deterioration.Cli.Notebooks;

/// <summary>One output of a code cell.</summary>
internal abstract record Output
{
    /// <summary>The output in the notebook format, its keys in Jupyter's order.</summary>
    public abstract JsonObject ToJson();
}

/// <summary>Text written to "stdout" or "stderr".</summary>
internal sealed record StreamOutput(string Name, string Text) : Output
{
    public override JsonObject ToJson() => new() { ["name"] = Name, ["output_type"] = "stream", ["text"] = Notebook.Lines(Text) };
}

/// <summary>Why the cell failed.</summary>
internal sealed record ErrorOutput(string Message) : Output
{
    public override JsonObject ToJson() =>
        new() { ["ename"] = "Error", ["evalue"] = Message, ["output_type"] = "error", ["traceback"] = new JsonArray(Message) };
}

/// <summary>A value in one or more MIME types.</summary>
internal sealed record DisplayOutput(IReadOnlyDictionary<string, string> Data) : Output
{
    public const string Html = "text/html";
    public const string Plain = "text/plain";
    public const string Png = "image/png";

    public bool IsPlotlyLibrary => Data.GetValueOrDefault(Html) == ChartHtml.Library;

    public bool NeedsPlotlyLibrary => ChartHtml.NeedsLibrary(Data.GetValueOrDefault(Html, ""));

    public override JsonObject ToJson() => new()
    {
        ["data"] = new JsonObject(Data.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => KeyValuePair.Create(pair.Key, ToJson(pair.Key, pair.Value)))),
        ["metadata"] = new JsonObject(),
        ["output_type"] = "display_data",
    };

    private static JsonNode? ToJson(string mimeType, string value) =>
        mimeType.EndsWith("json", StringComparison.Ordinal) ? JsonNode.Parse(value) : mimeType == Png ? value : Notebook.Lines(value);
}
