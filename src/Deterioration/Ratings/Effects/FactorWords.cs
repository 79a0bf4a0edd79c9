using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>What is said of factors: with a model, under its results, and as warnings.</summary>
internal static class FactorWords
{
    // With fewer groups, maximum likelihood understates their variance by more than a fourteenth.
    private const int FewGroups = 15;

    // Eight groups or fewer always leave more doubt than this of log σ, and its posterior is then far from normal.
    private const double MostDoubtOfLogSpread = 0.25;

    public static string Sentence(FactorChoice choice) => $"Each {choice.Owner} has a factor of its own on every move down: lognormal, with mean 1.";

    public static string Formula(FactorChoice choice) => $"every move down × the {choice.Owner}'s factor, lognormal with mean 1";

    /// <summary>What the parameter means, for those who do not think in logarithms.</summary>
    public static string Meaning(RatingFit fit)
    {
        var factor = fit.Layout.Rates.Factor!;
        var width = 2 * Samples.NormalWidth(0.8);
        var ratio = fit.Map(point => [Math.Exp(width * factor.Spread(point))])[0];
        var prior = fit.Method == FitMethod.Posterior ? $" Unless stated, its prior is exponential with mean {Format.Plain(FactorLayout.UsualSpread)}." : "";
        return $"'{factor.Choice.ParameterName}' is the standard deviation of the factors' logarithms.{prior} The fastest tenth of the {factor.Choice.Noun}s " +
            $"worsen at least {Cell.Of(ratio, 1)} times as fast as the slowest tenth. Factors() ranks them.";
    }

    /// <summary>How to read results that hold something of the factors.</summary>
    public static IEnumerable<Block> Limits(Fit fit, string holds, bool average)
    {
        var parameters = fit.Method == FitMethod.Stated || fit.IsPlugIn ? ", with the parameters taken as known" : ", and the uncertainty of the parameters";
        return [new Note($"{(average ? "Means" : "Medians")} with {Format.Percent(fit.Level)} limits, which hold {holds}{parameters}.")];
    }

    /// <summary>Follows the warning that errors clustered by asset are much larger than the model's own.</summary>
    public static string OnDependence(FactorChoice? choice) => choice is { IsByAsset: true }
        ? " The assets' factors do not explain it all. Look for repeated rows, or for parts of one asset that are rated alike."
        : " Or let assets differ, with RatingModel.VaryingByAsset() or fit ratings --vary asset, which widens a posterior too.";

    /// <summary>Refuses data that cannot show differences.</summary>
    public static void RequireGroups(RatingLayout layout, PairSet set)
    {
        if (layout.Design.Factors is not { } choice)
        {
            return;
        }

        if (new FactorGroups(set, choice).Names is [var only])
        {
            throw set.Refusal($"Every usable pair is of {choice.Owner} {CellText.Quote(only)}, so there are no differences to estimate. Leave out the factors (--vary).");
        }

        var name = choice.Column is null ? null : set.Archive.Records[choice.Column].Name;
        if (layout.Design.Covariates.Any(covariate => covariate.Name == name && covariate.Levels is not null && IsInEveryHazard(layout, covariate)))
        {
            throw new DeteriorationException(
                $"{name} is a covariate of every rate of worsening, which leaves nothing for its factors to explain. Use it as a covariate or for factors (--vary), not both.");
        }
    }

    /// <summary>The warnings of any fit with factors.</summary>
    /// <param name="search">The model and its data.</param>
    /// <param name="maximum">The maximum, for a fit by maximum likelihood.</param>
    public static IEnumerable<string> Warnings(RatingSearch search, Mode? maximum)
    {
        if (search.Rates.Factor is not { Choice: var choice } factor)
        {
            yield break;
        }

        foreach (var warning in Spellings(search.Set.Archive.Records, choice))
        {
            yield return warning;
        }

        var groups = new FactorGroups(search.Set, choice);
        if (groups.Pairs.All(pairs => pairs.Length == 1))
        {
            yield return $"No {choice.Noun} has more than one pair of inspections, so '{choice.ParameterName}' rests wholly on the exponential form of the stays. " +
                $"Differences between {choice.Noun}s cannot be told from hazards that fall with age.";
        }

        const string Remedy = "Sample (--method bayes) to allow for differences that these data cannot rule out.";
        if (maximum is not null && factor.Spread(maximum.Point) == 0)
        {
            yield return $"The data show no differences between {choice.Noun}s: '{choice.ParameterName}' is estimated at 0, on its bound. " +
                $"Every factor is then 1, and the fit is that without factors. {Remedy}";
        }
        else if (maximum is not null && search.Held.Contains(factor.Coordinate))
        {
            yield return $"The differences between {choice.Noun}s cannot be told from none: '{choice.ParameterName}' has no error, and the other errors take it as known. {Remedy}";
        }
        else if (maximum is not null && groups.Count < FewGroups)
        {
            yield return $"With only {Format.Count(groups.Count, choice.Noun)}, maximum likelihood tends to understate their differences. {Remedy}";
        }
    }

    /// <summary>Where years differ too, Laplace's approximation takes log σ as normal, which fails if the data say little of it.</summary>
    public static IEnumerable<string> OfApproximation(RatingFit fit)
    {
        if (fit is not { Estimation: { IsApproximate: true, Chains: { } chains }, Layout.Rates.Factor: { Choice: var choice } factor })
        {
            yield break;
        }

        if (Math.Sqrt(Samples.Variance(chains.Select(point => point[factor.Coordinate])[0])) > MostDoubtOfLogSpread)
        {
            yield return $"The data say little of '{choice.ParameterName}', so Laplace's approximation is rough: the limits of that, of the intercepts " +
                $"and of each {choice.Noun}'s factor can be twice too wide or too narrow. Forecasts of this stock suffer less. Sample (--method bayes) gives exact limits.";
        }
    }

    private static bool IsInEveryHazard(RatingLayout layout, Covariate covariate) => layout.Rates.Rates.Where(rate => !rate.IsUp)
        .All(rate => rate.Effects.Any(effect => layout.Design.Terms[effect.Term] == covariate.Terms[0]));

    private static IReadOnlyList<string> Spellings(Records records, FactorChoice choice)
    {
        var tally = new Tally(records, strict: false);
        if (choice.Column is { } column)
        {
            Identifiers.Read(records, records[column], "group", tally);
        }

        return tally.Warnings;
    }
}
