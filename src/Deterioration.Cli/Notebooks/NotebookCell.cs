using System.Text.Json.Nodes;

namespace Deterioration.Cli.Notebooks;

/// <summary>One cell of a <see cref="Notebook"/>, with the outputs that it has had since it was read.</summary>
internal sealed class NotebookCell(JsonObject json)
{
    public JsonObject Json => json;

    /// <summary>"code", "markdown" or "raw".</summary>
    public string Kind { get; } = Notebook.Text(json["cell_type"]);

    public string Source { get; } = Notebook.Text(json["source"]);

    public int? ExecutionCount { get; private set; }

    public IReadOnlyList<Output> Outputs { get; private set; } = [];

    public void Record(int? executionCount, IEnumerable<Output> outputs)
    {
        ExecutionCount = executionCount;
        Outputs = [.. outputs];
        json["execution_count"] = executionCount;
        json["outputs"] = new JsonArray([.. Outputs.Select(output => output.ToJson())]);
    }
}
