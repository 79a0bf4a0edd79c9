using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>Dates given where ages are meant, which a model reads as a long life followed by a sudden rush of failures.</summary>
internal static class AgeWarnings
{
    /// <summary>A warning if every time lies among recent calendar years, a spreadsheet's day numbers or yyyymmdd dates; or none.</summary>
    public static IEnumerable<string> OfRange(double earliest, double latest)
    {
        // A life that varies by less than an eighth is all but unknown, so true ages seldom fit these ranges.
        var kind = (earliest, latest) switch
        {
            ( >= 1850, <= 2100) => "calendar years",
            ( >= 40_000, <= 48_000) => "a spreadsheet's day numbers",
            ( >= 18_500_000, <= 21_001_231) => "dates written as yyyymmdd",
            _ => null,
        };
        if (kind is not null)
        {
            yield return $"The times look like dates, not ages: all lie between {Format.Plain(earliest)} and {Format.Plain(latest)}, as {kind} do. " +
                "If they are, subtract the date on which service began.";
        }
    }
}
