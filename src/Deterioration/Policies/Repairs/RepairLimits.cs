using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>Says which differences between years and between assets a policy's limits hold. The fit's own notes say what they hold of any factor.</summary>
internal static class RepairLimits
{
    private const string OfAssets = "differences between assets with the same covariates";

    /// <summary>For one kind of asset, whose rates must stay as they are.</summary>
    public static IEnumerable<Block> OfAsset(RatingFit fit)
    {
        if (fit.View is { IsOfAnyAsset: true })
        {
            yield return new Note("The asset keeps its factor through every repair. Probabilities are over such assets too, so a limit kept with " +
                "probability 0.95 is kept by about 95% of them. For the share of a whole stock, use RepairCosts.Forecast.");
        }
        else if (fit.View is not null)
        {
            yield return new Note("The asset keeps its factor through every repair.");
        }

        if (fit.Points.Length > 1)
        {
            yield return new Note(LeftOut(fit, holdsYears: false));
        }
    }

    /// <summary>For a stock, year by year.</summary>
    public static IEnumerable<Block> OfStock(RatingFit fit)
    {
        var holdsYears = fit.Design.Years is not null && !fit.IsPlugIn;
        if (holdsYears)
        {
            yield return new Note("The forecast starts after the last year fitted. Its limits hold years of worsening as uneven as those in the records, " +
                "each of which meets the whole stock at once. Uneven years of repair play no part, since the policy decides the repairs.");
        }

        if (fit.Points.Length > 1)
        {
            yield return new Note(LeftOut(fit, holdsYears));
        }
    }

    private static string LeftOut(RatingFit fit, bool holdsYears)
    {
        string?[] parts =
        [
            holdsYears ? null : "differences between years",
            fit.Design.Factors switch
            {
                null => OfAssets,
                { IsByAsset: false, Owner: var owner } => $"{OfAssets} in one {owner}",
                _ => null,
            },
            "the luck of single assets",
        ];
        return $"The limits leave out {string.Join(", ", parts.OfType<string>())}, and errors in the prices.";
    }
}
