using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>The covariates of some rows as columns of numbers, without an intercept.</summary>
internal sealed class Design
{
    private Design(Records records, List<CovariateColumn> read, IReadOnlyList<int> rows, bool strict, bool inferred)
    {
        var tally = new Tally(records, strict);
        Kept = read.TrueForAll(column => Vectors.AreFinite(column.Values)) ? [.. Enumerable.Range(0, rows.Count)] : Usable(read, rows, tally);
        read = inferred ? read.ConvertAll(column => column.WithLevelsOf(Kept)) : read;
        Covariates = read.ConvertAll(column => column.Covariate);
        Terms = [.. Covariates.SelectMany(covariate => covariate.Terms)];
        Columns = [.. read.SelectMany(column => column.Expand(Kept))];
        LeftOut = tally.LeftOut;
    }

    /// <summary>One for each name asked for, in order. Each is named as its column is, however it was asked for.</summary>
    public IReadOnlyList<Covariate> Covariates { get; }

    public IReadOnlyList<string> Terms { get; }

    /// <summary>The positions, in the rows asked for, at which every covariate is usable.</summary>
    public int[] Kept { get; }

    /// <summary>One column for each term, over the kept rows.</summary>
    public double[][] Columns { get; }

    public IReadOnlyList<LeftOutRows> LeftOut { get; }

    /// <summary>Reads covariates by name or number. Text is a category, and "category(x)" makes one of numbers.</summary>
    public static Design Build(Records records, IReadOnlyList<string> names, IReadOnlyList<int> rows, bool strict) =>
        new(records, [.. names.Select(name => CovariateColumn.Infer(records, name, rows))], rows, strict, inferred: true);

    /// <summary>Reads new data for an existing fit. A row with a level that the fit does not know is left out.</summary>
    public static Design Build(Records records, IReadOnlyList<Covariate> covariates, IReadOnlyList<int> rows, bool strict) =>
        new(records, [.. covariates.Select(covariate => CovariateColumn.Read(records, covariate, rows))], rows, strict, inferred: false);

    /// <summary>The terms' values for one value of each covariate.</summary>
    public static double[] Encode(IReadOnlyList<Covariate> covariates, IEnumerable<(string Name, object Value)> values)
    {
        var names = covariates.Select(covariate => covariate.Name).Distinct().ToList();
        var valid = names.Count == 0 ? "The model has no covariates." : $"The covariates are {Format.List(names)}.";
        var given = new Dictionary<string, object>();
        foreach (var (name, value) in values)
        {
            var found = CellText.Find(names, Covariate.ParseName(name).Column);
            if (found < 0)
            {
                throw new DeteriorationException($"{CellText.Quote(name)} is not a covariate. {valid}");
            }

            if (!given.TryAdd(names[found], value))
            {
                throw new DeteriorationException($"{name} is given twice.");
            }
        }

        return given.Count == names.Count
            ? [.. covariates.SelectMany(covariate => covariate.Encode(given[covariate.Name]))]
            : throw new DeteriorationException($"Give a value for {Format.List(names.Except(given.Keys))}. {valid}");
    }

    /// <summary>Refuses a term that is constant, or a linear combination of the intercept and the terms before it, whatever their units.</summary>
    /// <param name="terms">The terms' names.</param>
    /// <param name="columns">Their values.</param>
    /// <param name="where">The rows that these are, to follow "in": "the pairs that inform rating 3".</param>
    public static void CheckIdentified(IReadOnlyList<string> terms, IReadOnlyList<double[]> columns, string where = "the usable rows") =>
        Collinearity.Check(terms, columns, where);

    private static int[] Usable(List<CovariateColumn> read, IReadOnlyList<int> rows, Tally tally)
    {
        var kept = new int[rows.Count];
        var count = 0;
        for (var i = 0; i < rows.Count; i++)
        {
            if (FirstUnusable(read, i) is { } faulty)
            {
                tally.Add(faulty.Fault(rows[i]), rows[i], faulty.Column);
            }
            else
            {
                kept[count++] = i;
            }
        }

        Array.Resize(ref kept, count);
        return count > 0 ? kept : throw tally.NothingLeft("rows with these covariates");
    }

    private static CovariateColumn? FirstUnusable(List<CovariateColumn> read, int position)
    {
        foreach (var column in read)
        {
            if (double.IsNaN(column.Values[position]))
            {
                return column;
            }
        }

        return null;
    }
}
