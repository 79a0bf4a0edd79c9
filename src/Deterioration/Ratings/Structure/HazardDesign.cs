using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The terms of a model, which make the vector x, and the places in x of those that act on each kind of move.</summary>
/// <param name="Scale">The ratings. The last has no hazard.</param>
/// <param name="Covariates">Every covariate of the model. Their terms come first in x.</param>
/// <param name="TermsOf">For each rating but the last, the terms of its own hazard.</param>
internal sealed record HazardDesign(RatingScale Scale, IReadOnlyList<Covariate> Covariates, int[][] TermsOf)
{
    /// <summary>The terms that change as time passes. They come last in x.</summary>
    public Clock[] Clocks { get; init; } = [];

    /// <summary>The terms with one coefficient for every move down.</summary>
    public int[] SharedTerms { get; init; } = [];

    /// <summary>The terms with one coefficient for every move up.</summary>
    public int[] RepairTerms { get; init; } = [];

    public int[] ReplacementTerms { get; init; } = [];

    public FactorChoice? Factors { get; init; }

    public IReadOnlyList<string> Terms => [.. Covariates.SelectMany(covariate => covariate.Terms), .. Clocks.Select(clock => clock.Name)];

    /// <summary>The columns of the data that the model reads: its covariates, and any that names its groups.</summary>
    public IEnumerable<string> Columns => Covariates.Select(covariate => covariate.Name).Append(Factors?.Column).OfType<string>().Distinct();

    /// <summary>The place in x of the first clock.</summary>
    public int FirstClock { get; } = Covariates.Sum(covariate => covariate.Terms.Count);

    public bool HasAge => Array.Exists(Clocks, clock => clock.IsAge);

    public bool HasStep => Array.Exists(Clocks, clock => clock.Kind == ClockKind.Since);

    /// <summary>The years, if they differ. They are then the last term.</summary>
    public YearSpan? Years => Clocks.LastOrDefault()?.Years;

    public static string Name(string rating, string term) => $"{rating}:{term}";

    public static string Sum(string owner, IEnumerable<string> terms) =>
        string.Join(" + ", terms.Select(term => $"β[{Name(owner, term)}] × {Covariate.InFormula(term)}"));

    public static string Line(string rating, IEnumerable<string> terms) =>
        $"θ[{rating}] = exp(β[{Name(rating, "intercept")}]{(terms.Any() ? " + " : "")}{Sum(rating, terms)})";

    /// <summary>An asset's terms at a moment, from its covariates' values.</summary>
    public double[] At(ReadOnlySpan<double> covariates, double age, double time) =>
        [.. covariates[..FirstClock], .. Clocks.Select(clock => clock.Reading(age, time))];

    /// <summary>The same terms, with every year typical.</summary>
    public double[] Undated(double[] terms) => Years is null ? terms : [.. terms[..^1], Clock.Undated];

    /// <summary>Writes the terms' values over a stretch, which begins so long after the moment of these terms.</summary>
    public void ValuesOver(ReadOnlySpan<double> terms, double start, double length, Span<double> values)
    {
        terms.CopyTo(values);
        for (var (k, place) = (0, FirstClock); k < Clocks.Length; k++, place++)
        {
            values[place] = Clocks[k].ValueOver(terms[place] + start, length);
        }
    }

    public Formula Describe() => TermsOf.All(terms => terms.SequenceEqual(TermsOf[0])) && TermsOf.Length > 1
        ? new([Line("i", TermsOf[0].Select(term => Terms[term])), $"for ratings i = {Format.List(Scale.Labels.SkipLast(1))}"])
        : new([.. TermsOf.Select((terms, rating) => Line(Scale.Labels[rating], terms.Select(term => Terms[term])))]);
}
