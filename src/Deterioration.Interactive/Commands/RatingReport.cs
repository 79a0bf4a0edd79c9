using Deterioration.Ratings;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary>What the report of any model of ratings shows.</summary>
internal static class RatingReport
{
    public static IEnumerable<object> Of(RatingForecast forecast)
    {
        yield return forecast;
        yield return forecast.ExpectedPath();
        if (forecast.Life.Value is > 0 and < double.PositiveInfinity and var life)
        {
            // The distribution goes half as far again as the life, rounded up to two digits. The matrix is for a year, if times look like years.
            var unit = Math.Pow(10, Math.Floor(Math.Log10(1.5 * life)) - 1);
            yield return forecast.RatingDistribution(unit * Math.Ceiling(1.5 * life / unit));
            yield return forecast.TransitionMatrix(life is > 5 and < 1000 ? 1 : unit);
        }

        if (forecast.Fit.Design.Terms.Count > 0)
        {
            yield return forecast.Fit.HazardRatios();
        }
    }

    public static IEnumerable<object> Checks(RatingFit fit)
    {
        var check = fit.CheckTransitions();
        yield return check;
        yield return check.ToChart();
    }
}
