using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>The levels of categories at which something never happens.</summary>
/// <param name="Where">As a phrase: "maker is a, b".</param>
/// <param name="HasReference">Whether a reference level is among them. The coefficients that then run away are the other levels', which are blameless.</param>
internal sealed record AbsentLevels(string Where, bool HasReference)
{
    /// <summary>The levels that none of some rows has. Null if there are none.</summary>
    /// <param name="covariates">Every covariate of the model.</param>
    /// <param name="rows">Each row's terms.</param>
    /// <param name="terms">The places of the terms to look at. By default, all.</param>
    public static AbsentLevels? From(IReadOnlyList<Covariate> covariates, IEnumerable<double[]> rows, IReadOnlyCollection<int>? terms = null)
    {
        var phrases = new List<string>();
        var hasReference = false;
        var end = 0;
        foreach (var covariate in covariates)
        {
            var first = end;
            var count = covariate.Terms.Count;
            end += count;
            if (covariate.Levels is null || terms?.Contains(first) == false)
            {
                continue;
            }

            var present = rows.Select(row => row.AsSpan(first, count).IndexOf(1.0) + 1).ToHashSet();
            var absent = covariate.Levels.Where((_, level) => !present.Contains(level)).ToList();
            hasReference |= !present.Contains(0);
            if (absent.Count > 0)
            {
                phrases.Add($"{covariate.Name} is {Format.List(absent, 6)}");
            }
        }

        return phrases.Count == 0 ? null : new(string.Join(" or where ", phrases), hasReference);
    }
}
