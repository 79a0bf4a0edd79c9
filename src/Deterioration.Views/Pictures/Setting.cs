using System.Text.Json;
using ScottPlot;

namespace Deterioration.Views.Pictures;

/// <summary>
/// A part of a Plotly figure's JSON, which may be absent. Each value that is read is ticked off, so that whatever the
/// picture has passed over can be named afterwards.
/// </summary>
internal sealed class Setting
{
    private readonly JsonElement json;
    private readonly Dictionary<string, Setting> children = [];
    private List<Setting>? items;
    private JsonElement[]? values;
    private bool used;

    public Setting(JsonElement json) => this.json = json;

    public bool Exists => json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsList => json.ValueKind == JsonValueKind.Array;

    public double? Number => Take(json.ValueKind == JsonValueKind.Number) ? json.GetDouble() : null;

    public float? Pixels => (float?)Number;

    public string? Text => Take(json.ValueKind == JsonValueKind.String) ? json.GetString() : null;

    public bool? Flag => Take(json.ValueKind is JsonValueKind.True or JsonValueKind.False) ? json.GetBoolean() : null;

    public Color? Color => As(CssColor.Parse);

    /// <summary>The objects of a list, such as the traces.</summary>
    public IReadOnlyList<Setting> Items => items ??= IsList ? [.. json.EnumerateArray().Select(item => new Setting(item))] : [];

    /// <summary>The plain values of a list, or one value alone.</summary>
    public JsonElement[] Values
    {
        get
        {
            used = true;
            return values ??= IsList ? [.. json.EnumerateArray()] : Exists ? [json] : [];
        }
    }

    /// <summary>A list of numbers, with NaN for a gap.</summary>
    public double[] Numbers => Array.ConvertAll(Values, ToNumber);

    public Setting this[string name]
    {
        get
        {
            if (!children.TryGetValue(name, out var child))
            {
                var found = json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var value) ? value : default;
                children[name] = child = new Setting(found);
            }

            return child;
        }
    }

    public static double ToNumber(JsonElement value) => value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN;

    /// <summary>What a text means. A text that means nothing is not ticked off.</summary>
    public T? As<T>(Func<string, T?> meaning)
        where T : struct
    {
        var meant = json.ValueKind == JsonValueKind.String ? meaning(json.GetString()!) : null;
        used |= meant is not null;
        return meant;
    }

    /// <summary>The text, if it is one of those known.</summary>
    public string? OneOf(params string[] known) =>
        Take(json.ValueKind == JsonValueKind.String && known.Contains(json.GetString())) ? json.GetString() : null;

    /// <summary>Ticks off all of it.</summary>
    public void Skip() => used = true;

    /// <summary>The dotted names of the values within that nothing has read.</summary>
    public IEnumerable<string> Unread(string path)
    {
        if (used || !Exists)
        {
            return [];
        }

        if (json.ValueKind == JsonValueKind.Object)
        {
            return json.EnumerateObject().SelectMany(part => this[part.Name].Unread(path == "" ? part.Name : $"{path}.{part.Name}"));
        }

        return items?.SelectMany(item => item.Unread(path)) ?? [path];
    }

    private bool Take(bool fits)
    {
        used |= fits;
        return fits;
    }
}
