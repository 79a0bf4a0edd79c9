using System.Text.Json.Serialization;

namespace Deterioration.Data;

/// <summary>Rows that were left out for one reason.</summary>
public sealed record LeftOutRows
{
    [JsonConstructor]
    internal LeftOutRows(string reason, int count, string example) => (Reason, Count, Example) = (reason, count, example);

    /// <summary>Why, in a few words.</summary>
    public string Reason { get; }

    /// <summary>How many.</summary>
    public int Count { get; internal init; }

    /// <summary>Where the first of them is, and what it holds.</summary>
    public string Example { get; }
}
