namespace Deterioration.Data;

/// <summary>Where a table starts in its file, and what its columns are called. A column with no name is called by its number.</summary>
/// <param name="Names">The columns' names.</param>
/// <param name="FirstRow">The first row after the titles and the header, from 0.</param>
/// <param name="HasHeader">Whether the row before it holds the names.</param>
internal sealed record TableLayout(IReadOnlyList<string> Names, int FirstRow, bool HasHeader)
{
    public static TableLayout Find(List<string[]> sample, ReadOptions options, string source)
    {
        var headerRow = options.HeaderRow;
        var filled = sample.Where(cells => Filled(cells) > 0).ToList();
        if (filled.Count == 0)
        {
            throw new DeteriorationException($"{source} is empty.");
        }

        if (headerRow > 0 && Filled(sample.ElementAtOrDefault(headerRow.Value - 1) ?? []) == 0)
        {
            throw new DeteriorationException($"{source} has nothing in row {headerRow}, which was given as its header.");
        }

        // A title or a note fills few of the cells that the rows below it fill.
        var usual = filled.Select(Filled).OrderDescending().ElementAt(filled.Count / 4);
        var first = headerRow > 0 ? headerRow.Value - 1 : sample.FindIndex(cells => Filled(cells) > 0 && !IsTitle(cells, usual));
        var body = sample.Skip(first + 1).Where(cells => Filled(cells) > 0).ToList();
        var full = body.FindIndex(cells => Filled(cells) >= usual);
        if (headerRow is null && !options.Wide && Filled(sample[first]) < usual && full >= 0 && full < body.Count - 1 && !IsValue(body[full]) && IsValue(body[full + 1]))
        {
            // Longer titles, or a band of group names, over the header.
            (first, body) = (sample.IndexOf(body[full]), body[(full + 1)..]);
        }

        // A wide table's years look like data.
        var hasHeader = headerRow is null ? options.Wide || IsHeader(sample[first], body) : headerRow > 0;
        var common = body.Append(sample[first]).CountBy(cells => cells.Length).MaxBy(same => (same.Value, same.Key)).Key;
        var header = hasHeader ? sample[first] : [];

        // R writes no name over its row names.
        header = hasHeader && body.Count > 0 && body.Index().All(row => row.Item.Length == header.Length + 1 && row.Item[0] == NumberText.Write(row.Index + 1))
            ? ["", .. header]
            : header;
        var names = Enumerable.Range(0, hasHeader ? header.Length : common)
            .Select(c => header.ElementAtOrDefault(c) is { Length: > 0 } name ? name : NumberText.Write(c + 1));
        return new([.. names], hasHeader ? first + 1 : first, hasHeader);
    }

    /// <summary>Whether the last row is a total: it starts with such a word, which the rows before it do not use.</summary>
    public static bool IsTotal(string[] cells, IEnumerable<string[]> before) => Array.Find(cells, cell => cell.Length > 0) is { } word
        && CellText.Key(word).TrimEnd(':') is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "SUMME" or "GESAMT" or "合計" or "総計" or "計"
        && !before.Any(row => row.Contains(word.Trim()));

    /// <summary>Whether a row is the header again, as where files were pasted together.</summary>
    public bool Repeats(string[] cells) => HasHeader && CellText.Trim(cells[0]).SequenceEqual(Names[0]) && cells.Length > 1
        && cells.Zip(Names).All(pair => CellText.Trim(pair.First).SequenceEqual(pair.Second));

    public override string ToString() => HasHeader ? $"with the header in row {FirstRow}" : $"with no header, from row {FirstRow + 1}";

    private static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);

    private static bool IsTitle(string[] cells, int usual) =>
        Filled(cells) < usual && (cells[0].StartsWith('#') || (Filled(cells) * 2 <= usual && !cells.Any(IsNumber)));

    private static bool IsNumber(string cell) => !double.IsNaN(NumberText.Parse(cell)) || !double.IsNaN(NumberText.Parse(cell, ','));

    // Numbers, dates and most ids are mainly digits; names are not.
    private static bool IsValue(string cell) => IsNumber(cell) || cell.Count(char.IsDigit) > Math.Max(2, cell.Count(char.IsLetter));

    private static bool IsValue(string[] cells) => cells.Any(IsValue);

    // A header has no values, or has words over most of the columns of values.
    private static bool IsHeader(string[] cells, List<string[]> body)
    {
        if (!IsValue(cells))
        {
            return true;
        }

        var overValues = cells.Where((cell, c) => !CellText.IsMissing(cell) && body.Count(row => c < row.Length && IsValue(row[c])) * 2 > body.Count).ToList();
        return overValues.Count(cell => !IsValue(cell)) * 2 > overValues.Count;
    }
}
