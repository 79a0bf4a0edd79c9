using Deterioration.Reporting;

namespace Deterioration;

/// <summary>What one call added to a <see cref="Reproduction"/>: a grid, or (with no column names) a column of values.</summary>
internal sealed class ReproductionPart
{
    private readonly string[] rows;
    private readonly string[]? columns;
    private readonly ReproducedValue?[][] cells;

    public ReproductionPart(string label, double[][] printed, Estimate[][] ours, Agreement rule, string[] rows, string[]? columns)
    {
        (Label, Rule, this.rows, this.columns) = (label, rule, rows, columns);
        var width = columns?.Length ?? 1;
        if (printed.Length != rows.Length || ours.Length != rows.Length || printed.Any(row => row.Length != width) || ours.Any(row => row.Length != width))
        {
            throw new DeteriorationException(
                $"'{label}': the printed values ({Shape(printed)}), ours ({Shape(ours)}) and their names ({rows.Length} by {width}) must have one shape.");
        }

        cells = [.. printed.Select((row, r) => row.Select(
            (value, c) => double.IsNaN(value) ? null : new ReproducedValue(Name(r, c), value, ours[r][c], rule.Judge(value, ours[r][c]))).ToArray())];
        if (!Values.Any())
        {
            throw new DeteriorationException($"'{label}' has no printed value to compare with.");
        }

        if (rule.Spread is not null && Values.All(value => value.Ours.IsExact))
        {
            throw new DeteriorationException($"'{label}': consistency with {rule.Spread} needs our spread. Give ours as an Estimate with its limits.");
        }
    }

    public string Label { get; }

    public Agreement Rule { get; }

    public bool IsGrid => columns is not null;

    public IEnumerable<ReproducedValue> Values => cells.SelectMany(row => row).OfType<ReproducedValue>();

    /// <summary>"13 printed values: 12 reproduced, 1 differs."</summary>
    public static string Tally(IEnumerable<ReproductionPart> parts)
    {
        var all = parts.SelectMany(part => part.Values.Select(value => (value.Verdict, Name: part.Rule.Name(value.Verdict)))).ToList();
        var counts = all.OrderBy(value => value.Verdict).CountBy(value => value).Select(
            count => $"{Format.Count(count.Value)} {(count is { Key.Verdict: Verdict.Differs, Value: > 1 } ? "differ" : count.Key.Name)}");
        return $"{Format.Count(all.Count, "printed value")}: {Format.List(counts)}.";
    }

    /// <summary>One value a row, in as many tables as it takes to show every row.</summary>
    public static IEnumerable<Block> List(IEnumerable<ReproductionPart> parts) => parts
        .SelectMany(part => part.Values.Select(value => new Cell[]
        {
            value.Label, part.Rule.ShowPrinted(value.Printed), part.Rule.ShowOurs(value.Printed, value.Ours),
            Mark(value) + part.Rule.Name(value.Verdict), part.Rule.Rule,
        }))
        .Chunk(Table.MostRowsShown)
        .Select(chunk => new Table(["quantity", "printed", "ours", "verdict", "rule"], chunk));

    public Table Grid() => new(
        ["", .. columns!], [.. cells.Select((row, r) => (Cell[])[rows[r], .. row.Select(Show)])], $"{Label} ({Rule.Rule}). {Tally([this])}");

    private static string Mark(ReproducedValue value) => value.Verdict switch
    {
        Verdict.Differs => "≠ ",
        Verdict.Inconclusive => "? ",
        _ => "",
    };

    private static string Shape<T>(T[][] values) => $"{values.Length} by {string.Join(" or ", values.Select(row => row.Length).Distinct().DefaultIfEmpty())}";

    private Cell Show(ReproducedValue? value)
    {
        if (value is null)
        {
            return Cell.Empty;
        }

        var (printed, ours) = (Rule.ShowPrinted(value.Printed), Rule.ShowOurs(value.Printed, value.Ours));
        return printed with { Text = Mark(value) + printed.Text, Interval = ours.Interval ?? ours.Text };
    }

    private string Name(int row, int column) => string.Join(", ", new[] { Label, rows[row], columns?[column] }.Where(name => !string.IsNullOrEmpty(name)));
}
