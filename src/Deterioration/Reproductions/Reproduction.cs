using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration;

/// <summary>One printed value beside ours.</summary>
public sealed record ReproducedValue
{
    internal ReproducedValue(string label, double printed, Estimate ours, Verdict verdict) => (Label, Printed, Ours, Verdict) = (label, printed, ours, verdict);

    /// <summary>What the value is; in a vector or matrix, followed by its place.</summary>
    public string Label { get; }

    /// <summary>The value in the publication.</summary>
    public double Printed { get; }

    /// <summary>Our value, with its spread if it has one.</summary>
    public Estimate Ours { get; }

    /// <summary>What the rule made of the two.</summary>
    public Verdict Verdict { get; }
}

/// <summary>
/// A publication's numbers beside ours, each with a verdict computed by a stated rule. Every <c>Add</c> returns a new table.
/// In a vector or matrix, a printed <see cref="double.NaN"/> marks a place that the publication leaves blank.
/// </summary>
/// <example><c>new Reproduction("Table 4").Add("log-likelihood", -20060, fit.LogLikelihood, Agreement.Decimals(0))</c></example>
public sealed class Reproduction : Result
{
    private readonly string title;
    private readonly IReadOnlyList<ReproductionPart> parts;

    /// <summary>Starts an empty table.</summary>
    public Reproduction(string title)
        : this(title, [])
    {
    }

    private Reproduction(string title, IReadOnlyList<ReproductionPart> parts) => (this.title, this.parts) = (title, parts);

    /// <summary>Every value, in the order added; matrices row by row.</summary>
    public IReadOnlyList<ReproducedValue> Values => [.. parts.SelectMany(part => part.Values)];

    /// <summary>How many values got a verdict.</summary>
    public int Count(Verdict verdict) => Values.Count(value => value.Verdict == verdict);

    /// <summary>Adds one value.</summary>
    public Reproduction Add(string label, double printed, double ours, Agreement rule) => Add(label, printed, Estimate.Exact(ours), rule);

    /// <summary>Adds one value, ours having a spread.</summary>
    public Reproduction Add(string label, double printed, Estimate ours, Agreement rule) => With(new(label, [[printed]], [[ours]], rule, [""], null));

    /// <summary>Adds a vector, one value a row. Names default to 1, 2, 3 and so on.</summary>
    public Reproduction Add(string label, IEnumerable<double> printed, IEnumerable<double> ours, Agreement rule, IEnumerable<string>? names = null) =>
        Add(label, printed, ours.Select(Estimate.Exact), rule, names);

    /// <summary>Adds a vector, ours having spreads.</summary>
    public Reproduction Add(string label, IEnumerable<double> printed, IEnumerable<Estimate> ours, Agreement rule, IEnumerable<string>? names = null)
    {
        double[][] column = [.. printed.Select(value => new[] { value })];
        return With(new(label, column, [.. ours.Select(value => new[] { value })], rule, Names(names, column.Length), null));
    }

    /// <summary>Adds a matrix given row by row, shown as a grid. Names default to 1, 2, 3 and so on.</summary>
    public Reproduction Add(
        string label, IEnumerable<IEnumerable<double>> printed, IEnumerable<IEnumerable<double>> ours, Agreement rule,
        IEnumerable<string>? rows = null, IEnumerable<string>? columns = null) =>
        Add(label, printed, ours.Select(row => row.Select(Estimate.Exact)), rule, rows, columns);

    /// <summary>Adds a matrix given row by row, ours having spreads.</summary>
    public Reproduction Add(
        string label, IEnumerable<IEnumerable<double>> printed, IEnumerable<IEnumerable<Estimate>> ours, Agreement rule,
        IEnumerable<string>? rows = null, IEnumerable<string>? columns = null)
    {
        double[][] grid = [.. printed.Select(row => row.ToArray())];
        return With(new(label, grid, [.. ours.Select(row => row.ToArray())], rule, Names(rows, grid.Length), Names(columns, grid.FirstOrDefault()?.Length ?? 0)));
    }

    /// <summary>Adds a rectangular array, shown as a grid.</summary>
    public Reproduction Add(string label, double[,] printed, double[,] ours, Agreement rule, IEnumerable<string>? rows = null, IEnumerable<string>? columns = null) =>
        Add(label, Rows(printed), Rows(ours), rule, rows, columns);

    /// <summary>One row for each value: its label, the print, ours, the verdict and the rule.</summary>
    public override DataFrame ToDataFrame() => new Table(
        ["quantity", "printed", "ours", "verdict", "rule"],
        [.. parts.SelectMany(part => part.Values.Select(
            value => new Cell[] { value.Label, value.Printed, value.Ours, part.Rule.Name(value.Verdict), part.Rule.Rule }))]).ToDataFrame();

    internal override Report Describe()
    {
        List<Block> blocks = [new Paragraph(ReproductionPart.Tally(parts))];
        for (var next = 0; next < parts.Count;)
        {
            // Neighbouring values and vectors share a table; a matrix has its own.
            List<ReproductionPart> run = parts[next].IsGrid ? [parts[next]] : [.. parts.Skip(next).TakeWhile(part => !part.IsGrid)];
            blocks.AddRange(run[0].IsGrid ? [run[0].Grid()] : ReproductionPart.List(run));
            blocks.AddRange(run.Where(part => part.Values.Any(value => value.Verdict == Verdict.Differs)).GroupBy(part => part.Rule.Reason).Select(
                group => new Paragraph($"≠ {string.Join("; ", group.Select(part => part.Label))}: {group.Key ?? "no reason is known."}")));
            next += run.Count;
        }

        if (parts.Any(part => part.IsGrid))
        {
            blocks.Add(new Note("A grid shows each printed value, with ours in brackets. ≠ marks one that differs."));
        }

        if (Count(Verdict.Inconclusive) > 0)
        {
            blocks.Add(new Note("? marks a value that lies in our spread, where that runs so far that almost any value would."));
        }

        return new Report(title, blocks);
    }

    private static string[] Names(IEnumerable<string>? names, int count) => [.. names ?? Enumerable.Range(1, count).Select(i => Format.Count(i))];

    private static IEnumerable<IEnumerable<double>> Rows(double[,] matrix) => matrix.Cast<double>().Chunk(Math.Max(1, matrix.GetLength(1)));

    private Reproduction With(ReproductionPart part) => new(title, [.. parts, part]);
}
