using System.Globalization;
using System.Text;
using System.Text.Json;
using Deterioration.Data;

namespace Deterioration.Interactive.Commands;

/// <summary>What every command's JSON has in common.</summary>
internal static class JsonResult
{
    public static string Render(Action<Utf8JsonWriter> writeMembers)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>A number with all its digits, or null if there is none or it is not finite.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is { } number && double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null");
    }

    /// <summary>A value under its own name, then "lower" and "upper".</summary>
    public static void Limits(this Utf8JsonWriter json, string name, Estimate estimate)
    {
        json.Number(name, estimate.Value);
        json.Number("lower", estimate.Lower);
        json.Number("upper", estimate.Upper);
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>The rows left out, and the warnings of the report that the text and the page show.</summary>
    public static void Caveats(this Utf8JsonWriter json, IEnumerable<LeftOutRows> leftOut, Result result)
    {
        json.Objects("leftOut", leftOut, rows =>
        {
            json.WriteString("reason", rows.Reason);
            json.WriteNumber("count", rows.Count);
            json.WriteString("example", rows.Example);
        });
        json.WriteStartArray("warnings");
        foreach (var warning in result.Describe().Blocks.OfType<Reporting.Warning>())
        {
            json.WriteStringValue(warning.Text);
        }

        json.WriteEndArray();
    }
}
