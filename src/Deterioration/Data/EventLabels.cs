using System.Text.RegularExpressions;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Which rows of an event column are failures. Labels match in any case, and numbers by value: 1.0 is 1.</summary>
internal sealed partial class EventLabels
{
    private readonly Column column;
    private readonly string[] wanted;
    private readonly int[] codes;
    private readonly IReadOnlyList<string> names;
    private readonly bool[] fails;

    /// <param name="column">The events.</param>
    /// <param name="failure">The labels that mean a failure, with commas between them. By default 1, true and yes.</param>
    public EventLabels(Column column, string? failure)
    {
        this.column = column;
        wanted = (failure ?? "1,true,yes").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        (codes, names) = column.Distinct();
        fails = [.. names.Select(IsWanted)];
        if (failure is null && fails.Contains(true) && NameOfSurvival().IsMatch(CellText.Key(column.Name)))
        {
            var other = names.Where((_, code) => !fails[code]).FirstOrDefault("0");
            Reversed = $"In column {column.Name}, {names[Array.IndexOf(fails, true)]} was taken as a failure, but the name suggests that it means none. "
                + $"If {other} is the failure, give failure: \"{other}\" (--failure {other}).";
        }
    }

    /// <summary>A warning if the column's name says that its 1 means the opposite of a failure.</summary>
    public string? Reversed { get; }

    /// <summary>A warning if an event would be a failure but for a final full stop.</summary>
    public string? Misspelt => names.FirstOrDefault(name => !IsWanted(name) && IsWanted(name.TrimEnd('.', '。'))) is { } slip
        ? $"In column {column.Name}, {CellText.Quote(slip)} counted as no failure. If it is one, remove its full stop."
        : null;

    public bool IsFailure(int row) => codes[row] >= 0 && fails[codes[row]];

    /// <summary>The different events among some rows that are no failure, each in quotes.</summary>
    public List<string> Others(IEnumerable<int> rows) =>
        [.. rows.Where(row => !IsFailure(row)).Select(column.Text).Distinct().DistinctBy(Covariate.LevelKey).Select(CellText.Quote)];

    /// <summary>Refuses a column with no failure in it, listing what it does hold.</summary>
    public void RequireFailure(Records records)
    {
        if (!fails.Contains(true))
        {
            throw new DeteriorationException(
                $"{records.Source}, column {column.Name}: no event is a failure ({Format.List(wanted)}). The events are {Format.List(names.Select(CellText.Quote), 12)}. " +
                "If some of these mean a failure, name them (failure:, or --failure).");
        }
    }

    private bool IsWanted(string name) => wanted.Select(Covariate.LevelKey).Contains(Covariate.LevelKey(name));

    [GeneratedRegex("(?<!UN|(NOT|NON)[-_. ]?)(CENS(OR|UR|$|[-_. ])|ZENS|SUSPEN|SURVIV(ED|ING|OR)|ALIVE|RUNNING|WORKING|IN[-_. ]?SERVICE|INTACT)"
        + "|(UN|(NOT|NON|NO)[-_. ]?)FAIL|^(IS[-_. ]?)?(OK|ACTIVE|END|ENDED)$|打ち?切")]
    private static partial Regex NameOfSurvival();
}
