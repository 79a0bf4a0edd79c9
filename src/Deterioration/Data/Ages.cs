using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Dates given where ages are meant, which a model reads as a long life followed by a sudden rush of failures.</summary>
internal static class Ages
{
    /// <summary>A warning if every age lies among recent calendar years, a spreadsheet's day numbers or yyyymmdd dates.</summary>
    /// <param name="ages">The ages.</param>
    /// <param name="advice">What to do if they are dates.</param>
    public static string? LookLikeDates(IReadOnlyCollection<double> ages, string advice = "subtract the date on which service began")
    {
        if (ages.Count < 3)
        {
            return null;
        }

        // Lives that vary this little are all but unknown, so true ages seldom fit these ranges.
        var (earliest, latest) = (ages.Min(), ages.Max());
        var kind = (earliest, latest) switch
        {
            ( >= 1850, <= 2100) => "calendar years",
            ( >= 39_000, <= 47_500) => "a spreadsheet's day numbers",
            ( >= 18_500_000, <= 21_001_231) => "dates written as yyyymmdd",
            _ => null,
        };
        return kind is null ? null
            : $"The times look like dates, not ages: all lie between {Format.Plain(earliest)} and {Format.Plain(latest)}, as {kind} do. " +
                $"If they are, {advice}.";
    }
}
