using System.Globalization;
using Deterioration.Reporting;

namespace Deterioration.Interactive.Commands;

/// <summary>The words and options of one command. It remembers which options were asked for, so that none is ignored in silence.</summary>
internal sealed class FitArguments
{
    private readonly Dictionary<string, string> values = [];
    private readonly HashSet<string> asked = [];
    private readonly List<string> words = [];

    /// <param name="line">The arguments. An option's value is the next one, or follows an equals sign.</param>
    /// <param name="options">The options allowed.</param>
    /// <param name="unknown">The message for an option that is not among them.</param>
    public FitArguments(IReadOnlyList<string> line, IReadOnlyList<Option> options, Func<string, string> unknown)
    {
        for (var i = 0; i < line.Count; i++)
        {
            if (!IsOption(line[i]))
            {
                words.Add(line[i]);
                continue;
            }

            var parts = line[i].Split('=', 2);
            var option = options.FirstOrDefault(option => option.Name == parts[0]) ?? throw new DeteriorationException(unknown(parts[0]));
            var value = parts.Length == 2 ? parts[1] : option.Value is not null && i + 1 < line.Count && !IsOption(line[i + 1]) ? line[++i] : "";
            if (option.Value is null ? parts.Length == 2 : value == "")
            {
                throw new DeteriorationException(option.Value is null ? $"{option.Name} takes no value." : $"{option.Name} needs a value: {option}.");
            }

            if (!values.TryAdd(option.Name, value))
            {
                throw new DeteriorationException($"{option.Name} is given twice.");
            }
        }
    }

    /// <summary>The arguments that are not options or their values.</summary>
    public IReadOnlyList<string> Words => words;

    /// <summary>The options given, with their values. A switch has an empty one.</summary>
    public IReadOnlyDictionary<string, string> Given => values;

    /// <summary>The options given whose values nothing has asked for.</summary>
    public IEnumerable<string> Unused => values.Keys.Where(name => !asked.Contains(name));

    /// <summary>Whether an option is given. This does not count as using it.</summary>
    public bool Has(Option option) => values.ContainsKey(option.Name);

    public string? Text(Option option)
    {
        asked.Add(option.Name);
        return values.GetValueOrDefault(option.Name);
    }

    /// <summary>Gives an option a value, unless the user has.</summary>
    public void Assume(Option option, string value) => values.TryAdd(option.Name, value);

    public bool Switch(Option option) => Text(option) is not null;

    public string Required(Option option) => Text(option) ?? throw new DeteriorationException($"{option} is missing: {option.Help}.");

    /// <summary>A list with commas between its items.</summary>
    public string[]? List(Option option) => Text(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public double? Number(Option option) => Number(option, double.IsFinite, "a number");

    public double? Positive(Option option) => Number(option, value => value > 0 && double.IsFinite(value), "a positive number");

    public double? Number(Option option, Func<double, bool> allowed, string wanted) => Text(option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && allowed(value) ? value : throw Wrong(option, wanted);

    public int? Integer(Option option) => (int?)Number(option, value => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue, "a whole number up to 2147483647");

    /// <summary>The value paired with the word given. The first choice is the default.</summary>
    public T Choice<T>(Option option, params (string Word, T Value)[] choices)
    {
        var index = Text(option) is { } text ? Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase)) : 0;
        return index >= 0 ? choices[index].Value : throw Wrong(option, "one of " + Format.List(choices.Select(choice => choice.Word)));
    }

    private static bool IsOption(string word) => word.StartsWith("--", StringComparison.Ordinal);

    private DeteriorationException Wrong(Option option, string wanted) => new($"{option.Name} must be {wanted}, not '{values[option.Name]}'.");
}
