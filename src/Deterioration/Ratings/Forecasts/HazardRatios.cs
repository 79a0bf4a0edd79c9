using Deterioration.Numerics;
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

        // The replacement model shows the effects on its rate with that rate.
        foreach (var (coordinate, place) in fit.Layout.Rates.Effects.Where(effect => fit is RatingModelFit || IsOfHazard(effect)))
        {
            // The coefficient's own limits, so that the two tables agree to every digit.
            var (parameter, term) = (fit.Parameters[coordinate], design.Terms[place]);
            var rise = changes.Where(change => change.Name == term).Select(change => change.Change).DefaultIfEmpty(UsualRise(term, parameter)).Last();
            var (centre, low, high) = (parameter.Median ?? parameter.Estimate, parameter.Lower ?? parameter.Estimate, parameter.Upper ?? parameter.Estimate);
            var ratio = new Estimate(Math.Exp(rise * centre), Math.Exp(rise * (rise < 0 ? high : low)), Math.Exp(rise * (rise < 0 ? low : high)));
            rows.Add((parameter.Name, parameter.Name[..^(term.Length + 1)], term, rise, ratio));
        }

        bool IsOfHazard(Effect effect) => !fit.Layout.Rates.Rates.Any(rate => rate.IsUp && rate.Effects.Contains(effect));
    }

    /// <summary>The ratio for one coefficient, such as "2:traffic".</summary>
    public Estimate this[string parameter] => rows[IndexOf(parameter)].Ratio;

    /// <summary>The rise in its covariate that a coefficient's ratio is for.</summary>
    public double RiseOf(string parameter) => rows[IndexOf(parameter)].Rise;

    internal override Report Describe() => new("Hazard ratios", [
        new Table(["rating", "covariate", "rise", "hazard ratio"], [.. rows.Select(row => new Cell[] { row.Rating, row.Term, new(Format.Plain(row.Rise), row.Rise), row.Ratio })]),
        new Note("Each ratio is for the rise beside it. A ratio of 2 halves the expected life in that rating. A level of a category is compared with the first level."),
        .. fit.With<RatingFit>(plugIn: false).Footnotes()]);

    private int IndexOf(string parameter) => rows.FindIndex(row => row.Name == parameter) is >= 0 and var index
        ? index
        : throw new DeteriorationException($"There is no hazard ratio for '{parameter}'. There is one for each of {Format.List(rows.Select(row => row.Name))}.");

    // One more vehicle a day has a ratio of 1.000, whatever traffic does. A power of ten near the covariate's spread shows its effect.
    private double UsualRise(string term, Parameter parameter)
    {
        if (fit.Pairs is not { Pairs.Length: > 1 } pairs)
        {
            // With no data, only the coefficient tells the covariate's size.
            return Math.Abs(parameter.Estimate) is > 0 and < 0.002 and var size ? PowerOfTenBelow(1 / size) : 1;
        }

        var values = pairs.Values(fit.Design)[fit.Design.Terms.ToList().IndexOf(term)];
        return values.Max() - values.Min() is 0 or (>= 0.1 and <= 200) ? 1 : PowerOfTenBelow(Math.Sqrt(Samples.Variance(values)));

        static double PowerOfTenBelow(double value) => Math.Pow(10, Math.Floor(Math.Log10(value)));
    }
}
