using System.Runtime.CompilerServices;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>One covariate's cells over some rows: numbers, or places in a list of levels. NaN marks a cell that cannot be used.</summary>
internal sealed record CovariateColumn(Column Column, Covariate Covariate, double[] Values)
{
    /// <summary>Reads a column as numbers if at least half of its filled cells are, and otherwise as a category.</summary>
    public static CovariateColumn Infer(Records records, string name, IReadOnlyList<int> rows)
    {
        var (columnName, isCategory) = Covariate.ParseName(name);
        var column = records[columnName];
        if (!isCategory)
        {
            var values = Numbers(column, rows);
            if (Vectors.AreFinite(values) || AreMostlyNumbers(column, rows, values))
            {
                return new(column, new(column.Name, null), values);
            }
        }

        var levels = new List<string>();
        var codes = Codes(column, rows, levels, open: true);
        if (levels.Count > Limits.Levels)
        {
            var examples = Format.List(levels.Take(3).Select(CellText.Quote));
            throw new DeteriorationException(
                $"{records.Source}, column {column.Name} has more than {Limits.Levels} different values ({examples}, …), "
                + "which is the limit for a category. Group them, or use a column of numbers.");
        }

        return new(column, new(column.Name, levels), codes);
    }

    /// <summary>Reads a column as a covariate that a fit already knows.</summary>
    public static CovariateColumn Read(Records records, Covariate covariate, IReadOnlyList<int> rows)
    {
        var column = records[covariate.Name];
        var values = covariate.Levels is null ? Numbers(column, rows) : Codes(column, rows, [.. covariate.Levels], open: false);
        return new(column, covariate, values);
    }

    /// <summary>Why a row's cell cannot be used.</summary>
    public string Fault(int row) => Column.IsMissing(row) ? $"no {Column.Name}"
        : Covariate.Levels is null ? $"{Column.Name} is not a number"
        : $"{Column.Name} has a level that the fit does not know";

    /// <summary>Keeps the levels that these positions use, in an order that does not depend on the rows': numbers by size, then text.</summary>
    public CovariateColumn WithLevelsOf(int[] kept)
    {
        if (Covariate.Levels is not { } levels)
        {
            return this;
        }

        var used = kept.Select(i => (int)Values[i]).Distinct()
            .OrderBy(code => NumberText.Parse(levels[code]) is var number && double.IsNaN(number) ? double.PositiveInfinity : number)
            .ThenBy(code => Covariate.LevelKey(levels[code]), StringComparer.Ordinal).ToList();
        if (used.Count == 1)
        {
            throw new DeteriorationException(
                $"{Column.Name} is {CellText.Quote(levels[used[0]])} in every usable row, so its effect cannot be estimated. Remove it from the covariates.");
        }

        var places = levels.Select((_, code) => used.IndexOf(code)).ToArray();
        var values = Array.ConvertAll(Values, code => double.IsNaN(code) ? code : places[(int)code]);
        return new(Column, Covariate with { Levels = [.. used.Select(code => levels[code])] }, values);
    }

    /// <summary>One column for each term, over these positions.</summary>
    public IEnumerable<double[]> Expand(int[] kept) => Covariate.Levels is null
        ? [kept.Length == Values.Length ? Values : Array.ConvertAll(kept, i => Values[i])]
        : Enumerable.Range(1, Covariate.Levels.Count - 1).Select(level => Array.ConvertAll(kept, i => Values[i] == level ? 1.0 : 0));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Numbers(Column column, IReadOnlyList<int> rows)
    {
        var values = new double[rows.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = column.Number(rows[i]);
        }

        return values;
    }

    private static bool AreMostlyNumbers(Column column, IReadOnlyList<int> rows, double[] values)
    {
        var words = rows.Where((row, i) => double.IsNaN(values[i]) && !column.IsMissing(row)).Count();
        return words <= values.Count(double.IsFinite);
    }

    // Each row's place among the levels. An open list grows by the levels that it lacks, until it is past the limit.
    private static double[] Codes(Column column, IReadOnlyList<int> rows, List<string> levels, bool open)
    {
        var keys = levels.ConvertAll(Covariate.LevelKey);
        var spellings = new Spellings(new ColumnView(column.Name, rows.Count, i => (column, rows[i])));
        var codes = new double[spellings.All.Count];
        for (var i = 0; i < codes.Length && levels.Count <= Limits.Levels; i++)
        {
            codes[i] = Code(column.Text(rows[spellings.All[i].Row]));
        }

        return spellings.Spread(codes);

        double Code(string text)
        {
            if (CellText.IsMissing(text))
            {
                return double.NaN;
            }

            var key = Covariate.LevelKey(text);
            if (open && !keys.Contains(key))
            {
                keys.Add(key);
                levels.Add(text);
            }

            return keys.IndexOf(key) is >= 0 and var code ? code : double.NaN;
        }
    }
}
