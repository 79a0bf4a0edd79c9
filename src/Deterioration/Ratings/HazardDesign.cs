using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// The layout of the coefficients in θᵢ = exp(βᵢ·x): rating by rating, intercept first. They are the first coordinates of
/// a point; a model's other parameters follow.
/// </summary>
internal sealed class HazardDesign
{
    /// <param name="scale">The ratings. The last has no hazard.</param>
    /// <param name="covariates">Every covariate of the model. Their terms, in order, make the vector x.</param>
    /// <param name="termsOf">For each rating but the last, the places in x of its terms.</param>
    public HazardDesign(RatingScale scale, IReadOnlyList<Covariate> covariates, int[][] termsOf)
    {
        (Scale, Covariates, TermsOf) = (scale, covariates, termsOf);
        Terms = [.. covariates.SelectMany(covariate => covariate.Terms)];
        Offsets = new int[termsOf.Length + 1];
        var definitions = new List<ParameterDefinition>();
        for (var rating = 0; rating < termsOf.Length; rating++)
        {
            foreach (var term in termsOf[rating].Select(term => Terms[term]).Prepend("intercept"))
            {
                definitions.Add(ParameterDefinition.At(definitions.Count, Name(scale.Labels[rating], term)));
            }

            Offsets[rating + 1] = definitions.Count;
        }

        Definitions = definitions.GroupBy(definition => definition.Name).FirstOrDefault(group => group.Count() > 1) is { } twice
            ? throw new DeteriorationException($"The model has {twice.Key} twice. Give each covariate once, and rename a column that is called intercept.")
            : definitions;
    }

    public RatingScale Scale { get; }

    public IReadOnlyList<Covariate> Covariates { get; }

    public IReadOnlyList<string> Terms { get; }

    public int[][] TermsOf { get; }

    /// <summary>The coordinate of each rating's intercept, and then the number of coefficients.</summary>
    public int[] Offsets { get; }

    public int Dimension => Offsets[^1];

    public IReadOnlyList<ParameterDefinition> Definitions { get; }

    public static string Name(string rating, string term) => $"{rating}:{term}";

    public static string Line(string rating, IEnumerable<string> terms) =>
        $"θ[{rating}] = exp({string.Join(" + ", terms.Select(term => $"β[{Name(rating, term)}] × {Covariate.InFormula(term)}").Prepend($"β[{Name(rating, "intercept")}]"))})";

    public int RatingOf(int coordinate) => Array.FindLastIndex(Offsets, offset => offset <= coordinate);

    public double[] Hazards(ReadOnlySpan<double> point, ReadOnlySpan<double> terms)
    {
        var hazards = new double[TermsOf.Length];
        for (var rating = 0; rating < hazards.Length; rating++)
        {
            var (coordinate, sum) = (Offsets[rating], point[Offsets[rating]]);
            foreach (var term in TermsOf[rating])
            {
                sum += point[++coordinate] * terms[term];
            }

            hazards[rating] = Math.Exp(sum);
        }

        return hazards;
    }

    /// <summary>Adds to a gradient the derivative by one rating's log hazard.</summary>
    public void AddScore(Span<double> gradient, int rating, double score, ReadOnlySpan<double> terms)
    {
        var coordinate = Offsets[rating];
        gradient[coordinate] += score;
        foreach (var term in TermsOf[rating])
        {
            gradient[++coordinate] += score * terms[term];
        }
    }

    /// <summary>The hazards at these pairs' typical covariates and interval.</summary>
    public IReadOnlyList<Anchor> Anchors(PairSet set) => Anchors(set, Definitions, TermsOf.Select((terms, rating) => (Offsets[rating], terms)));

    /// <summary>The same for any rates, each given by its intercept's coordinate and by the terms whose slopes follow that.</summary>
    public static IReadOnlyList<Anchor> Anchors(PairSet set, IReadOnlyList<ParameterDefinition> definitions, IEnumerable<(int Offset, int[] Terms)> rates)
    {
        var typical = Array.ConvertAll(set.Columns, column => Typical.Of(column));
        var interval = set.Pairs.Length == 0 ? 1 : set.Pairs.Average(pair => pair.Interval);
        return [.. rates.SelectMany(rate => Anchor.OfRate(
            definitions[rate.Offset].Name, interval, [.. rate.Terms.Select((term, i) => (definitions[rate.Offset + 1 + i].Name, typical[term]))]))];
    }

    public Formula Describe() => TermsOf.All(terms => terms.SequenceEqual(TermsOf[0])) && TermsOf.Length > 1
        ? new([Line("i", TermsOf[0].Select(term => Terms[term])), $"for ratings i = {Format.List(Scale.Labels.SkipLast(1))}"])
        : new([.. TermsOf.Select((terms, rating) => Line(Scale.Labels[rating], terms.Select(term => Terms[term])))]);
}
