using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The inspections of sites of about one age. Each array has a share for each rating.</summary>
/// <param name="Age">Their mean age.</param>
/// <param name="Count">Their number.</param>
/// <param name="Observed">The shares seen, with Wilson intervals.</param>
/// <param name="Expected">Those of the fit, averaged over the inspections' own ages and covariates.</param>
/// <param name="Ordinary">Those of the ordinary model, if it could be fitted.</param>
internal sealed record AgeGroup(double Age, int Count, Estimate[] Observed, double[] Expected, double[]? Ordinary);

/// <summary>
/// The share in each rating by the age of the site: observed, under the fit's estimates, and under the ordinary model fitted to the same data.
/// The ordinary model's share of the best rating falls to 0 with age. Replacements hold it up.
/// </summary>
public sealed class SharesByAge : Result
{
    private const int MostGroups = 20, SmallestGroup = 40;

    private readonly Sites sites;

    internal SharesByAge(ReplacementFit fit, Sites sites)
    {
        (Fit, this.sites) = (fit, sites);
        var seen = sites.All.Where(site => site.StartsNew).SelectMany(site => site.Stretches.Select((stretch, i) =>
            (Age: site.Stretches.Take(i + 1).Sum(each => each.Length), stretch.To, stretch.Kind))).OrderBy(each => each.Age).ToArray();
        if (!sites.HaveAges)
        {
            throw new DeteriorationException("Shares by age need each site's age. Read the inspections with their build dates, or as a survey.");
        }

        // A group spans at least a twentieth of the ages, leaving the oldest few aside, and is never split within one age.
        var (ordinary, width, groups) =
            (Ordinary(fit, sites.Source), (seen[(int)(0.99 * (seen.Length - 1))].Age - seen[0].Age) / MostGroups, new List<AgeGroup>());
        for (int start = 0, end; start < seen.Length; start = end)
        {
            for (end = start + 1; end < seen.Length && (Math.Min(end - start, seen.Length - end) < SmallestGroup || seen[end].Age <= seen[start].Age + width || seen[end].Age == seen[end - 1].Age);)
            {
                end++;
            }

            var own = seen[start..end];
            groups.Add(new(
                own.Average(each => each.Age),
                own.Length,
                [.. Enumerable.Range(0, fit.Scale.Count).Select(rating => TransitionCounting.Wilson(own.Count(each => each.To == rating), own.Length))],
                Mean(terms => fit.Cycle(fit.Estimation.Point, terms)),
                ordinary is null ? null : Mean(terms => ordinary.Chain(ordinary.Estimation.Point, terms))));

            double[] Mean(Func<double[], RatingChain> chain)
            {
                var mean = new double[fit.Scale.Count];
                foreach (var ((age, kind), count) in own.CountBy(each => (each.Age, each.Kind)))
                {
                    Vectors.AddScaled(mean, (double)count / own.Length, chain(sites.Kinds[kind]).Row(0, age));
                }

                return mean;
            }
        }

        Groups = groups;
    }

    internal ReplacementFit Fit { get; }

    internal IReadOnlyList<AgeGroup> Groups { get; }

    internal override Report Describe() => new("Rating shares by age of site", [
        new Table(
            ["mean age", "inspections", "rating", "observed", "with replacements", "ordinary model"],
            [.. Groups.SelectMany(group => Fit.Scale.Labels.Select((label, rating) => new Cell[]
            {
                Cell.Fixed(group.Age, 1), group.Count, label, Cell.Of(group.Observed[rating], 3), Cell.Fixed(group.Expected[rating], 3), Cell.Fixed(group.Ordinary?[rating], 3),
            }))]),
        new Note("The observed shares have 95% Wilson intervals. Both models are at their estimates."),
        .. Groups[0].Ordinary is null ? [new Warning("The ordinary model has no finite estimate from these data, so it is not shown.")] : Array.Empty<Block>(),
        .. Tally.Describe(sites.LeftOut),
        .. Fit.Footnotes().OfType<Warning>()]);

    private static MarkovHazardFit? Ordinary(ReplacementFit fit, Inspections inspections)
    {
        try
        {
            var ordinary = new MarkovHazardModel(fit.Bound.Parts.Covariates with { Replacement = [] }).Fit(inspections);

            // Its terms must be the first of the fit's, so that one vector serves both.
            return fit.Design.Terms.Take(ordinary.Design.Terms.Count).SequenceEqual(ordinary.Design.Terms) ? ordinary : null;
        }
        catch (DeteriorationException)
        {
            // The report says so.
            return null;
        }
    }
}
