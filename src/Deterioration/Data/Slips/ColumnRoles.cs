using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>Checks the columns that a reader was given, and those that it was not.</summary>
internal static partial class ColumnRoles
{
    /// <summary>Starts a reader's tally. It refuses a column given for two things, and warns of counts or reconstructions that are not used.</summary>
    /// <param name="records">The table.</param>
    /// <param name="asset">The column that names assets or systems, if any.</param>
    /// <param name="others">The reader's other columns. Those not given are null.</param>
    public static Tally Check(Records records, Column? asset, params Column?[] others)
    {
        var used = others.Append(asset).OfType<Column>().ToList();
        if (used.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
        {
            throw new DeteriorationException($"{records.Source}, column {twice.Name} is given for two different things. Each needs a column of its own.");
        }

        var tally = new Tally(records);
        if (!records.IsSimulated && records.Columns.Except(used).FirstOrDefault(column => HoldsCounts(column, asset is not null)) is { } counts)
        {
            tally.Warn($"Column {counts.Name} looks like a count of like rows, but is not used as one: each row counts once. "
                + $"If it is a count, name it as one (--count {counts.Name}).");
        }

        tally.Warn(Inventory.IgnoredRebuilding(records, used));
        return tally;
    }

    private static bool HoldsCounts(Column column, bool hasAssets)
    {
        var name = NotAWord().Replace(CellText.Key(column.Name), "");

        // Beside an asset's name, a frequency is that of its inspections.
        var isVague = !hasAssets && VagueName().IsMatch(name);
        if (!isVague && !CountName().IsMatch(name))
        {
            return false;
        }

        var values = Array.FindAll(column.Numbers(), double.IsFinite);
        var isRowNumber = values.Length > 2 && values.Index().All(cell => cell.Item == values[0] + cell.Index);
        if (isRowNumber || !values.All(value => value >= 0 && double.IsInteger(value)) || values.All(value => value == 1))
        {
            return false;
        }

        // A weight in kilograms, or a serial number, is never small.
        return !isVague || values.Min() <= 100;
    }

    [GeneratedRegex(@"[\s_.()-]")]
    private static partial Regex NotAWord();

    [GeneratedRegex("^(COUNTS?|CNT|QTY|QUANTITY|ANZAHL|件数|個数|台数|本数|度数|数量"
        + "|(N|NO|NUM|NUMBER|COUNT|#)(OF)?(PAIRS|UNITS|ASSETS|BRIDGES|DEVICES|OBS|OBSERVATIONS|CASES|ROWS|ITEMS|RECORDS|TRANSITIONS|FAILURES|EVENTS)"
        + "|(PAIR|UNIT|ASSET|BRIDGE|DEVICE|OBS|CASE|ROW|ITEM|RECORD|TRANSITION|FAILURE|EVENT)S?COUNT|NUMBERINSTATE)$")]
    private static partial Regex CountName();

    [GeneratedRegex("^(N|NUM|NUMBER|FREQ|FREQUENCY|WEIGHTS?|WT|UNITS|PAIRS|ASSETS|BRIDGES|DEVICES|CASES|TOTAL)$")]
    private static partial Regex VagueName();
}
