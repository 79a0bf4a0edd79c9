using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Covariates row by row, for users' own code.</summary>
internal static class PlainCovariates
{
    /// <summary>Each row's values. A list of plain rows could not say that it lacks some, so an unusable cell is an error.</summary>
    public static double[][] Read(Records records, IEnumerable<string> names, int[] rows)
    {
        var design = Design.Build(records, names.ToList(), rows, strict: false);
        return design.LeftOut is [var first, ..]
            ? throw new DeteriorationException(
                $"The covariates cannot be read in {Format.Count(rows.Length - design.Kept.Length, "row")}: {first.Reason} ({first.Example}). " +
                "Fill in or remove those rows.")
            : [.. rows.Select((_, row) => Array.ConvertAll(design.Columns, column => column[row]))];
    }
}
