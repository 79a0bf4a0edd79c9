using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>The times at which a site is known to have been new: its installation, and its recorded replacements.</summary>
internal sealed class SiteStarts
{
    private readonly Tally tally;
    private readonly Column? column, assets;
    private readonly double[]? built;
    private readonly int[]? sites;
    private readonly ILookup<int, double>? replacements;
    private readonly bool isCalendar;

    /// <summary>For times that are ages, so that every site was new at 0.</summary>
    public SiteStarts(Records records, Tally tally, Column ages) => (this.tally, column, built) = (tally, ages, new double[records.Count]);

    public SiteStarts(Records records, Tally tally, Histories histories, Column? assets, Column? builds, Column? replaced)
    {
        (this.tally, this.assets, column, sites) = (tally, assets, builds, assets?.Distinct().Codes);
        var latest = histories.Visits.Select(visit => visit.Time).DefaultIfEmpty().Max();
        isCalendar = latest is > 1800 and < 2200;
        built = builds is null ? null : Read(builds);
        if (replaced is null)
        {
            return;
        }

        var dates = Read(replaced);
        var given = Enumerable.Range(0, records.Count).Where(row => !replaced.IsMissing(row) && !(replaced.Number(row) == 0)).ToLookup(row => dates[row] <= latest);
        replacements = given[true].ToLookup(SiteOf, row => dates[row]);
        if (given[false].ToList() is [var first, ..] unusable)
        {
            const string Reason = "the replacement date is unreadable, or later than every inspection";
            tally.Warn(records.Options.Strict
                ? throw new DeteriorationException($"{records.Quote(first, replaced)}: {Reason}. Strict reading refuses this.")
                : $"In {Format.Count(unusable.Count, "row")} {Reason} (first: {records.Quote(first, replaced)}). Such a date is not used.");
        }

        // Inventories write 0 for a year that nobody knows.
        double[] Read(Column source)
        {
            var times = new TimeColumn(records, source).Read(calendar: true, besideDates: histories.AreDates);
            tally.Warn(times.Warning);
            return Array.ConvertAll(times.Values, time => time == 0 && isCalendar ? double.NaN : time);
        }
    }

    public bool HasBuildDates => built is not null;

    /// <summary>One site's inspections, in order, with its starts among them.</summary>
    public List<Visit> Insert(ReadOnlySpan<Visit> inspections)
    {
        var (first, last, installed) = (inspections[0], inspections[^1], double.NaN);
        foreach (var visit in inspections)
        {
            installed = double.IsNaN(installed) && built is not null ? built[visit.Row] : installed;
        }

        List<double> starts = installed < last.Time || (installed == last.Time && last.Rating == 0) ? [installed] : [];
        if (replacements is not null)
        {
            starts = [.. starts.Union(replacements[SiteOf(first.Row)].Where(time => starts.Count == 0 || time > installed)).Order()];
        }

        // A start at the very time of an inspection came first if that found the best rating, and otherwise followed it.
        var (all, next) = (new List<Visit>(inspections.Length + starts.Count), 0);
        foreach (var visit in inspections)
        {
            for (; next < starts.Count && (starts[next] < visit.Time || (starts[next] == visit.Time && visit.Rating == 0)); next++)
            {
                all.Add(visit with { Time = starts[next], Rating = 0, IsBuilt = true });
            }

            all.Add(visit);
        }

        all.AddRange(starts.Skip(next).Select(time => last with { Time = time, Rating = 0, IsBuilt = true }));
        return all;
    }

    /// <summary>Counts an inspection that is in no pair, with the reason.</summary>
    public void LeaveOut(Visit visit, bool isOnly)
    {
        if (!isOnly || built is null || built[visit.Row] < visit.Time)
        {
            tally.AddHarmless(isOnly && replacements is null ? "the asset's only inspection" : "no other inspection since or before a replacement", visit.Row, assets);
        }
        else if (tally.Accept(built[visit.Row], "build date", visit.Row, column!))
        {
            tally.Add("the age is not positive", visit.Row, column);
        }
    }

    private int SiteOf(int row) => sites?[row] ?? row;
}
