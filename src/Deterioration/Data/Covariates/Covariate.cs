using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>A column as a model uses it: a number, or a category whose first level is the reference.</summary>
internal sealed record Covariate(string Name, IReadOnlyList<string>? Levels)
{
    /// <summary>One name for each coefficient: "traffic", or "material=steel" for each level but the reference.</summary>
    public IReadOnlyList<string> Terms => Levels is null ? [Name] : [.. Levels.Skip(1).Select(level => $"{Name}={level}")];

    /// <summary>The column that a name refers to, and whether it was written as "category(column)".</summary>
    public static (string Column, bool IsCategory) ParseName(string name) =>
        name.Trim() is var text && text.StartsWith("category(", StringComparison.OrdinalIgnoreCase) && text.EndsWith(')')
            ? (text["category(".Length..^1].Trim(), true)
            : (text, false);

    /// <summary>A term as a factor in a formula, where a column known only by its number would read as that number.</summary>
    public static string InFormula(string term) => term.All(char.IsAsciiDigit) ? $"column {term}" : term;

    /// <summary>What two spellings of one level share: 3 and 3.0, or Steel and steel.</summary>
    public static string LevelKey(string text) =>
        NumberText.Parse(text) is var number && Math.Abs(number) < 1e15 ? NumberText.Write(number) : CellText.Key(text);

    /// <summary>The terms' values for one value of the covariate.</summary>
    public double[] Encode(object? value)
    {
        var text = Frames.Text(value);
        if (Levels is null)
        {
            var number = value is bool flag ? (flag ? 1 : 0) : NumberText.Parse(text);
            return double.IsNaN(number) ? throw new DeteriorationException($"{Name} is a number, and {CellText.Quote(text)} is not.") : [number];
        }

        var level = Levels.Select(LevelKey).ToList().IndexOf(LevelKey(text));
        return level >= 0
            ? [.. Enumerable.Range(1, Levels.Count - 1).Select(other => other == level ? 1.0 : 0)]
            : throw new DeteriorationException($"{Name} has no level {CellText.Quote(text)}. Its levels are {Format.List(Levels)}.");
    }
}
