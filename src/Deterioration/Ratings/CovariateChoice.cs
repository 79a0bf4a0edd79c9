using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Which covariates each rating's hazard has, before any data or scale is known.</summary>
/// <param name="Common">Those of every rating that has no list of its own.</param>
/// <param name="ByRating">The lists, by rating label. A later one replaces an earlier.</param>
internal sealed record CovariateChoice(IReadOnlyList<string> Common, IReadOnlyList<(string Rating, IReadOnlyList<string> Names)> ByRating)
{
    /// <summary>Covariates that a model reads with these, for a rate that is not a hazard.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>Reads "traffic,area" or "1=area;2=traffic,area".</summary>
    public static CovariateChoice Parse(string text)
    {
        var parts = Split(text, ';').Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries)).ToList();
        if (parts.GroupBy(part => part.Length == 1 ? "every rating" : "rating " + part[0]).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new DeteriorationException($"Covariates are given twice for {twice.Key}. Write \"traffic,area\", or \"1=area;2=traffic,area\".");
        }

        return new(
            [.. parts.Where(part => part.Length == 1).SelectMany(part => Split(part[0], ','))],
            [.. parts.Where(part => part.Length == 2).Select(part => (part[0], (IReadOnlyList<string>)Split(part[1], ',')))]);

        static string[] Split(string list, char mark) => list.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    public CovariateChoice With(Rating rating, IEnumerable<string> names) =>
        this with { ByRating = [.. ByRating.Where(own => own.Rating != rating.ToString()), (rating.ToString(), [.. names])] };

    /// <summary>Reads the covariates of some rows, and lays out the coefficients.</summary>
    public (HazardDesign Hazards, Design Rows) Bind(RatingScale scale, Records records, IReadOnlyList<int> rows)
    {
        var (lists, names) = Resolve(scale);
        var design = Design.Build(records, names, rows, records.Options.Strict);
        return (Layout(scale, lists, names, design.Covariates), design);
    }

    /// <summary>Lays out the coefficients with no data, so every covariate is a number.</summary>
    public HazardDesign Bind(RatingScale scale)
    {
        var (lists, names) = Resolve(scale);
        return names.Find(name => Covariate.ParseName(name).IsCategory) is { } category
            ? throw new DeteriorationException($"Without data the levels of {category} are unknown. Use a covariate of 0 or 1 for each level but one.")
            : Layout(scale, lists, names, names.ConvertAll(name => new Covariate(name, null)));
    }

    /// <summary>The places of the terms of <see cref="Others"/>, in a design made from this choice.</summary>
    public int[] OtherTerms(HazardDesign design) => Places(Others, Resolve(design.Scale).Names, design.Covariates);

    public Formula Describe() => new([
        .. ByRating.Select(own => HazardDesign.Line(own.Rating, own.Names)),
        HazardDesign.Line("i", Common),
        ByRating.Count == 0 ? "for each rating i but the worst" : "for any other rating i but the worst"]);

    private static HazardDesign Layout(RatingScale scale, IReadOnlyList<string>[] lists, List<string> names, IReadOnlyList<Covariate> covariates) =>
        new(scale, covariates, Array.ConvertAll(lists, list => Places(list, names, covariates)));

    private static int[] Places(IReadOnlyList<string> list, List<string> names, IReadOnlyList<Covariate> covariates) => [.. list.Select(name => names.IndexOf(name))
        .SelectMany(index => Enumerable.Range(covariates.Take(index).Sum(before => before.Terms.Count), covariates[index].Terms.Count))];

    private (IReadOnlyList<string>[] Lists, List<string> Names) Resolve(RatingScale scale)
    {
        var lists = Enumerable.Repeat(Common, scale.Count - 1).ToArray();
        foreach (var (label, names) in ByRating)
        {
            lists[scale.IndexOf(label) is var rating && rating < lists.Length ? rating
                : throw new DeteriorationException($"Rating {label} is the worst. Nothing leaves it, so it has no hazard and takes no covariates.")] = names;
        }

        // In the order that the user gave them, without any that no rating uses.
        return (lists, [.. Common.Concat(ByRating.SelectMany(own => own.Names)).Distinct().Where(name => lists.Any(list => list.Contains(name))).Union(Others)]);
    }
}
