namespace Deterioration.Data;

/// <summary>Rows that were left out for one reason.</summary>
/// <param name="Reason">Why, in a few words.</param>
/// <param name="Count">How many.</param>
/// <param name="Example">Where the first of them is, and what it holds.</param>
public sealed record LeftOutRows(string Reason, int Count, string Example);
