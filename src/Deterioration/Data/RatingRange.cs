using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Finds the range of ratings that come with no scale, and refuses those for which a scale would be a guess.</summary>
internal static class RatingRange
{
    private const string GiveTheScale = "Give the scale, best first (RatingScale.Parse, or --ratings)";
    private const string Remedy =
        GiveTheScale + ": labels such as \"good,fair,poor\", or bounds that cut an index, such as \">=85,>=70,<70\".";

    // More fractions than this, for each whole number, are an index and not slips.
    private const double FewFractions = 0.1;
    private const int WidestStep = 3;

    /// <summary>The lowest and highest whole numbers in some columns.</summary>
    public static (double Lowest, double Highest) Find(Records records, Column[] columns)
    {
        var where = $"{records.Source}, column {columns[0].Name}";
        var labels = columns.SelectMany(Labels).ToList();
        if (labels.Count == 0)
        {
            throw new DeteriorationException($"{where} holds no ratings.");
        }

        var whole = labels.FindAll(label => double.IsInteger(label.Number));
        var fractions = labels.FindAll(label => double.IsFinite(label.Number) && !double.IsInteger(label.Number));
        if (whole.Count == 0 || fractions.Sum(label => label.Count) > FewFractions * whole.Sum(label => label.Count))
        {
            var examples = Format.List(labels.Select(label => CellText.Quote(label.Text)), 10);
            throw new DeteriorationException($"{where}: the ratings are not whole numbers: {examples}. {Remedy}");
        }

        var seen = whole.Select(label => label.Number).Distinct().Order().ToList();
        return Fault(seen) is { } fault ? throw new DeteriorationException($"{where}: {fault}") : (seen[0], seen[^1]);
    }

    private static string? Fault(List<double> seen)
    {
        var (lowest, highest) = (Format.Plain(seen[0]), Format.Plain(seen[^1]));
        if (seen.Count == 1)
        {
            return $"every rating is {lowest}, so the data show no deterioration.";
        }

        if (seen[^1] - seen[0] >= Limits.Ratings)
        {
            return $"the ratings run from {lowest} to {highest}, and a scale has at most {Limits.Ratings}. {Remedy}";
        }

        return seen.Zip(seen.Skip(1)).Any(step => step.Second - step.First > WidestStep)
            ? $"the ratings are {Format.List(seen.Select(Format.Plain))}, with too wide a gap to be taken for a scale. "
                + $"{GiveTheScale}: a code for \"unknown\" that is not on it is then left out."
            : null;
    }

    private static IEnumerable<Label> Labels(Column column) => new Spellings(column).All
        .Where(cell => !column.IsMissing(cell.Row))
        .Select(cell => new Label(column.Text(cell.Row), RatingScale.NumberIn(column, cell.Row), cell.Count));

    private sealed record Label(string Text, double Number, long Count);
}
