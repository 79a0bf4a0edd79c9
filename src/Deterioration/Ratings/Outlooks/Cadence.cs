using Deterioration.Data;

namespace Deterioration.Ratings;

/// <summary>The rhythm of an archive's inspections.</summary>
/// <param name="Usual">The median time between one asset's inspections; a step, if none was inspected twice.</param>
/// <param name="Step">The time between forecasts: a year, or the usual interval where times are plainly not in years.</param>
/// <param name="Latest">The time of the latest inspection, passing over a few far beyond the rest, whose dates are likely slips.</param>
/// <param name="IsSurvey">Whether no asset was inspected twice.</param>
internal sealed record Cadence(double Usual, double Step, double Latest, bool IsSurvey)
{
    public string Unit => Step == 1 ? "years" : "time units";

    public static Cadence Of(Archive archive)
    {
        var visits = archive.Visits;
        double[] gaps = [.. Repeats(archive).Select(end => visits[end].Time - visits[end - 1].Time)];
        double[] times = [.. visits.Where(visit => !visit.IsBuilt).Select(visit => visit.Time)];
        Array.Sort(gaps);
        Array.Sort(times);
        var usual = gaps.Length == 0 ? 1 : gaps[(gaps.Length - 1) / 2];
        var areYears = archive.AreDates || times[0] is > 1800 and < 2200 || usual is >= 0.2 and <= 10;
        var step = areYears ? 1 : usual;
        var reach = times[(int)Math.Ceiling(0.995 * (times.Length - 1))] + step;
        return new(usual, step, Array.FindLast(times, time => time <= reach), gaps.Length == 0);
    }

    /// <summary>The inspections that follow another of the same asset.</summary>
    public static IEnumerable<int> Repeats(Archive archive) => Enumerable.Range(0, archive.Visits.Length)
        .Where(end => archive.Follows(end) && !archive.Visits[end].IsBuilt && !archive.Visits[end - 1].IsBuilt);

    /// <summary>The first whole step after a time.</summary>
    public double After(double time) => Step * (Math.Floor((time / Step) + 1e-9) + 1);

    public static Visit[][] ByAsset(Archive archive) =>
        [.. archive.Visits.Where(visit => !visit.IsBuilt).GroupBy(visit => visit.Asset).Select(history => history.ToArray())];
}
