using System.Text.RegularExpressions;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Turns a table with a column for each year or date into one with a row for each, in a new column "time".</summary>
internal static partial class WideTable
{
    public const string Time = "time";

    /// <summary>The new column for those whose name is a time alone. "deck_2005" goes to "deck".</summary>
    public const string Rating = "rating";

    public static Records Lengthen(Records wide)
    {
        var dated = wide.Columns.Select(column => (Column: column, Parts: Split(column.Name))).Where(column => column.Parts is not null)
            .Select(column => (column.Column, column.Parts!.Value.Stem, column.Parts.Value.Time)).ToList();

        // One dated column, such as traffic_2019, is an ordinary covariate.
        var groups = dated.GroupBy(column => CellText.Key(column.Stem)).Where(group => group.Count() > 1).ToList();
        var times = groups.SelectMany(group => group).Select(column => column.Time).Distinct().ToList();
        if (times.Count < 2)
        {
            throw new DeteriorationException(
                $"{wide.Source} is not a wide table: it needs two or more columns named by a year or a date, such as 2015 or deck_2015. "
                + $"Its columns are {Format.List(wide.Columns.Select(column => column.Name))}.");
        }

        if (groups.SelectMany(group => group.GroupBy(column => column.Time)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new DeteriorationException($"{wide.Source} has two columns for {twice.First().Stem} at {twice.Key}. Rename or remove one.");
        }

        var byTime = groups.ConvertAll(group => times.ConvertAll(time => group.FirstOrDefault(column => column.Time == time).Column));

        // An empty cell is a year without an inspection. A row with none at all is kept once, so that it is counted as left out.
        var cells = Enumerable.Range(0, wide.Count).SelectMany(row => Enumerable.Range(0, times.Count)
            .Where(time => byTime.Exists(columns => columns[time] is { } column && !column.IsMissing(row))).DefaultIfEmpty().Select(time => (Row: row, Time: time))).ToArray();
        var labels = Column.Of(Time, times);
        Column[] made = [
            new ColumnView(Time, cells.Length, row => (labels, cells[row].Time)),
            .. groups.Select((group, g) => new ColumnView(group.First().Stem, cells.Length, row => (byTime[g][cells[row].Time], cells[row].Row)))];
        var others = wide.Columns.Except(groups.SelectMany(group => group).Select(column => column.Column)).Select(column => new ColumnView(
            CellText.Find(made.Select(own => own.Name), column.Name) < 0 ? column.Name : column.Name + "_", cells.Length, row => (column, cells[row].Row)));
        return new Records(wide.Source, [.. others, .. made], wide.Options, row => $"{wide.Where(cells[row].Row)} at {times[cells[row].Time]}")
        {
            LeftOut = wide.LeftOut,
            Reading = $"{wide.Reading} Its times are {Format.List(times, 12)}.".TrimStart(),
        };
    }

    private static (string Stem, string Time)? Split(string name) => DateText.Parse(name) is not null ? (Rating, name)
        : Stemmed().Match(CellText.Plain(name)) is { Success: true } match ? (match.Groups["stem"].Value, match.Groups["time"].Value)
        : null;

    [GeneratedRegex(@"^(?<stem>.*?[^-0-9_. (])[-_. (]*(?<time>(?:18|19|20|21)[0-9]{2})(?:年度?)?\)?$|^(?<time>(?:18|19|20|21)[0-9]{2})(?:年度?)?[-_. ]*(?<stem>[^-0-9_. ].*)$")]
    private static partial Regex Stemmed();
}
