using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The covariates of one rating's hazard.</summary>
internal sealed record RatingCovariates(string Rating, IReadOnlyList<string> Names);

/// <summary>Which covariates each rate has, before any data or scale is known.</summary>
/// <param name="Common">Those of every rating that has no list of its own.</param>
/// <param name="ByRating">The lists, by rating label. A later one replaces an earlier.</param>
internal sealed record CovariateChoice(IReadOnlyList<string> Common, IReadOnlyList<RatingCovariates> ByRating)
{
    public const string SharedWord = "shared", RepairWord = "repair", ReplacementWord = "replacement";

    /// <summary>Those with one coefficient for every move down.</summary>
    public IReadOnlyList<string> Shared { get; init; } = [];

    /// <summary>Those with one coefficient for every move up.</summary>
    public IReadOnlyList<string> Repair { get; init; } = [];

    public IReadOnlyList<string> Replacement { get; init; } = [];

    /// <summary>What has factors of its own, which stand for the covariates that nobody recorded.</summary>
    public FactorChoice? Factors { get; init; }

    public IEnumerable<string> All => [.. Common, .. ByRating.SelectMany(own => own.Names), .. Replacement, .. Shared, .. Repair];

    /// <summary>Reads "traffic,area" or "1=area;2=traffic,area".</summary>
    /// <param name="text">The text.</param>
    /// <param name="words">Which of shared, repair and replacement may stand in a rating's place.</param>
    public static CovariateChoice Parse(string text, params string[] words)
    {
        var parts = Split(text, ';').Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries)).ToList();
        var owners = parts.GroupBy(part => part.Length == 1 ? "every rating" : Word(part[0]) ?? "rating " + part[0]);
        if (owners.FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new DeteriorationException($"Covariates are given twice for {twice.Key}. Write \"traffic,area\", or \"1=area;2=traffic,area\".");
        }

        return new(
            [.. parts.Where(part => part.Length == 1).SelectMany(part => Split(part[0], ','))],
            [.. Named(null).Select(part => new RatingCovariates(part[0], Split(part[1], ',')))])
        {
            Shared = Names(SharedWord),
            Repair = Names(RepairWord),
            Replacement = Names(ReplacementWord),
        };

        string? Word(string owner) => Array.Find(words, word => word.Equals(owner, StringComparison.OrdinalIgnoreCase));

        List<string[]> Named(string? word) => parts.FindAll(part => part.Length == 2 && Word(part[0]) == word);

        string[] Names(string word) => [.. Named(word).SelectMany(part => Split(part[1], ',')).Distinct()];

        static string[] Split(string list, char mark) => list.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    public CovariateChoice With(Rating rating, IEnumerable<string> names) =>
        this with { ByRating = [.. ByRating.Where(own => own.Rating != rating.ToString()), new(rating.ToString(), [.. names])] };

    /// <summary>The clocks that some rate uses.</summary>
    public Clock[] Clocks(RatingScale scale, Func<string, double> timeOf) =>
        [.. Used(scale).Where(Clock.IsClock).Select(name => Clock.Parse(name, timeOf))];

    /// <summary>The columns that some rate uses, in the order that the user gave them.</summary>
    public List<string> Columns(RatingScale scale) => Used(scale).FindAll(name => !Clock.IsClock(name));

    /// <summary>The covariates with no data, so every one is a number.</summary>
    public List<Covariate> Numbers(RatingScale scale) => Columns(scale).ConvertAll(name => Covariate.ParseName(name).IsCategory
        ? throw new DeteriorationException($"Without data the levels of {name} are unknown. Use a covariate of 0 or 1 for each level but one.")
        : new Covariate(name, null));

    /// <param name="scale">The ratings.</param>
    /// <param name="covariates">One for each of the <see cref="Columns"/>.</param>
    /// <param name="clocks">The <see cref="Clocks"/>.</param>
    public HazardDesign Bind(RatingScale scale, IReadOnlyList<Covariate> covariates, Clock[] clocks)
    {
        // For each term, the name by which it was asked for.
        List<string> owners = [.. Columns(scale).Zip(covariates, (name, covariate) => covariate.Terms.Select(_ => name)).SelectMany(names => names)];
        owners.AddRange(clocks.Select(clock => clock.Name));
        return new(scale, covariates, Array.ConvertAll(Lists(scale), Places))
        {
            Clocks = clocks,
            Factors = Factors,
            SharedTerms = Places(Shared),
            RepairTerms = Places(Repair),
            ReplacementTerms = Places(Replacement),
        };

        int[] Places(IReadOnlyList<string> list)
        {
            List<int> places = [];
            foreach (var name in list.Select(Clock.Spelt))
            {
                places.AddRange(Enumerable.Range(0, owners.Count).Where(term => owners[term] == name));
            }

            return [.. places];
        }
    }

    public Formula Describe() => new([
        .. ByRating.Select(own => HazardDesign.Line(own.Rating, own.Names)),
        HazardDesign.Line("i", Common),
        ByRating.Count == 0 ? "for each rating i but the worst" : "for any other rating i but the worst"]);

    private List<string> Used(RatingScale scale)
    {
        var inHazards = Lists(scale).SelectMany(list => list).ToHashSet();
        var asGiven = Common.Concat(ByRating.SelectMany(own => own.Names)).Where(inHazards.Contains);
        return [.. asGiven.Concat([.. Replacement, .. Shared, .. Repair]).Select(Clock.Spelt).Distinct()];
    }

    private IReadOnlyList<string>[] Lists(RatingScale scale)
    {
        var lists = scale.Labels.Skip(1).Select(_ => Common).ToArray();
        foreach (var (label, names) in ByRating)
        {
            var rating = scale.IndexOf(label);
            if (rating == lists.Length)
            {
                throw new DeteriorationException($"Rating {label} is the worst. Nothing leaves it, so it has no hazard and takes no covariates.");
            }

            lists[rating] = names;
        }

        return lists;
    }
}
