using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The factor exp(β × rise) by which a rise in each covariate multiplies a rating's hazard, and divides its expected life.</summary>
public sealed class HazardRatios : Result
{
    private readonly RatingFit fit;
    private readonly List<(string Name, string Rating, string Term, double Rise, Estimate Ratio)> rows = [];

    internal HazardRatios(RatingFit fit, (string Name, double Change)[] changes)
    {
        var design = (this.fit = fit).Design;
        if (design.Terms.Count == 0 || changes.Any(change => !design.Terms.Contains(change.Name) || !double.IsFinite(change.Change)))
        {
            throw new DeteriorationException(
                design.Terms.Count == 0 ? "The model has no covariates, so it has no hazard ratios." : $"Give finite changes of these covariates only: {Format.List(design.Terms)}.");
        }

        for (var rating = 0; rating < design.TermsOf.Length; rating++)
        {
            foreach (var (k, term) in design.TermsOf[rating].Select(term => design.Terms[term]).Index())
            {
                // The coefficient's own limits, so that the two tables agree to every digit.
                var parameter = fit.Parameters[design.Offsets[rating] + 1 + k];
                var rise = changes.Where(change => change.Name == term).Select(change => change.Change).DefaultIfEmpty(1).Last();
                var (centre, low, high) = (parameter.Median ?? parameter.Estimate, parameter.Lower ?? parameter.Estimate, parameter.Upper ?? parameter.Estimate);
                var ratio = new Estimate(Math.Exp(rise * centre), Math.Exp(rise * (rise < 0 ? high : low)), Math.Exp(rise * (rise < 0 ? low : high)));
                rows.Add((parameter.Name, design.Scale.Labels[rating], term, rise, ratio));
            }
        }
    }

    /// <summary>The ratio for one coefficient, such as "2:traffic".</summary>
    public Estimate this[string parameter] => rows.FindIndex(row => row.Name == parameter) is >= 0 and var index
        ? rows[index].Ratio
        : throw new DeteriorationException($"There is no hazard ratio for '{parameter}'. There is one for each of {Format.List(rows.Select(row => row.Name))}.");

    internal override Report Describe() => new("Hazard ratios", [
        new Table(["rating", "covariate", "rise", "hazard ratio"], [.. rows.Select(row => new Cell[] { row.Rating, row.Term, new(Format.Plain(row.Rise), row.Rise), row.Ratio })]),
        new Note("A ratio of 2 halves the expected life in that rating. A level of a category is compared with the first level."),
        .. fit.With<RatingFit>(plugIn: false).Footnotes()]);
}
